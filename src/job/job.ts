/**
 * A job resolved against its market: plain data that every worker is given once, beside the `Market`.
 *
 * Files are read, defaults filled in, and assets and dates turned into their numbers in the market. Whatever is laid out
 * by day (`benchmarkPrices`, a signal's matrix, a fund's values, `windows`, `to`) changes when a day of prices is added,
 * so a cache key covers only the part of it that the task reads.
 */
import type { Constraints, PerAsset, Range } from "../mandate/constraints.js";
import type { Objective, Terms } from "../mandate/setting.js";
import type { Portfolios } from "../market/portfolios.js";
import type { RiskModel } from "../risk/model.js";

export const STUDY_NAMES = ["sample", "optimize", "static", "rolling", "risk-model", "shadow", "strategy"] as const;
export const METHODS = ["static", "persistent", "permuted", "daily"] as const;
export const METRICS = ["return", "volatility", "utility", "maxDrawdown", "predictedVolatility", "turnover"] as const;
export const EXPORT_NAMES = ["portfolios", "trades", "outcomes", "valuations"] as const;

export type StudyName = (typeof STUDY_NAMES)[number];
export type Method = (typeof METHODS)[number];
export type ExportName = (typeof EXPORT_NAMES)[number];

export type Job = SampleJob | OptimizeJob | StaticJob | RollingJob | RiskModelJob | ShadowJob | StrategyJob;

export interface CommonJob {
  readonly study: StudyName;
  readonly seed: number;
  readonly terms: Terms;
  /** At least one, in the job's order. */
  readonly variants: readonly Variant[];
  /** At least one; the first is the default. A lone model is named after its kind, such as `shrink` or `file`. */
  readonly risks: readonly RiskSpec[];
  /** Whether the job has a `risk` key, and so reports `predictedVolatility`. */
  readonly riskStated: boolean;
  /** Benchmarks given by prices, a value for each day of the market or NaN. Entry k has row `assets.length + k` in every risk model. */
  readonly benchmarkPrices: readonly { readonly name: string; readonly prices: Float64Array }[];
  /** The text columns of the assets file: each asset's level, or "" where it has none. */
  readonly groups: Readonly<Record<string, readonly string[]>>;
  /** How many to draw per window, variant, method and start. A variant with `given` portfolios has its own counts. */
  readonly portfolios: number;
  /** At least one; the first gives the headline. */
  readonly methods: readonly Method[];
  /** Cash beside each portfolio at the start. Left out, it is gross − net. */
  readonly cash?: number;
  /** The share of its last price that a holding loses when its prices end. */
  readonly delistingHaircut: number;
  readonly funds: readonly Fund[];
  /** What is written, with whatever the study always writes. */
  readonly exports: Readonly<Partial<Record<ExportName, ExportOptions>>>;
  readonly expect: readonly ExpectRule[];
  /** Codes of the warnings to leave out. */
  readonly silence: readonly string[];
}

export interface SampleJob extends CommonJob {
  readonly study: "sample";
  readonly day: number;
}

/** `terms.objective` is always there. `portfolios` counts the random ones that the optimum is shown among, and may be 0. */
export interface OptimizeJob extends CommonJob {
  readonly study: "optimize";
  readonly day: number;
  /** A multiple of the search's usual budget. */
  readonly effort: number;
}

export interface Horizons {
  readonly from: number;
  /** At least one; rising, and all after `from`. */
  readonly to: readonly number[];
}

export interface StaticJob extends CommonJob, Horizons {
  readonly study: "static";
  /** There exactly when some fund is a strategy. */
  readonly trading?: Trading;
}

/** Portfolios are formed at the close of `start` and held to that of `end`. */
export interface Window {
  readonly start: number;
  readonly end: number;
}

export interface Windows {
  readonly from: number;
  readonly to: number;
  readonly window: { readonly days: number; readonly step: number } | "quarter";
  /** At least one, by rising start. */
  readonly windows: readonly Window[];
}

export interface RollingJob extends CommonJob, Windows {
  readonly study: "rolling";
}

export interface RiskModelJob extends CommonJob, Windows {
  readonly study: "risk-model";
}

/** `terms.existing` is always there. */
export interface ShadowJob extends CommonJob, Horizons {
  readonly study: "shadow";
  readonly known: "all" | "some";
  readonly trading: Trading;
  /** There exactly when `methods` has `permuted`. */
  readonly strategy?: Strategy;
}

export interface StrategyJob extends CommonJob, Horizons {
  readonly study: "strategy";
  readonly starts: number;
  /** Its `turnover` is the strategy's. */
  readonly trading: Trading;
  readonly strategy: Strategy;
}

export interface Variant {
  readonly name: string;
  readonly constraints: Constraints;
  /**
   * Keys the variant's random streams: a digest of its merged constraints as stated. It does not depend on the
   * variant's name, other variants, the order of keys or price columns, file paths, or how a number is written. Nor
   * does it cover what files hold, so it cannot serve as a cache key.
   */
  readonly streamKey: string;
  /** Portfolios read from files, to use in place of drawn ones: one entry for each day on which the study forms any. */
  readonly given?: readonly { readonly day: number; readonly portfolios: Portfolios }[];
}

export type RiskSpec = { readonly name: string } & (
  | { readonly kind: "sample" | "shrink" | "factor"; readonly lookback: number }
  /** The same on every date. It covers each asset that is priced on the job's dates; the others have zeros. */
  | { readonly kind: "given"; readonly model: RiskModel }
);

export type Fund = { readonly name: string } /** A value for each day of the market, or NaN. */ & (
  | { readonly kind: "values"; readonly values: Float64Array }
  | { readonly kind: "return"; readonly return: number }
  | { readonly kind: "holdings"; readonly units: PerAsset }
  /** Only in a `static` or `shadow` job, which then has `existing`. */
  | { readonly kind: "strategy"; readonly strategy: Strategy }
);

export interface Trading {
  /** Buys plus sells a year, as a multiple of gross value. */
  readonly turnover: number;
  readonly every: number;
  readonly lag: number;
  /** In trading days; Infinity for never. */
  readonly halfLife: number;
  /** Trading days between estimates of the risk models and of `timesMinimum` limits. */
  readonly refit: number;
}

export type Signal =
  | { readonly kind: "macd" | "momentum" }
  /** Expected returns, laid out as the market's prices are; NaN where there is none. */
  | { readonly kind: "matrix"; readonly values: Float64Array };

export interface Strategy {
  readonly signal: Signal;
  /** A scenario that names no `alpha` uses the signal. */
  readonly objective: Objective;
  /** The strategy's own, or else that of `trading`. */
  readonly turnover: number;
}

export interface ExportOptions {
  readonly layout: "long" | "wide" | "transposed";
  /** What the cells of a wide or transposed table of portfolios or trades hold. */
  readonly measure: "units" | "value" | "weight";
}

/** Every verdict that matches must lie within each range given. A selector left out matches all. */
export interface ExpectRule {
  readonly subject?: string;
  readonly metric: string;
  readonly variant?: string;
  /** The job's first method, unless the rule names another. */
  readonly method: Method;
  /** An ISO date of the market. */
  readonly end?: string;
  readonly percentile?: Range;
  readonly pValue?: Range;
  readonly value?: Range;
}
