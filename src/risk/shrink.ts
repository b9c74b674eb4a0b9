import { TRADING_DAYS } from "../market/market.js";
import { isPositiveDefinite } from "../math/cholesky.js";
import { largestEigenpairs } from "../math/lanczos.js";
import { combine, dot, gram, rowsOf, shifted } from "../math/matrix.js";
import { raiseEigenvalues } from "./definite.js";
import { centred, type History, scaledByDay, timeWeights, volatilitiesOf, weightedSum } from "./history.js";
import type { RiskModel } from "./model.js";

/** No eigenvalue is left below this share of the largest. */
const EIGENVALUE_FLOOR = 1e-4;

/** What the shrinkage works from, all daily. */
interface Ingredients {
  /** w. */
  readonly weights: Float64Array;
  /** x: the centred returns, a row for each asset. */
  readonly deviations: readonly Float64Array[];
  /** Σₜ w·xᵢ·xⱼ. */
  readonly products: Float64Array;
  /** S. */
  readonly sample: Float64Array;
  /** s. */
  readonly volatilities: Float64Array;
  /** c. */
  readonly correlation: number;
  /** F. */
  readonly target: Float64Array;
}

/**
 * The time-weighted covariance S, shrunk toward the matrix F in which all correlations are equal:
 * V = 252 · (δF + (1 − δ)S). Ledoit and Wolf (2004), "Honey, I Shrunk the Sample Covariance Matrix", with the weights,
 * the rules for gaps and the eigenvalue floor of Burns Statistics' BurStFin.
 */
export function shrinkRisk(histories: readonly History[]): RiskModel {
  const size = histories.length;
  const ingredients = ingredientsOf(histories);
  const { sample, target } = ingredients;
  const intensity = intensityOf(ingredients);
  const covariance = new Float64Array(size * size);
  for (let at = 0; at < covariance.length; at++) {
    covariance[at] = TRADING_DAYS * (intensity * target[at] + (1 - intensity) * sample[at]);
  }

  const rows = rowsOf(covariance, size);
  const floor = EIGENVALUE_FLOOR * largestEigenpairs((x) => combine(rows, x), size, 1).values[0];
  if (!isPositiveDefinite(shifted(covariance, size, -floor), size)) raiseEigenvalues(covariance, size, floor);
  return { kind: "dense", size, covariance };
}

/** δ, from 0 to 1. */
export function shrinkIntensity(histories: readonly History[]): number {
  return intensityOf(ingredientsOf(histories));
}

function ingredientsOf(histories: readonly History[]): Ingredients {
  const size = histories.length;
  const weights = timeWeights(histories[0].returns.length);
  const means = histories.map(({ returns, count }) => weightedSum(returns, weights).total / count);
  const deviations = centred(histories, means);
  const weighted = scaledByDay(deviations, weights.map(Math.sqrt));
  const products = gram(weighted);
  const sample = pairwiseCovariance(histories, weighted, products);
  const volatilities = volatilitiesOf(histories, (i) => Math.sqrt(sample[i * size + i]));
  const correlation = meanCorrelation(histories, sample, volatilities);

  const target = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0, at = i * size; j < size; j++, at++) {
      target[at] = (i === j ? 1 : correlation) * (volatilities[i] * volatilities[j]);
      if (Number.isNaN(sample[at])) sample[at] = target[at];
    }
  }
  return { weights, deviations, products, sample, volatilities, correlation, target };
}

/** The covariance of each two `rows` over the days that both assets have; NaN where those are fewer than two. */
function pairwiseCovariance(
  histories: readonly History[],
  rows: readonly Float64Array[],
  products: Float64Array,
): Float64Array {
  const size = rows.length;
  const everyDay = new Float64Array(rows[0].length).fill(1);
  const totals = rows.map((row) => dot(row, everyDay));
  const gaps = histories.map(({ returns, count }) =>
    count === returns.length ? [] : [...returns.keys()].filter((t) => Number.isNaN(returns[t])),
  );
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let shared = histories[i].count;
      let totalI = totals[i];
      let totalJ = totals[j];
      for (const t of gaps[i]) totalJ -= rows[j][t];
      for (const t of gaps[j]) {
        totalI -= rows[i][t];
        if (!Number.isNaN(histories[i].returns[t])) shared--;
      }
      const entry = shared < 2 ? Number.NaN : (products[i * size + j] - (totalI * totalJ) / shared) / (shared - 1);
      covariance[i * size + j] = entry;
      covariance[j * size + i] = entry;
    }
  }
  return covariance;
}

function meanCorrelation(histories: readonly History[], sample: Float64Array, volatilities: Float64Array): number {
  const size = histories.length;
  let total = 0;
  let pairs = 0;
  for (let i = 0; i < size; i++) {
    if (histories[i].kind !== "usable") continue;
    for (let j = 0; j < i; j++) {
      if (histories[j].kind !== "usable" || Number.isNaN(sample[i * size + j])) continue;
      total += sample[i * size + j] / (volatilities[i] * volatilities[j]);
      pairs++;
    }
  }
  return pairs > 0 ? total / pairs : 0;
}

/**
 * δ = (π − ρ) / (γT), with dᵢⱼ = xᵢxⱼ − Sᵢⱼ on each day and ⟨·⟩ the weighted mean over days:
 * π = Σᵢⱼ ⟨dᵢⱼ²⟩, ρ = Σᵢ ⟨dᵢᵢ²⟩ + c · Σᵢ≠ⱼ (sⱼ / sᵢ) ⟨dᵢᵢdᵢⱼ⟩ and γ = Σᵢⱼ (Sᵢⱼ − Fᵢⱼ)².
 * Summing over j before summing over days spares a second pass over all pairs on all days.
 */
function intensityOf({
  weights,
  deviations,
  products,
  sample,
  volatilities,
  correlation,
  target,
}: Ingredients): number {
  const days = weights.length;
  const sampleRows = rowsOf(sample, deviations.length);
  const blend = combine(deviations, volatilities);
  const squares = new Float64Array(days);
  let rho = 0;
  deviations.forEach((x, i) => {
    const blendCovariance = dot(sampleRows[i], volatilities);
    let own = 0;
    let withAll = 0;
    for (let t = 0; t < days; t++) {
      const d = x[t] * x[t] - sampleRows[i][i];
      squares[t] += x[t] * x[t];
      own += weights[t] * d * d;
      withAll += weights[t] * d * (x[t] * blend[t] - blendCovariance);
    }
    if (volatilities[i] > 0) rho += (own + correlation * (withAll / volatilities[i] - own)) / days;
  });
  const fourthPowers = squares.reduce((total, square, t) => total + weights[t] * square * square, 0);
  const pi = (fourthPowers - 2 * dot(sample, products)) / days + dot(sample, sample);
  let gamma = 0;
  for (let at = 0; at < sample.length; at++) gamma += (sample[at] - target[at]) ** 2;
  return gamma > 0 ? Math.max(0, Math.min(1, (pi - rho) / (gamma * days))) : 0;
}
