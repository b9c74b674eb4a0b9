import { zeroRows } from "../math/matrix.js";
import { quantile } from "../math/quantile.js";
import type { RiskModel } from "./model.js";

/** An asset with gaps needs this many returns for a volatility of its own. */
const ENOUGH_RETURNS = 20;

/** Daily returns that differ by less than this are the same but for rounding. */
const SAME_RETURN = 1e-13;

/** One asset's daily log returns, oldest first. */
export interface History {
  readonly name: string;
  /** NaN where missing. */
  readonly returns: Float64Array;
  /** How many are there. */
  readonly count: number;
  /** `short`: too few to go by. `constant`: enough, but all the same. `usable`: any other. */
  readonly kind: "usable" | "short" | "constant";
}

/** A way to estimate risk. Its model has a row for each history, and `date` is for its messages. */
export type Estimator = (histories: readonly History[], date: string) => RiskModel;

export function historyOf(name: string, returns: Float64Array): History {
  let count = 0;
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let t = 0; t < returns.length; t++) {
    if (!Number.isNaN(returns[t])) count++;
    if (returns[t] < low) low = returns[t];
    if (returns[t] > high) high = returns[t];
  }
  if (count < Math.min(ENOUGH_RETURNS, returns.length)) return { name, returns, count, kind: "short" };
  return { name, returns, count, kind: high - low < SAME_RETURN ? "constant" : "usable" };
}

export function hasGaps({ returns, count }: History): boolean {
  return count < returns.length;
}

/** Weights that rise evenly from ½ on the oldest day to 1½ on the newest, and sum to `days`. */
export function timeWeights(days: number): Float64Array {
  return new Float64Array(days).map((_, t) => 0.5 + t / (days - 1));
}

/** Σ w·x and Σ w over the days on which x is there. */
export function weightedSum(values: Float64Array, weights: Float64Array): { total: number; weight: number } {
  let total = 0;
  let weight = 0;
  for (let t = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) continue;
    total += weights[t] * values[t];
    weight += weights[t];
  }
  return { total, weight };
}

/** Each asset's returns less its mean. A missing one becomes 0, which stands for the mean, as does a constant one. */
export function centred(histories: readonly History[], means: readonly number[]): Float64Array[] {
  const rows = zeroRows(histories.length, histories[0].returns.length);
  histories.forEach(({ returns, kind }, i) => {
    if (kind !== "constant") subtract(returns, means[i], rows[i]);
  });
  return rows;
}

function subtract(returns: Float64Array, mean: number, out: Float64Array): void {
  for (let t = 0; t < returns.length; t++) if (!Number.isNaN(returns[t])) out[t] = returns[t] - mean;
}

/** A copy of `rows` with each day's entries times that day's scale. */
export function scaledByDay(rows: readonly Float64Array[], scales: Float64Array): Float64Array[] {
  const scaled = zeroRows(rows.length, scales.length);
  rows.forEach((row, i) => {
    const out = scaled[i];
    for (let t = 0; t < scales.length; t++) out[t] = row[t] * scales[t];
  });
  return scaled;
}

/** Each asset's own volatility or, where its history is short, a cautious one: the 0.9-quantile of the usable ones. */
export function volatilitiesOf(histories: readonly History[], own: (asset: number) => number): Float64Array {
  const volatilities = Float64Array.from(histories, ({ kind }, i) => (kind === "usable" ? own(i) : 0));
  if (!histories.some(({ kind }) => kind === "short")) return volatilities;
  const usable = volatilities.filter((_, i) => histories[i].kind === "usable");
  const cautious = usable.length > 0 ? quantile(usable, 0.9) : 0;
  return volatilities.map((volatility, i) => (histories[i].kind === "short" ? cautious : volatility));
}
