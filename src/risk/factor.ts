import { InputError } from "../errors.js";
import { TRADING_DAYS } from "../market/market.js";
import { type Eigenpairs, symmetricEigen } from "../math/eigen.js";
import { largestEigenpairs } from "../math/lanczos.js";
import { combine, dot, gram, rowsOf, scaled, transposed } from "../math/matrix.js";
import { quantile } from "../math/quantile.js";
import {
  centred,
  type History,
  hasGaps,
  historyOf,
  scaledByDay,
  timeWeights,
  volatilitiesOf,
  weightedSum,
} from "./history.js";
import type { RiskModel } from "./model.js";

/** Where any asset has a gap, the factors need this many that have none. */
const LEAST_COMPLETE = 20;

/** An asset with gaps gets a first loading of its own if it has more returns than this. */
const RETURNS_FOR_LOADING = 40;

/** Up to this many assets a direct decomposition is quicker than Lanczos's iteration. */
const FEW_ASSETS = 400;

/**
 * Principal factors of the time-weighted correlation matrix, as many as explain half of it, refined once:
 * V = 252 · σᵢσⱼ · (LLᵀ + diag(u)). The method and its rules for gaps are those of Burns Statistics' BurStFin.
 */
export function factorRisk(given: readonly History[], date: string): RiskModel {
  const histories = withoutEmptyDays(given);
  const size = histories.length;
  const { volatilities, standardised } = standardise(histories);
  const moving = [...histories.keys()].filter((i) => histories[i].kind !== "constant");
  const complete = moving.filter((i) => !hasGaps(histories[i]));
  if (complete.length < moving.length && complete.length < LEAST_COMPLETE) throw tooFewComplete(complete.length, date);

  const completeRows = complete.map((i) => standardised[i]);
  const { columns, largest } = principalFactors(completeRows);
  const factors = columns.length;
  const loadings = new Float64Array(size * factors);
  const rows = rowsOf(loadings, size);
  transposed(columns).forEach((row, k) => {
    rows[complete[k]].set(row);
  });

  const typical = columns.map((column) => column.reduce((total, loading) => total + loading) / column.length);
  const firstFactor = combine(completeRows, columns[0]);
  for (const i of moving.filter((asset) => hasGaps(histories[asset]))) {
    const z = standardised[i];
    rows[i].set(typical);
    if (histories[i].count > RETURNS_FOR_LOADING) rows[i][0] = dot(z, firstFactor) / (largest * dot(z, z));
  }

  const explained = rows.map((row) => dot(row, row));
  const shares = explained.map((share) => Math.max(0, 1 - share));
  const floor = quantile(
    moving.map((i) => shares[i]),
    0.1,
  );
  rows.forEach((row, i) => {
    const scale = volatilities[i] * Math.sqrt(TRADING_DAYS / Math.max(1, explained[i]));
    for (let f = 0; f < factors; f++) row[f] *= scale;
  });
  const specific = volatilities.map((volatility, i) => TRADING_DAYS * volatility ** 2 * Math.max(shares[i], floor));
  return { kind: "factor", size, factors, loadings, specific };
}

function tooFewComplete(complete: number, date: string): InputError {
  return new InputError(
    `risk: the factor model needs ${LEAST_COMPLETE} assets with no missing return where others have gaps, and on ` +
      `${date} there are ${complete}. Use model: shrink, or a shorter lookback.`,
  );
}

function withoutEmptyDays(histories: readonly History[]): readonly History[] {
  const moving = histories.filter(({ kind }) => kind !== "constant");
  if (!moving.every(hasGaps)) return histories;
  const traded = Array.from(moving[0].returns, (_, t) => moving.some(({ returns }) => !Number.isNaN(returns[t])));
  return histories.map(({ name, returns }) =>
    historyOf(
      name,
      returns.filter((_, t) => traded[t]),
    ),
  );
}

/** σ, and the rows z = √(w / T) · x / σ, whose dot products are the correlations. */
function standardise(histories: readonly History[]): { volatilities: Float64Array; standardised: Float64Array[] } {
  const weights = timeWeights(histories[0].returns.length);
  const roots = weights.map((weight) => Math.sqrt(weight / weights.length));
  const sums = histories.map(({ returns }) => weightedSum(returns, weights));
  const means = sums.map(({ total, weight }) => total / weight);
  const deviations = centred(histories, means);
  const rows = scaledByDay(deviations, roots);
  const volatilities = volatilitiesOf(histories, (i) =>
    Math.sqrt((dot(rows[i], rows[i]) * weights.length) / sums[i].weight),
  );
  rows.forEach((row, i) => {
    if (volatilities[i] > 0) for (let t = 0; t < row.length; t++) row[t] /= volatilities[i];
  });
  return { volatilities, standardised: rows };
}

/** Each factor's loadings on the assets whose standardised returns are `rows`, and the largest eigenvalue. */
function principalFactors(rows: readonly Float64Array[]): { columns: Float64Array[]; largest: number } {
  const components = leadingComponents(rows);
  const firstGuess = transposed(scaledByRoots(components)).map((row) => Math.max(0, Math.min(1, 1 - dot(row, row))));
  const refined = reducedEigenpairs(rows, firstGuess, components.values.length);
  return { columns: scaledByRoots(refined), largest: components.values[0] };
}

function scaledByRoots({ values, vectors }: Eigenpairs): Float64Array[] {
  return vectors.map((vector, k) => scaled(vector, Math.sqrt(Math.max(0, values[k]))));
}

/** The fewest eigenpairs of the correlation matrix that make up half of its trace. */
function leadingComponents(rows: readonly Float64Array[]): Eigenpairs {
  // With more assets than days, the days' smaller Gram matrix has the same eigenvalues.
  const days = rows.length > rows[0].length ? transposed(rows) : undefined;
  const { values, vectors } = symmetricEigen(gram(days ?? rows), (days ?? rows).length, (all) => {
    let count = 0;
    for (let total = 0; total < rows.length / 2 - 1e-9; count++) total += all[count];
    return [0, count];
  });
  if (!days) return { values, vectors };
  return { values, vectors: vectors.map((vector, k) => combine(days, scaled(vector, 1 / Math.sqrt(values[k])))) };
}

/** The `count` largest eigenpairs of the correlation matrix less the diagonal `shares`. */
function reducedEigenpairs(rows: readonly Float64Array[], shares: readonly number[], count: number): Eigenpairs {
  const size = rows.length;
  if (size > FEW_ASSETS) {
    const times = (x: Float64Array): Float64Array => {
      const daily = combine(rows, x);
      return x.map((entry, i) => dot(rows[i], daily) - shares[i] * entry);
    };
    return largestEigenpairs(times, size, count);
  }
  const reduced = gram(rows);
  for (let i = 0; i < size; i++) reduced[i * size + i] -= shares[i];
  return symmetricEigen(reduced, size, () => [0, count]);
}
