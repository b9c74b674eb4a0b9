import type { Warning } from "../../errors.js";
import type { Job } from "../../job/job.js";
import { Holdings } from "../../mandate/holdings.js";
import type { Portfolios } from "../../market/portfolios.js";
import { costMetrics, costsOf } from "../held/costs.js";
import { effectiveNames, marksOn, predictionMetrics, predictionsOf } from "../shared/scores.js";
import type { Scores } from "../shared/tally.js";
import type { Context } from "../study.js";

type Figure = (holdings: Holdings) => number;

/** The columns of a sample's outcomes. */
export function sampleMetrics(job: Job): string[] {
  return [...figuresOf(job).keys(), "effectiveNames", ...predictionMetrics(job), ...costMetrics(job)];
}

/** What can be said of portfolios on the day that they are formed. */
export function sampleScores(
  context: Context,
  portfolios: Portfolios,
  day: number,
  _ends: readonly number[],
  warnings: Warning[],
): Scores[] {
  const { count, offsets, assets, units } = portfolios;
  const { existing } = context.job.terms;
  const prices = marksOn(context, portfolios, day).map((price) => price || 0);
  const holdings = new Holdings(prices, existing ?? new Float64Array(prices.length));
  const columns = [...figuresOf(context.job)].map(([name, figure]) => ({
    name,
    figure,
    values: new Float64Array(count),
  }));
  for (let k = 0; k < count; k++) {
    holdings.load(assets, units, offsets[k + 1] - offsets[k], offsets[k]);
    for (const { figure, values } of columns) values[k] = figure(holdings);
  }
  const metrics = {
    ...Object.fromEntries(columns.map(({ name, values }) => [name, values])),
    effectiveNames: effectiveNames(portfolios, prices),
    ...predictionsOf(context, portfolios, day, warnings),
    ...costsOf(context, portfolios, day),
  };
  return [{ metrics, ruined: 0 }];
}

function figuresOf({ terms: { alphas, existing } }: Job): Map<string, Figure> {
  const figures = new Map<string, Figure>([
    ["names", namesHeld],
    ["largestWeight", largestWeight],
  ]);
  alphas.forEach(({ name, values }, k) => {
    figures.set(k === 0 ? "expectedReturn" : `expectedReturn.${name}`, (holdings) => expectedReturn(holdings, values));
  });
  if (existing) figures.set("tradedValue", tradedValue);
  return figures;
}

function namesHeld({ count, units }: Holdings): number {
  let names = 0;
  for (let k = 0; k < count; k++) if (units[k] !== 0) names++;
  return names;
}

function largestWeight({ count, values, perGross }: Holdings): number {
  let largest = 0;
  for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest * perGross;
}

function expectedReturn({ count, assets, values, perGross }: Holdings, alpha: Float64Array): number {
  let total = 0;
  for (let k = 0; k < count; k++) total += values[k] * alpha[assets[k]];
  return total * perGross;
}

function tradedValue({ count, trades }: Holdings): number {
  let total = 0;
  for (let k = 0; k < count; k++) total += Math.abs(trades[k]);
  return total;
}
