import { type Pieces, valuesAtRanks } from "./selection.js";

/** The `p`-quantile of values in rising order, by linear interpolation (R's type 7). */
export function quantileOfSorted(sorted: ArrayLike<number>, p: number): number {
  const position = (sorted.length - 1) * p;
  const low = sorted[Math.floor(position)];
  return low + (position % 1) * (sorted[Math.ceil(position)] - low);
}

/** The `p`-quantile (R's type 7) of values in any order. */
export function quantile(values: ArrayLike<number>, p: number): number {
  return quantileOfSorted(Float64Array.from(values).sort(), p);
}

/** Quantiles (R's type 7) in linear time. There must be some values. */
export function selectQuantiles(values: Pieces, probabilities: readonly number[]): number[] {
  const positions = probabilities.map((p) => (values.count - 1) * p);
  const ranks = positions.flatMap((position) => [Math.floor(position), Math.ceil(position)]);
  const found = valuesAtRanks(values, ranks);
  return positions.map((position, k) => found[2 * k] + (position % 1) * (found[2 * k + 1] - found[2 * k]));
}
