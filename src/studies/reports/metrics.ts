import { sum } from "../../math/numbers.js";
import type { Axis, DensityChart, Unit } from "../../report/chart.js";
import type { Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import type { PooledRow, Verdict } from "../results.js";
import { groupsOf } from "../shared/groups.js";
import { randomNouns, seriesName } from "./labels.js";

/** How the studies' reports name, chart and tabulate a metric. */

const METRICS: Readonly<Record<string, readonly [name: string, unit: Unit, qualifier?: string]>> = {
  return: ["Return", "percent"],
  volatility: ["Volatility", "percent", "a year"],
  utility: ["Utility", "percent", "a year"],
  maxDrawdown: ["Largest drawdown", "percent"],
  predictedVolatility: ["Predicted volatility", "percent", "a year"],
  turnover: ["Turnover", "percent", "a year"],
  names: ["Names held", "count"],
  largestWeight: ["Largest weight", "percent"],
  effectiveNames: ["Effective number of names", "number"],
  expectedReturn: ["Expected return", "percent", "a year"],
  tradedValue: ["Buys plus sells", "money"],
  cost: ["Cost of the trade", "money"],
};

/** `predictedVolatility.factor` is "Predicted volatility (factor)". */
export function metricName(metric: string): string {
  const [kind, ...model] = metric.split(".");
  const name = METRICS[kind]?.[0] ?? kind;
  return model.length > 0 ? `${name} (${model.join(".")})` : name;
}

export function metricAxis(metric: string): Axis {
  const [, unit = "number", qualifier] = METRICS[metric.split(".")[0]] ?? [];
  return { label: qualifier ? `${metricName(metric)}, ${qualifier}` : metricName(metric), unit };
}

export function metricValue(metric: string, value: number | undefined): string {
  return format.inUnit(value, metricAxis(metric).unit);
}

export function utilityNote(riskAversion: number): string {
  return `Utility is the yearly log return less ${format.significant(riskAversion)} times its variance: higher is better.`;
}

/** One curve for each of `rows` that is of this metric. */
export function densityChart(metric: string, rows: readonly PooledRow[], variants: readonly unknown[]): DensityChart {
  const series = rows
    .filter((row) => row.metric === metric)
    .map(({ variant, shape = [], count }) => ({ name: seriesName(variant, variants), values: shape, count }));
  return { kind: "density", title: metricName(metric), x: metricAxis(metric), series };
}

/**
 * A mark for each subject of `verdicts`, which are on one metric and date. A fund that is a strategy is traded under
 * each variant's constraints, and gets a mark for each where its values differ.
 */
export function subjectMarks(verdicts: readonly Verdict[]): { name: string; value: number }[] {
  return groupsOf(verdicts, ({ subject }) => [subject]).flatMap((own) => {
    const [{ subject, value }] = own;
    if (own.every((verdict) => verdict.value === value)) return [{ name: subject, value }];
    return own.map((verdict) => ({ name: `${subject} (${verdict.variant})`, value: verdict.value }));
  });
}

/** The row of each variant for one metric. */
export function byVariant<Row extends PooledRow>(rows: readonly Row[], metric: string): Map<string, Row> {
  return new Map(rows.filter((row) => row.metric === metric).map((row) => [row.variant, row]));
}

/** A row for each variant, met or not, from its distributions over one period or over all windows. */
export function outcomeTable(rows: readonly PooledRow[], variants: readonly string[], file: string): Table {
  const [returns, ...others] = ["return", "volatility", "maxDrawdown", "utility"].map((name) => byVariant(rows, name));
  return {
    kind: "table",
    columns: ["Variant", "Return", "Worst 5%", "Best 5%", "Volatility", "Drawdown", "Utility"],
    rows: variants.map((variant) => {
      const row = returns.get(variant);
      const figures = [row?.p50, row?.p05, row?.p95, ...others.map((metric) => metric.get(variant)?.p50)];
      return [row ? variant : `${variant} (not met)`, ...figures.map((figure) => format.percent(figure))];
    }),
    note: "Figures are medians, but for the worst and best 5%, which are the returns at the 5th and 95th percentiles.",
    file,
  };
}

/** "The median random portfolio returned 3.1%, and nine in ten lay between −4.0% and 9.9%." */
export function spreadSentence({ method, count, p05, p50, p95 }: PooledRow, when: string): string {
  const [low, middle, high] = [p05, p50, p95].map((value) => format.percent(value));
  const [one, many] = randomNouns(method);
  if (count === 1) return `${when}, the one ${one} returned ${middle}.`;
  if (low === high) return `${when}, the ${many} returned ${middle}, with next to no spread among them.`;
  return `${when}, the median ${one} returned ${middle}, and nine in ten lay between ${low} and ${high}.`;
}

/** Nothing where no path lost everything. */
export function ruinSentences(rows: readonly PooledRow[]): string[] {
  const returns = rows.filter(({ metric }) => metric === "return");
  const ruined = sum(returns.map((row) => row.ruined));
  const all = sum(returns.map((row) => row.count));
  if (ruined === 0) return [];
  return [
    `${format.count(ruined)} of ${format.plural(all, "portfolio")} lost everything, each counted as a return of −100%.`,
  ];
}
