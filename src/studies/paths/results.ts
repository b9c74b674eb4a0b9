import type { Method } from "../../job/job.js";
import type { Percentiles } from "../../report/chart.js";
import type { DistributionRow, LimitRow, Verdict } from "../results.js";

/** How one kind of trader kept to one variant's mandate, on average over its paths and to the last date. */
export interface ConductRow {
  readonly variant: string;
  /** A method, or the name of a strategy that is judged. */
  readonly trader: string;
  readonly isRandom: boolean;
  /** Such a trader stops when no trade is worth its costs, and so may use less than it is allowed. */
  readonly followsSignal: boolean;
  /** Buys plus sells a year, as a multiple of gross value. */
  readonly turnover: number;
  readonly allowedTurnover: number;
  /** The share of the turnover that mended limits. */
  readonly mending: number;
  /** The share of trading days that ended with some limit in breach. */
  readonly daysInBreach: number;
  /** The same for each key that was ever in breach, the commonest first. */
  readonly breaches: readonly { readonly key: string; readonly days: number }[];
}

/** The random paths' returns since the start, through time. */
export interface Fan extends Percentiles<Float64Array> {
  readonly variant: string;
  readonly method: string;
  readonly dates: readonly string[];
}

/** A judged fund's return since the start, on every date; NaN where it is not known. */
export interface Track {
  readonly variant: string;
  readonly subject: string;
  readonly returns: Float64Array;
}

/** What the shadow and the strategy study find. A variant that was not met has no rows. */
export interface PathResults {
  /** Every trading day from the start to the last end. */
  readonly dates: readonly string[];
  readonly to: readonly string[];
  readonly variants: readonly string[];
  readonly methods: readonly Method[];
  /** The funds' names, in the job's order. */
  readonly funds: readonly string[];
  readonly riskAversion: number;
  /** Random paths for each variant, method and start. */
  readonly runs: number;
  /** Over all starts. */
  readonly distributions: readonly DistributionRow[];
  /** In a strategy study, of each run's mean across the starts. */
  readonly means: readonly DistributionRow[];
  readonly verdicts: readonly Verdict[];
  readonly limits: readonly LimitRow[];
  readonly conduct: readonly ConductRow[];
  readonly fans: readonly Fan[];
  readonly tracks: readonly Track[];
}

/** The subject of a strategy's verdict on its mean across starts. */
export const ALL_STARTS = "all";
