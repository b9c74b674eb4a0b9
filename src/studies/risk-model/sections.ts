import type { Axis, Chart, Line } from "../../report/chart.js";
import type { Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { seriesName } from "../reports/labels.js";
import { reachOf, WINDOW_START, type WindowIndex } from "../reports/windows.js";
import type { CorrelationRow, RiskModelResults } from "./results.js";

/** The sections of the risk-model study's report. Each has a chart for every variant that was met. */

export type Index = WindowIndex<CorrelationRow>;

/** Charts of lines through time, all on one scale. Models often agree, so every other line is dashed to let the one beneath show. */
function throughTime(
  results: RiskModelResults,
  met: readonly string[],
  y: Axis,
  lineOf: (variant: string, model: string) => Line,
  reference?: number,
): Chart[] {
  const lines = met.map((variant) =>
    results.models.map((model, k) => ({ ...lineOf(variant, model), dashed: k % 2 === 1 })),
  );
  const include = lines
    .flat()
    .flatMap(({ values, low = [], high = [] }) => [values, low, high].flatMap((list) => reachOf(Array.from(list))));
  return met.map((variant, i) => ({
    kind: "lines",
    title: seriesName(variant, results.variants),
    dateLabel: WINDOW_START,
    y: { ...y, include },
    lines: lines[i],
    subjects: "models",
    reference,
  }));
}

export function correlationSection(
  results: RiskModelResults,
  index: Index,
  met: readonly string[],
  scores: Table,
): Section {
  const lineOf = (variant: string, model: string): Line => ({
    ...index.line(model, variant, model, (row) => row.correlation),
    low: index.values(variant, model, (row) => row.low),
    high: index.values(variant, model, (row) => row.high),
  });
  const charts = throughTime(results, met, { label: "Correlation, predicted with realised", unit: "number" }, lineOf);
  return {
    title: "Telling calm portfolios from volatile ones",
    blocks: [
      "A correlation of 1 means that the model foresaw exactly how the portfolios would differ; 0, that it knew nothing.",
      { kind: "panels", charts, note: "The shading is each correlation's 95% bootstrap interval." },
      { ...scores, title: "Over all windows" },
    ],
  };
}

export function biasSection(results: RiskModelResults, index: Index, met: readonly string[]): Section {
  const lineOf = (variant: string, model: string): Line => index.line(model, variant, model, (row) => row.bias);
  const charts = throughTime(results, met, { label: "Realised / predicted volatility", unit: "number" }, lineOf, 1);
  const note = "Above 1, the model understated risk; below 1, it overstated risk.";
  return { title: "Getting the level right", blocks: [{ kind: "panels", charts, note }] };
}

export function predictionSection(results: RiskModelResults, model: string): Section {
  const column = results.models.indexOf(model);
  const charts = results.predictions
    .filter(({ realised }) => realised.length > 0)
    .map(
      ({ variant, predicted, realised }): Chart => ({
        kind: "scatter",
        title: seriesName(variant, results.variants),
        x: { label: `Volatility predicted by ${format.quoted(model)}`, unit: "percent" },
        y: { label: "Realised volatility", unit: "percent" },
        series: [{ name: model, x: predicted[column], y: realised }],
        diagonal: true,
      }),
    );
  const note =
    "Each dot is a portfolio, from a sample taken evenly over the windows. A perfect model would put all on the dashed line.";
  return { title: "Predicted against realised", blocks: [{ kind: "panels", charts, note }] };
}

/** Every other model against the best. */
export function rivalSection(
  { models }: RiskModelResults,
  index: Index,
  met: readonly string[],
  best: string,
): Section {
  const correlations = (variant: string, model: string): number[] =>
    index.values(variant, model, (row) => row.correlation);
  const charts = models
    .filter((model) => model !== best)
    .map(
      (rival): Chart => ({
        kind: "scatter",
        title: `${format.quoted(best)} against ${format.quoted(rival)}`,
        x: { label: `Correlation by ${format.quoted(rival)}`, unit: "number" },
        y: { label: `Correlation by ${format.quoted(best)}`, unit: "number" },
        series: met.map((variant) => ({
          name: variant,
          x: correlations(variant, rival),
          y: correlations(variant, best),
        })),
        diagonal: true,
      }),
    );
  const note = `Each dot is a window. Above the dashed line, ${format.quoted(best)} did better.`;
  return { title: "One model against another", blocks: [{ kind: "panels", charts, note }] };
}
