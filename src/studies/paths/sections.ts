/** The charts and sections that the shadow and the strategy report have in common. */
import type { Method } from "../../job/job.js";
import type { DensityChart } from "../../report/chart.js";
import type { Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { methodName, underVariant } from "../reports/labels.js";
import { limitsByRule } from "../reports/limits.js";
import { metricAxis, metricName, subjectMarks, utilityNote } from "../reports/metrics.js";
import type { DistributionRow, Verdict } from "../results.js";
import type { PathResults } from "./results.js";

const MEANINGS: Readonly<Record<Method, string>> = {
  static: "Each holds a random portfolio, and never trades.",
  persistent: "Each trades toward random preferences of its own, as steadily as a strategy would.",
  permuted: "Each runs the strategy with the signal's assets shuffled.",
  daily: "Each makes a fresh random trade every time. Such trades cancel out, so this overstates skill.",
};

export function ofVariant<Row extends { readonly variant: string }>(rows: readonly Row[], variant: string): Row[] {
  return rows.filter((row) => row.variant === variant);
}

/** One curve for each method, with the subjects of `verdicts` marked. Both lists are of one variant. */
export function methodDensities(
  metric: string,
  end: string,
  rows: readonly DistributionRow[],
  verdicts: readonly Verdict[],
): DensityChart {
  const isShown = (row: { metric: string; end: string }): boolean => row.metric === metric && row.end === end;
  return {
    kind: "density",
    title: metricName(metric),
    x: metricAxis(metric),
    series: rows
      .filter(isShown)
      .map(({ method, shape = [], count }) => ({ name: methodName(method), values: shape, count })),
    marks: subjectMarks(verdicts.filter(isShown)),
  };
}

export function riskSection(
  results: PathResults,
  rows: readonly DistributionRow[],
  verdicts: readonly Verdict[],
): Section {
  const end = results.to[results.to.length - 1];
  const charts = ["volatility", "maxDrawdown", "utility"].map((metric) => methodDensities(metric, end, rows, verdicts));
  const note = `To ${format.date(end)}${underVariant(rows[0].variant, results.variants)}. ${utilityNote(results.riskAversion)}`;
  return { title: "Risk and utility", blocks: [{ kind: "panels", charts, note }] };
}

export function conductSection({ conduct, variants, methods }: PathResults): Section {
  const byVariant = variants.length > 1;
  const table: Table = {
    kind: "table",
    columns: [
      "Trader",
      ...(byVariant ? ["Variant"] : []),
      "Turnover",
      "Allowed",
      "Mending",
      "Days in breach",
      "Most often broken",
    ],
    rows: conduct.map((row) => [
      row.isRandom ? methodName(row.trader) : row.trader,
      ...(byVariant ? [row.variant] : []),
      format.percent(row.turnover, 0),
      format.percent(row.allowedTurnover, 0),
      format.share(row.mending),
      format.share(row.daysInBreach),
      row.breaches[0]?.key ?? format.MISSING,
    ]),
    note:
      "Turnover is buys plus sells a year. Mending is the share of it that went on limits which prices had broken, " +
      "and a day in breach is one on which the trade did not mend them all.",
  };
  const meanings: Table = {
    kind: "table",
    prose: true,
    columns: ["Method", "Its random paths"],
    rows: methods.map((method) => [method, MEANINGS[method]]),
  };
  return { title: "How the paths traded", blocks: [table, meanings] };
}

export function limitSection({ limits, variants }: PathResults): Section {
  const lines = limitsByRule(limits).map((rows) => {
    const name = variants.length > 1 ? `${rows[0].variant} (${rows[0].risk})` : rows[0].risk;
    return { name, dates: rows.map(({ date }) => date), values: rows.map(({ volatilityLimit }) => volatilityLimit) };
  });
  const y = { label: "Volatility limit, a year", unit: "percent", include: [0] } as const;
  const note = "The limit follows the least volatility that the mandate allows, as it is estimated on each refit.";
  return {
    title: "The volatility limit",
    blocks: lines.length > 0 ? [{ kind: "lines", title: "The limit through time", y, lines, note }] : [],
  };
}
