import type { Chart, FanChart, Line } from "../../report/chart.js";
import type { Block, Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { seriesName } from "../reports/labels.js";
import { limitsByRule } from "../reports/limits.js";
import { densityChart, metricAxis, metricName, outcomeTable, utilityNote } from "../reports/metrics.js";
import { reachOf, WINDOW_START, WindowIndex } from "../reports/windows.js";
import type { DistributionRow, Verdict } from "../results.js";
import { type Comparison, comparisonTable, medians } from "./comparison.js";
import type { CombinedVerdict, RollingResults } from "./results.js";

/** The sections of the rolling study's report. */

type Index = WindowIndex<DistributionRow>;

/** With more variants than this, only utility is charted for each. */
const FEW_VARIANTS = 4;

/** The variants that were met in some windows but not all, with how many. */
function partlyMet({ variants, windows }: RollingResults, index: Index): Map<string, number> {
  const counts = variants.map((name) => [name, medians(index, name, "return").filter(Number.isFinite).length] as const);
  return new Map(counts.filter(([, count]) => count > 0 && count < windows.length));
}

export function pooledTable(results: RollingResults, index: Index): Table {
  const table = outcomeTable(results.pooled, results.variants, "pooled.csv");
  const partly = partlyMet(results, index);
  const rows = table.rows.map(([variant, ...figures]) => {
    const count = partly.get(variant);
    return [count === undefined ? variant : `${variant} (${format.plural(count, "window")})`, ...figures];
  });
  return { ...table, rows };
}

export function pooledSection(results: RollingResults, index: Index): Section {
  const { pooled, variants, riskAversion } = results;
  const charts = ["return", "volatility"].map((metric) => densityChart(metric, pooled, variants));
  const partly = [...partlyMet(results, index).keys()].map(format.quoted);
  const caution =
    `The figures for ${format.list(partly, 4)} cover only the windows in which the mandate was met, ` +
    "so they cannot be set beside figures for all windows.";
  return {
    title: "All windows together",
    blocks: [
      ...(partly.length > 0 ? [caution] : []),
      { ...densityChart("utility", pooled, variants), note: utilityNote(riskAversion) },
      { kind: "panels", charts },
      pooledTable(results, index),
    ],
  };
}

export function comparisonSection(index: Index, comparisons: readonly Comparison[], featured: Comparison): Section {
  const { baseline } = featured;
  const base = medians(index, baseline, "return");
  const charted = comparisons.length < FEW_VARIANTS ? comparisons : [featured];
  const chart: Chart = {
    kind: "scatter",
    title: "Median return in each window",
    x: { label: `Under ${format.quoted(baseline)}`, unit: "percent" },
    y: {
      label: charted.length > 1 ? "Under the variant" : `Under ${format.quoted(featured.variant)}`,
      unit: "percent",
    },
    series: charted.map(({ variant }) => ({ name: variant, x: base, y: medians(index, variant, "return") })),
    diagonal: true,
    note: "Each dot is a window. Above the dashed line the variant protected or gained; below it, it cost.",
  };
  return { title: "Cost and protection", blocks: [...(base.length > 1 ? [chart] : []), comparisonTable(comparisons)] };
}

/** Two variants share a chart, for comparing; more would hide each other, and get one each on a common scale. */
export function timeSection(results: RollingResults, index: Index, met: readonly string[]): Section {
  const metrics = met.length > FEW_VARIANTS ? ["utility"] : ["utility", "return"];
  const blocks = metrics.map((metric): Block => {
    const fans = met.map((variant) => {
      const levels = ["p05", "p25", "p50", "p75", "p95"] as const;
      const [p05, p25, p50, p75, p95] = levels.map((level) => index.values(variant, metric, (row) => row[level]));
      return { name: seriesName(variant, results.variants), dates: index.dates, p05, p25, p50, p75, p95 };
    });
    const title = `${metricName(metric)}, window by window`;
    const include = fans.flatMap(({ p05, p95 }) => [...reachOf(p05), ...reachOf(p95)]);
    const y = { ...metricAxis(metric), include };
    const chart: FanChart = { kind: "fan", title, dateLabel: WINDOW_START, y, fans, reference: 0 };
    if (fans.length <= 2) return chart;
    return { kind: "panels", title, charts: fans.map((fan) => ({ ...chart, title: fan.name, fans: [fan] })) };
  });
  return { title: "Through time", blocks };
}

export function limitSection({ limits, windows }: RollingResults, outcomes: Index): Section {
  const rows = limits.map((limit) => ({ ...limit, start: limit.date, end: limit.date }));
  const index = new WindowIndex(windows, rows, ({ variant, risk }) => [variant, risk]);
  const charts = limitsByRule(limits).map(([{ variant, risk }]): Chart => {
    const lines: Line[] = [
      index.line("Least possible", variant, risk, (row) => row.minimumVolatility),
      { ...index.line("Limit", variant, risk, (row) => row.volatilityLimit), dashed: true },
      outcomes.line("Median realised in the window", variant, "volatility", (row) => row.p50),
    ];
    const y = { ...metricAxis("volatility"), include: [0] };
    return {
      kind: "lines",
      title: `${format.quoted(variant)}, by the ${risk} model`,
      dateLabel: WINDOW_START,
      y,
      lines,
    };
  });
  const note =
    "The least possible volatility and the limit are predictions, made at the start of each window. " +
    "Where realised volatility runs above the limit, the risk model did not see it coming.";
  return { title: "The minimum volatility", blocks: charts.length > 0 ? [{ kind: "panels", charts, note }] : [] };
}

/** The funds' combined verdicts on return: by variant, the strongest first. */
export function rankedFunds({ combined, variants }: RollingResults): CombinedVerdict[] {
  return combined
    .filter(({ metric }) => metric === "return")
    .sort((a, b) => variants.indexOf(a.variant) - variants.indexOf(b.variant) || a.pValue - b.pValue);
}

export function fundSection(results: RollingResults, baseline: string): Section {
  const title = "Where the funds stand";
  const ranked = rankedFunds(results);
  if (ranked.length === 0) return { title, blocks: [] };
  const verdicts = results.verdicts.filter(({ variant }) => variant === baseline);
  const index = new WindowIndex<Verdict>(results.windows, verdicts, ({ subject, metric }) => [subject, metric]);
  const chart: Block = {
    kind: "lines",
    title:
      results.variants.length > 1
        ? `Return against ${format.quoted(baseline)}`
        : "Return against the random portfolios",
    dateLabel: WINDOW_START,
    y: { label: "Percentile", unit: "percentile" },
    lines: results.funds.map((fund) => index.line(fund, fund, "return", (row) => row.percentile)),
    reference: 50,
  };
  const table: Table = {
    kind: "table",
    columns: ["Fund", "Variant", "Mean percentile", "Separate windows", "p-value"],
    rows: ranked.map(({ subject, variant, meanPercentile, separateWindows, pValue }) => [
      subject,
      variant,
      format.percentile(meanPercentile),
      format.count(separateWindows),
      format.pValue(pValue),
    ]),
    note: "The p-value is the chance of so good a record by luck. It counts only windows that do not overlap.",
    file: "summary.json",
  };
  return { title, blocks: [chart, table] };
}
