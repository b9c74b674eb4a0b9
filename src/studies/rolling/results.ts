import type { HeldResults, PooledRow } from "../results.js";
import type { WindowDates } from "../shared/windows.js";

/** A fund's standing over many windows. */
export interface CombinedVerdict {
  readonly subject: string;
  readonly variant: string;
  readonly metric: string;
  /** How many windows the fund was judged in, and its mean percentile over them. */
  readonly windows: number;
  readonly meanPercentile: number;
  /** How many of those, taken from the first on, do not overlap; and their p-values combined by Fisher's method. */
  readonly separateWindows: number;
  readonly pValue: number;
}

export interface RollingResults extends HeldResults {
  readonly window: { readonly days: number; readonly step: number } | "quarter";
  readonly windows: readonly WindowDates[];
  /** Each has its `shape`. */
  readonly pooled: readonly PooledRow[];
  readonly combined: readonly CombinedVerdict[];
}
