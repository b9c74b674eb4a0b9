import { TRADING_DAYS } from "../market/market.js";
import { dot, gram } from "../math/matrix.js";
import { centred, type History, hasGaps, volatilitiesOf, weightedSum } from "./history.js";
import type { RiskModel } from "./model.js";

/**
 * The plain covariance: V = 252 · Σ (rᵢ − aᵢ)(rⱼ − aⱼ) / (T − 1), where a is the mean return.
 *
 * An asset with gaps has the volatility of the days that it has. On the others it is taken to have moved with the
 * market, by its beta and with noise of its own (after Stambaugh, 1997). Unlike covariances taken pair by pair, this
 * is positive semi-definite, and it leaves those of the complete assets as they are.
 */
export function sampleRisk(histories: readonly History[]): RiskModel {
  const size = histories.length;
  const equal = new Float64Array(histories[0].returns.length).fill(1);
  const means = histories.map(({ returns, count }) => weightedSum(returns, equal).total / count);
  const rows = centred(histories, means);
  const volatilities = volatilitiesOf(histories, (i) => Math.sqrt(dot(rows[i], rows[i]) / (histories[i].count - 1)));
  const noise = fillGaps(histories, rows, volatilities);

  const covariance = gram(rows);
  for (let i = 0; i < size; i++) covariance[i * size + i] += noise[i];
  const scales = volatilities.map((volatility, i) => volatility && volatility / Math.sqrt(covariance[i * size + i]));
  for (let i = 0; i < size; i++) annualiseRow(covariance, i, scales);
  return { kind: "dense", size, covariance };
}

function annualiseRow(covariance: Float64Array, i: number, scales: Float64Array): void {
  for (let j = 0; j < scales.length; j++) covariance[i * scales.length + j] *= TRADING_DAYS * (scales[i] * scales[j]);
}

/** Writes beta × the market's move into the gaps of `rows`, and returns the squares that noise would add to each. */
function fillGaps(histories: readonly History[], rows: readonly Float64Array[], volatilities: Float64Array): number[] {
  if (!histories.some(hasGaps)) return histories.map(() => 0);
  const market = marketMoves(histories, rows);
  return histories.map((history, i) => {
    const { returns, count, kind } = history;
    if (!hasGaps(history) || kind === "constant") return 0;
    if (kind === "short") {
      rows[i].set(market);
      return Math.max(0, (market.length - 1) * volatilities[i] ** 2 - dot(market, market));
    }
    const seen = market.map((move, t) => (Number.isNaN(returns[t]) ? 0 : move));
    const together = dot(rows[i], seen);
    const beta = together && together / dot(seen, seen);
    const unexplained = Math.max(0, dot(rows[i], rows[i]) - beta * together);
    for (let t = 0; t < returns.length; t++) rows[i][t] += beta * (market[t] - seen[t]);
    return (unexplained * (returns.length - count)) / count;
  });
}

/** Each day's mean centred return, over the usable assets that have one. */
function marketMoves(histories: readonly History[], rows: readonly Float64Array[]): Float64Array {
  const totals = new Float64Array(rows[0].length);
  const counts = new Float64Array(totals.length);
  histories.forEach(({ returns, kind }, i) => {
    if (kind !== "usable") return;
    for (let t = 0; t < totals.length; t++) {
      totals[t] += rows[i][t];
      if (!Number.isNaN(returns[t])) counts[t]++;
    }
  });
  return totals.map((total, t) => total && total / counts[t]);
}
