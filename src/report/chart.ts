/** Charts as plain data. They say what to show; size, colour and thinning are the page's business. */

/** How an axis writes its numbers. A `percent` is given as a fraction (0.15 is 15%); a `percentile` runs from 0 to 100. */
export type Unit = "percent" | "percentile" | "money" | "count" | "number";

export interface Axis {
  readonly label: string;
  readonly unit: Unit;
  /** Values that the axis must reach, such as 0, or the ends of a scale that several charts share. */
  readonly include?: readonly number[];
}

/** Values that are not finite are left out of a chart, and break a line. */
export type Numbers = ArrayLike<number>;

/** A name keeps one colour on the whole page. */
export interface Named {
  readonly name: string;
}

interface Titled {
  readonly title: string;
  /** How to read the chart, in a sentence or two below it. */
  readonly note?: string;
}

interface Crowded {
  /** What the marks or lines are, in the plural, for when they are too many to name; "funds" if left out. */
  readonly subjects?: string;
}

/** Smoothed distributions, with single values marked on them. */
export interface DensityChart extends Titled, Crowded {
  readonly kind: "density";
  readonly x: Axis;
  /** `values` are the outcomes, or evenly spaced quantiles of `count` outcomes. */
  readonly series: readonly (Named & { readonly values: Numbers; readonly count?: number })[];
  /** Funds, say. A few are labelled; hundreds become ticks along the axis. */
  readonly marks?: readonly (Named & { readonly value: number })[];
}

/** Five percentiles of a distribution, as single numbers or through time. */
export interface Percentiles<Value = number> {
  readonly p05: Value;
  readonly p25: Value;
  readonly p50: Value;
  readonly p75: Value;
  readonly p95: Value;
}

/** Values on ISO dates, rising; `low` and `high` give an interval around them. */
export interface Line extends Named {
  readonly dates: readonly string[];
  readonly values: Numbers;
  readonly low?: Numbers;
  readonly high?: Numbers;
  readonly dashed?: boolean;
}

/** Percentiles through time, with lines over them. */
export interface FanChart extends Titled, Crowded {
  readonly kind: "fan";
  /** What the dates mean; "Date" if left out. */
  readonly dateLabel?: string;
  readonly y: Axis;
  readonly fans: readonly (Named & Percentiles<Numbers> & { readonly dates: readonly string[] })[];
  /** A few get colours and names; hundreds are drawn as one faint bundle. */
  readonly lines?: readonly Line[];
  /** A level to rule across the chart. */
  readonly reference?: number;
}

export interface LineChart extends Titled, Crowded {
  readonly kind: "lines";
  readonly dateLabel?: string;
  readonly y: Axis;
  readonly lines: readonly Line[];
  readonly reference?: number;
}

export interface ScatterChart extends Titled {
  readonly kind: "scatter";
  readonly x: Axis;
  readonly y: Axis;
  /** `joined` draws a line through the points in their order, as for a frontier. */
  readonly series: readonly (Named & { readonly x: Numbers; readonly y: Numbers; readonly joined?: boolean })[];
  /** Drawn large and labelled. */
  readonly highlights?: readonly (Named & { readonly x: number; readonly y: number })[];
  /** Draws y = x, and gives both axes one scale. */
  readonly diagonal?: boolean;
}

/** One bar for each category and series, from zero. Only the first categories are drawn, so put those that matter first. */
export interface BarChart extends Titled {
  readonly kind: "bars";
  readonly categories: readonly string[];
  /** What the categories are. */
  readonly categoryLabel?: string;
  readonly value: Axis;
  readonly series: readonly (Named & { readonly values: Numbers })[];
  /** Stands the bars up, for categories that are short and ordered, such as counts. All are then drawn. */
  readonly upright?: boolean;
}

/** One row for each distribution: its median, its middle half and its middle 90%. Suits many variants. */
export interface RangeChart extends Titled, Crowded {
  readonly kind: "ranges";
  readonly x: Axis;
  readonly rows: readonly (Named & Percentiles)[];
  /** Values to rule across all rows. */
  readonly marks?: DensityChart["marks"];
}

/** Percentiles (0 to 100) in rising order, against the diagonal along which luck would spread them. */
export interface UniformChart extends Titled {
  readonly kind: "uniform";
  /** What each percentile belongs to, in the plural, such as "Starts". */
  readonly subjects: string;
  readonly series: readonly (Named & { readonly percentiles: Numbers })[];
}

export type Chart = DensityChart | FanChart | LineChart | ScatterChart | BarChart | RangeChart | UniformChart;
