import type { Warning } from "../../errors.js";
import type { Job } from "../../job/job.js";
import { pricesOn } from "../../market/market.js";
import type { Portfolios } from "../../market/portfolios.js";
import { heldAssets, markAsset } from "../../measure/marks.js";
import { type Holding, valuePortfolios } from "../../measure/valuation.js";
import { predictedVolatilities } from "../../risk/prediction.js";
import type { Context } from "../study.js";
import { settingOn } from "./setting.js";
import type { Scores } from "./tally.js";

/** The terms on which the job's portfolios are bought on `day` and held. */
export function holdingFrom({ cash, delistingHaircut }: Job, day: number): Holding {
  return { from: day, cash, haircut: delistingHaircut };
}

/** The metrics that hold the risk models' predictions, in the order of the models; none if the job has no `risk`. */
export function predictionMetrics({ risks, riskStated, study }: Job): string[] {
  if (!riskStated && study !== "risk-model") return [];
  return risks.map(({ name }, k) => (k === 0 ? "predictedVolatility" : `predictedVolatility.${name}`));
}

/** Each of `predictionMetrics` for portfolios bought on `day`. What the estimates warn of is added to `warnings`. */
export function predictionsOf(
  context: Context,
  portfolios: Portfolios,
  day: number,
  warnings: Warning[] = [],
): Record<string, Float64Array> {
  const { risks, cash } = context.job;
  const metrics = predictionMetrics(context.job);
  if (metrics.length === 0) return {};
  const setting = settingOn(context, day, marksOn(context, portfolios, day));
  const predictions = metrics.map((metric, k) => [
    metric,
    predictedVolatilities(setting.risk(risks[k].name), portfolios, setting.prices, cash),
  ]);
  warnings.push(...setting.warnings());
  return Object.fromEntries(predictions);
}

/** How portfolios bought on `day` fare when held to each of the days `ends`. */
export function heldScores(
  context: Context,
  portfolios: Portfolios,
  day: number,
  ends: readonly number[],
  warnings: Warning[] = [],
): Scores[] {
  const { market, job } = context;
  const predictions = predictionsOf(context, portfolios, day, warnings);
  return valuePortfolios(market, portfolios, holdingFrom(job, day), ends, job.terms.riskAversion).map(
    ({ metrics, ruined }) => ({ metrics: { ...metrics, ...predictions }, ruined }),
  );
}

/** The day's prices, with the last one for each asset that the portfolios hold and that has none that day. */
export function marksOn({ market, job }: Context, portfolios: Portfolios, day: number): Float64Array {
  const marks = pricesOn(market, day).slice();
  if (!marks.includes(Number.NaN)) return marks;
  for (const asset of heldAssets(portfolios, marks.length)) {
    if (Number.isNaN(marks[asset]))
      markAsset(market, asset, day, job.delistingHaircut, marks.subarray(asset, asset + 1));
  }
  return marks;
}

/** 1 / Σw² of each portfolio: the number of equal positions that would be as concentrated. 0 for an empty one. */
export function effectiveNames({ count, offsets, assets, units }: Portfolios, prices: Float64Array): Float64Array {
  const names = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    let gross = 0;
    let squares = 0;
    for (let at = offsets[k]; at < offsets[k + 1]; at++) {
      const value = units[at] * prices[assets[at]];
      gross += Math.abs(value);
      squares += value * value;
    }
    names[k] = squares > 0 ? (gross * gross) / squares : 0;
  }
  return names;
}
