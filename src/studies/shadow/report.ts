import type { FanChart } from "../../report/chart.js";
import type { Block, Report, Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import type { ConductRow, Fan, PathResults } from "../paths/results.js";
import { conductSection, limitSection, methodDensities, ofVariant, riskSection } from "../paths/sections.js";
import { emptyReport } from "../reports/empty.js";
import { fundFigures } from "../reports/figures.js";
import { fundSentences, MARKS_NOTE, returnVerdicts, unjudgedSentences, verdictTable } from "../reports/funds.js";
import { labelCells, methodName, underVariant } from "../reports/labels.js";
import { dailyCaveat } from "../reports/luck.js";
import { ruinSentences, spreadSentence } from "../reports/metrics.js";

/** The verdict is on returns to the last date, by the first method, under the first variant that was met. */
export function shadowReport(results: PathResults): Report {
  const { dates, to, distributions, methods, runs } = results;
  const end = to[to.length - 1];
  const title = results.funds.length > 0 ? "Skill or luck?" : "Traders without skill";
  const paths = `${format.plural(runs, "random path")} for each method, from ${format.date(dates[0])} to ${format.date(end)}`;
  const returns = distributions.find((row) => row.end === end && row.metric === "return");
  if (returns === undefined) return emptyReport(title, paths);

  const { variant, method } = returns;
  const under = underVariant(variant, results.variants);
  const judged = returnVerdicts(results).filter(
    (row) => row.end === end && row.variant === variant && row.method === method,
  );
  const median = {
    label: "Median random path",
    value: format.percent(returns.p50),
    note: `return, by the ${method} method`,
  };
  const conduct = ofVariant(results.conduct, variant);
  const turnover = turnoverOf(conduct, method);
  const hasFunds = results.verdicts.length > 0;
  return {
    title,
    subtitle: turnover === undefined ? paths : `${paths}, at a turnover of ${format.percent(turnover, 0)} a year`,
    verdict: [
      ...fundSentences(judged, under),
      ...turnoverSentences(conduct, turnover),
      spreadSentence(returns, `Over the whole period${under}`),
      ...unjudgedSentences(results.funds, judged, "over the whole period"),
      ...dailyCaveat(methods[0]),
      ...ruinSentences(distributions.filter((row) => row.end === end)),
    ],
    figures: fundFigures(returns, judged, median),
    headline: hasFunds ? verdictTable(results) : spreadTable(results),
    sections: [
      ...results.variants.map((name) => returnSection(results, name)),
      { title: hasFunds ? "The verdicts" : "What luck gave", blocks: tableBlocks(results) },
      riskSection(results, ofVariant(distributions, variant), ofVariant(results.verdicts, variant)),
      conductSection(results),
      limitSection(results),
    ],
  };
}

/** What the paths of a method may trade a year: `permuted` ones as much as the job's strategy, and `static` ones not at all. */
function turnoverOf(conduct: readonly ConductRow[], method: string): number | undefined {
  return conduct.find(({ isRandom, trader }) => isRandom && trader === method)?.allowedTurnover;
}

/** Names the funds that may trade more or less than the paths' `turnover`. */
function turnoverSentences(conduct: readonly ConductRow[], turnover: number | undefined): string[] {
  if (turnover === undefined) return [];
  const unlike = conduct.filter(({ isRandom, allowedTurnover }) => !isRandom && allowedTurnover !== turnover);
  if (unlike.length === 0) return [];
  const funds = unlike.map(
    ({ trader, allowedTurnover }) => `${format.quoted(trader)} at ${format.percent(allowedTurnover, 0)}`,
  );
  return [
    `The paths trade at ${format.percent(turnover, 0)} a year, so they are no fair match for ${format.list(funds)}.`,
  ];
}

function returnSection(results: PathResults, variant: string): Section {
  const rows = ofVariant(results.distributions, variant);
  const verdicts = ofVariant(results.verdicts, variant);
  const fans = ofVariant(results.fans, variant);
  const title = `${verdicts.length > 0 ? "Where the funds stand" : "The random paths"}${underVariant(variant, results.variants)}`;
  if (rows.length === 0) return { title, blocks: [] };
  // All the fans share one scale, so that their widths can be compared.
  const include = [Math.min(...fans.flatMap(({ p05 }) => [...p05])), Math.max(...fans.flatMap(({ p95 }) => [...p95]))];
  const densities = results.to.map((end) => ({
    ...methodDensities("return", end, rows, verdicts),
    title: `Return to ${format.date(end)}`,
  }));
  const note = verdicts.length > 0 ? MARKS_NOTE : undefined;
  return {
    title,
    blocks: [
      ...fans.map((fan) => fanChart(results, fan, include)),
      densities.length > 1 ? { kind: "panels", charts: densities, note } : { ...densities[0], note },
    ],
  };
}

function fanChart({ dates, tracks }: PathResults, fan: Fan, include: readonly number[]): FanChart {
  return {
    kind: "fan",
    title: `Return through time: ${methodName(fan.method)}`,
    y: { label: "Return since the start", unit: "percent", include },
    fans: [{ ...fan, name: methodName(fan.method) }],
    lines: ofVariant(tracks, fan.variant).map(({ subject, returns }) => ({ name: subject, dates, values: returns })),
    reference: 0,
  };
}

function tableBlocks(results: PathResults): Block[] {
  const spread = { ...spreadTable(results), title: "The random paths' returns" };
  if (results.verdicts.length === 0) return [spread];
  const note =
    "The p-value is the chance that a trader without skill does at least as well. " +
    "The dates share their paths, so their verdicts are not separate tests.";
  return [{ ...verdictTable(results), title: "Each fund's return", note }, spread];
}

function spreadTable(results: PathResults): Table {
  return {
    kind: "table",
    columns: [...labelCells(results), "Worst 5%", "Median", "Best 5%"],
    rows: results.distributions
      .filter(({ metric }) => metric === "return")
      .sort((a, b) => Date.parse(b.end) - Date.parse(a.end))
      .map((row) => [
        ...labelCells(results, row),
        ...[row.p05, row.p50, row.p95].map((value) => format.percent(value)),
      ]),
    file: "distributions.csv",
  };
}
