import type { HeldResults } from "../results.js";
import type { WindowDates } from "../shared/windows.js";

/** A row of correlations.csv. The correlation and its interval are NaN where the portfolios do not differ. */
export interface CorrelationRow {
  readonly variant: string;
  readonly model: string;
  readonly start: string;
  readonly end: string;
  readonly correlation: number;
  /** The bootstrap's 95% interval. */
  readonly low: number;
  readonly high: number;
  /** The mean of realised / predicted volatility: above 1, the model understates risk. */
  readonly bias: number;
}

/** One model's record on one variant, over all windows. */
export interface ModelScore {
  readonly variant: string;
  readonly model: string;
  readonly windows: number;
  readonly meanCorrelation: number;
  readonly meanBias: number;
  /** In how many windows no other model had a higher correlation. */
  readonly wins: number;
}

/** Up to about 1,500 of a variant's portfolios, taken evenly from its windows. */
export interface Predictions {
  readonly variant: string;
  readonly realised: readonly number[];
  /** One list for each model, in the order of `models`. */
  readonly predicted: readonly (readonly number[])[];
}

export interface RiskModelResults extends HeldResults {
  readonly windows: readonly WindowDates[];
  readonly models: readonly string[];
  readonly correlations: readonly CorrelationRow[];
  readonly scores: readonly ModelScore[];
  readonly predictions: readonly Predictions[];
}
