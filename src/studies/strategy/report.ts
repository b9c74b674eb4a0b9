import type { UniformChart } from "../../report/chart.js";
import type { Block, Report, Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { ALL_STARTS, type PathResults } from "../paths/results.js";
import { conductSection, limitSection, methodDensities, ofVariant, riskSection } from "../paths/sections.js";
import { emptyReport } from "../reports/empty.js";
import { standingFigures } from "../reports/figures.js";
import { labelCells, methodName, underVariant } from "../reports/labels.js";
import { dailyCaveat, monteCarloError, pEquals, readingOf, shareBeaten } from "../reports/luck.js";
import { ruinSentences } from "../reports/metrics.js";
import type { DistributionRow, Verdict } from "../results.js";

const TITLE = "Does the signal beat luck?";

/** The verdict is on the mean return to the last date, by the first method, under the first variant that was met. */
export function strategyReport(results: PathResults): Report {
  const { dates, to, methods, runs } = results;
  const end = to[to.length - 1];
  const period = `from ${format.date(dates[0])} to ${format.date(end)}`;
  const overall = meanVerdicts(results).find((row) => row.end === end);
  if (overall === undefined) return emptyReport(TITLE, `A strategy ${period}`);

  const { variant, method, value, pValue, count } = overall;
  const starts = startVerdicts(results, overall);
  const from = format.plural(starts.length, "start");
  const mean = starts.length > 1 ? `on average over ${from}` : "from its one start";
  const beaten = `${format.share(shareBeaten(pValue, count))} of ${format.plural(count, "run")} without skill`;
  const luck = meanReturns(results, overall);
  const median = {
    label: "Median run without skill",
    value: format.percent(luck?.p50),
    note: `by the ${method} method`,
  };
  return {
    title: TITLE,
    subtitle: `${from}, each with ${format.plural(runs, "random run")} for each method, ${period}`,
    verdict: [
      `The strategy returned ${format.percent(value)} ${mean}, ahead of ${beaten}${underVariant(variant, results.variants)}. ${readingOf(overall)}`,
      ...startsSentence(starts),
      ...dailyCaveat(methods[0]),
      ...ruinSentences(results.distributions.filter((row) => row.end === end)),
    ],
    figures: standingFigures(overall, "The strategy", "mean return across starts", median),
    headline: meanTable(results),
    sections: [
      { title: "The mean across starts", blocks: meanBlocks(results, variant) },
      ...results.variants.map((name) => startsSection(results, name)),
      riskSection(results, ofVariant(results.means, variant), strategyMarks(results, variant)),
      conductSection(results),
      limitSection(results),
    ],
  };
}

/** Whether both are on the same variant, method, date and metric. */
function isBeside(row: Verdict | DistributionRow, other: Verdict): boolean {
  return (["variant", "method", "end", "metric"] as const).every((key) => row[key] === other[key]);
}

function meanVerdicts({ verdicts }: PathResults): Verdict[] {
  return verdicts.filter(({ subject, metric }) => subject === ALL_STARTS && metric === "return");
}

function startVerdicts({ verdicts }: PathResults, overall: Verdict): Verdict[] {
  return verdicts.filter((row) => row.subject !== ALL_STARTS && isBeside(row, overall));
}

function meanReturns({ means }: PathResults, overall: Verdict): DistributionRow | undefined {
  return means.find((row) => isBeside(row, overall));
}

/** The verdicts on the mean, under the name that it has in a chart. */
function strategyMarks({ verdicts }: PathResults, variant: string): Verdict[] {
  const means = ofVariant(verdicts, variant).filter(({ subject }) => subject === ALL_STARTS);
  return means.map((row) => ({ ...row, subject: "The strategy" }));
}

function startsSentence(starts: readonly Verdict[]): string[] {
  if (starts.length === 1) return [];
  const ahead = starts.filter(({ percentile }) => percentile > 50).length;
  return [
    `It beat the median run from ${format.count(ahead)} of the ${format.count(starts.length)} starts, but these share ` +
      "one signal and one market, so they are not separate tests.",
  ];
}

function meanBlocks(results: PathResults, variant: string): Block[] {
  const charts = results.to.map((end) => ({
    ...methodDensities("return", end, ofVariant(results.means, variant), strategyMarks(results, variant)),
    title: `Mean return to ${format.date(end)}`,
  }));
  const note =
    "Each run has the same luck from every start, and its mean is set against the strategy's. The p-value is the " +
    "chance that luck does at least as well; its error is the standard error that comes from having only so many runs.";
  return [{ ...meanTable(results), note }, charts.length > 1 ? { kind: "panels", charts } : charts[0]];
}

function meanTable(results: PathResults): Table {
  return {
    kind: "table",
    columns: [...labelCells(results), "Strategy", "Median run", "Percentile", "p-value", "Monte Carlo error"],
    rows: meanVerdicts(results).map((row) => [
      ...labelCells(results, row),
      format.percent(row.value),
      format.percent(meanReturns(results, row)?.p50),
      format.percentile(row.percentile),
      format.pValue(row.pValue),
      format.decimal(monteCarloError(row), 3),
    ]),
    file: "verdicts.csv",
  };
}

function startsSection(results: PathResults, variant: string): Section {
  const means = ofVariant(meanVerdicts(results), variant);
  const charts = results.to.flatMap((end): UniformChart[] => {
    const atEnd = means.filter((row) => row.end === end);
    if (atEnd.length === 0) return [];
    const error = format.decimal(monteCarloError(atEnd[0]), 3);
    const series = atEnd.map((overall) => ({
      name: methodName(overall.method),
      percentiles: startVerdicts(results, overall).map(({ percentile }) => percentile),
    }));
    const title = `To ${format.date(end)}: ${pEquals(atEnd[0].pValue)} ± ${error}`;
    return [{ kind: "uniform", title, subjects: "Starts", series }];
  });
  const note =
    "Each point is the strategy's percentile among the runs from one start. Independent luck would spread them along " +
    "the diagonal. Starts share a signal, so they leave it together, by luck too: go by the p-value of the mean.";
  return {
    title: `Start by start${underVariant(variant, results.variants)}`,
    blocks: charts.length > 0 ? [{ kind: "panels", charts, note }] : [],
  };
}
