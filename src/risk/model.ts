import { gram, rowsOf } from "../math/matrix.js";

/**
 * An annual covariance matrix V, as plain data. Rows follow the market's assets, then any benchmarks given by prices.
 * An asset outside the date's universe has a row of zeros.
 */
export type RiskModel = DenseRisk | FactorRisk;

export interface DenseRisk {
  readonly kind: "dense";
  readonly size: number;
  /** `size` × `size`, symmetric. */
  readonly covariance: Float64Array;
}

/** V = LLᵀ + diag(specific), with the factors' own covariance folded into L. */
export interface FactorRisk {
  readonly kind: "factor";
  readonly size: number;
  readonly factors: number;
  /** L: `loadings[asset * factors + factor]`. */
  readonly loadings: Float64Array;
  /** Annual specific variances. */
  readonly specific: Float64Array;
}

/** V[i][j]. */
export function covarianceOf(model: RiskModel, i: number, j: number): number {
  if (model.kind === "dense") return model.covariance[i * model.size + j];
  const { factors, loadings, specific } = model;
  let total = i === j ? specific[i] : 0;
  for (let f = 0; f < factors; f++) total += loadings[i * factors + f] * loadings[j * factors + f];
  return total;
}

/** V written out, `size` × `size`. */
export function covarianceMatrix(model: RiskModel): Float64Array {
  if (model.kind === "dense") return model.covariance;
  const covariance = gram(rowsOf(model.loadings, model.size));
  for (let i = 0; i < model.size; i++) covariance[i * model.size + i] += model.specific[i];
  return covariance;
}

/** Overwrites `out` with Vx. `x` may be shorter than the model: the rest counts as zero. */
export function covarianceTimes(model: RiskModel, x: Float64Array, out: Float64Array): Float64Array {
  const { size } = model;
  out.fill(0);
  if (model.kind === "dense") {
    for (let i = 0; i < x.length; i++) {
      if (x[i] !== 0) for (let j = 0; j < size; j++) out[j] += x[i] * model.covariance[i * size + j];
    }
    return out;
  }
  const { factors, loadings, specific } = model;
  const exposures = new Float64Array(factors);
  for (let i = 0; i < x.length; i++) {
    if (x[i] === 0) continue;
    for (let f = 0; f < factors; f++) exposures[f] += x[i] * loadings[i * factors + f];
    out[i] = x[i] * specific[i];
  }
  for (let i = 0; i < size; i++) for (let f = 0; f < factors; f++) out[i] += loadings[i * factors + f] * exposures[f];
  return out;
}

/** xᵀVx, where x is `amounts[k]` of `assets[k]` for the first `count` entries and zero elsewhere. */
export function varianceOf(model: RiskModel, assets: Int32Array, amounts: Float64Array, count: number): number {
  let total = 0;
  if (model.kind === "dense") {
    const { size, covariance } = model;
    for (let a = 0; a < count; a++) {
      const row = assets[a] * size;
      let cross = 0;
      for (let b = 0; b < a; b++) cross += amounts[b] * covariance[row + assets[b]];
      total += amounts[a] * (2 * cross + amounts[a] * covariance[row + assets[a]]);
    }
    return total;
  }
  const { factors, loadings, specific } = model;
  for (let a = 0; a < count; a++) total += amounts[a] * amounts[a] * specific[assets[a]];
  for (let f = 0; f < factors; f++) {
    let exposure = 0;
    for (let a = 0; a < count; a++) exposure += amounts[a] * loadings[assets[a] * factors + f];
    total += exposure * exposure;
  }
  return total;
}

/** A model of `size` rows, in which row `rows[k]` is row k of `model` and all others are zero. */
export function spreadRows(model: RiskModel, rows: readonly number[], size: number): RiskModel {
  if (size === model.size && rows.every((row, k) => row === k)) return model;
  if (model.kind === "dense") {
    const covariance = new Float64Array(size * size);
    rows.forEach((row, i) => {
      for (let j = 0; j < rows.length; j++) covariance[row * size + rows[j]] = model.covariance[i * model.size + j];
    });
    return { kind: "dense", size, covariance };
  }
  const { factors } = model;
  const loadings = new Float64Array(size * factors);
  const specific = new Float64Array(size);
  rows.forEach((row, i) => {
    loadings.set(model.loadings.subarray(i * factors, (i + 1) * factors), row * factors);
    specific[row] = model.specific[i];
  });
  return { kind: "factor", size, factors, loadings, specific };
}
