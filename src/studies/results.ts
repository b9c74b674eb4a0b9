/** The rows of the tables that several studies write. Dates are ISO, and fractions are fractions. */

import type { Summary } from "../reduce/distribution.js";

/** A row of pooled.csv. */
export interface PooledRow extends Summary {
  readonly variant: string;
  readonly method: string;
  readonly metric: string;
  /** How many of the paths lost everything. */
  readonly ruined: number;
  /** Evenly spaced quantiles, for drawing the density. Left out for single windows of a study that has many. */
  readonly shape?: Float64Array;
}

/** A row of distributions.csv. */
export interface DistributionRow extends PooledRow {
  readonly start: string;
  readonly end: string;
}

/** A row of verdicts.csv. */
export interface Verdict {
  readonly subject: string;
  readonly variant: string;
  readonly method: string;
  readonly start: string;
  readonly end: string;
  readonly metric: string;
  readonly value: number;
  /** From 0 to 100. */
  readonly percentile: number;
  /** The chance that luck gives a value this high or higher. */
  readonly pValue: number;
  /** How many random outcomes the subject was set against. */
  readonly count: number;
}

/** A row of limits.csv. */
export interface LimitRow {
  readonly variant: string;
  readonly date: string;
  readonly minimumVolatility: number;
  readonly volatilityLimit: number;
  /** The risk model's name. */
  readonly risk: string;
}

/** What every study of held portfolios finds. A variant has no rows for a date on which it gave no portfolio. */
export interface HeldResults {
  /** In the job's order, whether met or not. */
  readonly variants: readonly string[];
  /** The metrics measured, in the order of their columns. */
  readonly metrics: readonly string[];
  /** How many portfolios there were, over all dates and variants. */
  readonly portfolios: number;
  readonly riskAversion: number;
  /** By start, then variant, end and metric. */
  readonly distributions: readonly DistributionRow[];
  readonly limits: readonly LimitRow[];
  /** The funds' names, in the job's order. */
  readonly funds: readonly string[];
  readonly verdicts: readonly Verdict[];
}
