import type { DensityChart } from "../../report/chart.js";
import type { Block, Report, Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { emptyReport } from "../reports/empty.js";
import { fundFigures } from "../reports/figures.js";
import { fundSentences, MARKS_NOTE, returnVerdicts, unjudgedSentences, verdictTable } from "../reports/funds.js";
import { underVariant } from "../reports/labels.js";
import { limitSection } from "../reports/limits.js";
import {
  densityChart,
  outcomeTable,
  ruinSentences,
  spreadSentence,
  subjectMarks,
  utilityNote,
} from "../reports/metrics.js";
import type { DistributionRow } from "../results.js";
import type { StaticResults } from "./results.js";

/** The verdict is on returns to the last date, under the first variant that was met. */
export function staticReport(results: StaticResults): Report {
  const { from, to, variants, distributions } = results;
  const end = to[to.length - 1];
  const title = results.funds.length > 0 ? "Skill or luck?" : "Random portfolios, bought and held";
  const subtitle = `${format.plural(results.portfolios, "random portfolio")} bought on ${format.date(from)} and held to ${format.date(end)}`;
  const atEnd = distributions.filter((row) => row.end === end);
  const returns = atEnd.find(({ metric }) => metric === "return");
  if (returns === undefined) return emptyReport(title, subtitle);

  const judged = returnVerdicts(results).filter((row) => row.end === end && row.variant === returns.variant);
  const under = underVariant(returns.variant, variants);
  const median = { label: "Median random portfolio", value: format.percent(returns.p50), note: "return" };
  const outcomes = outcomeTable(atEnd, variants, "distributions.csv");
  return {
    title,
    subtitle,
    verdict: [
      ...fundSentences(judged, under),
      spreadSentence(returns, `From ${format.date(from)} to ${format.date(end)}${under}`),
      ...unjudgedSentences(results.funds, judged, "over the whole period"),
      ...ruinSentences(atEnd),
    ],
    figures: fundFigures(returns, judged, median),
    headline: judged.length > 0 ? verdictTable(results) : outcomes,
    sections: [
      { title: judged.length > 0 ? "Where the funds stand" : "What luck gave", blocks: returnBlocks(results, end) },
      riskSection(results, atEnd, outcomes),
      limitSection(results.limits),
    ],
  };
}

function returnBlocks(results: StaticResults, end: string): Block[] {
  const chartTo = (date: string): DensityChart => ({
    ...markedDensity(results, "return", date),
    title: `Return to ${format.date(date)}`,
  });
  const hasFunds = results.verdicts.length > 0;
  const blocks: Block[] = [{ ...chartTo(end), note: hasFunds ? MARKS_NOTE : undefined }];
  if (results.to.length > 1) blocks.push({ kind: "panels", charts: results.to.slice(0, -1).map(chartTo) });
  if (!hasFunds) return blocks;
  const caveat =
    "The p-value is the chance that a random portfolio does at least as well. These portfolios never trade: " +
    "a fund that does is judged more fairly by the shadow study.";
  return [...blocks, { ...verdictTable(results), title: "Each fund's return", note: caveat }];
}

function markedDensity(
  { distributions, variants, verdicts, funds }: StaticResults,
  metric: string,
  end: string,
): DensityChart {
  const rows = distributions.filter((row) => row.end === end);
  const marks = subjectMarks(verdicts.filter((row) => row.metric === metric && row.end === end));
  const subjects = marks.every(({ name }) => funds.includes(name)) ? "funds" : "results of funds";
  return { ...densityChart(metric, rows, variants), marks, subjects };
}

function riskSection(results: StaticResults, atEnd: readonly DistributionRow[], outcomes: Table): Section {
  const charts = results.metrics
    .filter((metric) => metric !== "return")
    .map((metric) => markedDensity(results, metric, atEnd[0].end));
  return {
    title: "Risk and utility",
    blocks: [
      { kind: "panels", charts, note: utilityNote(results.riskAversion) },
      { ...outcomes, title: "The random portfolios over the whole period" },
    ],
  };
}
