import { quantileOfSorted } from "./quantile.js";
import type { Rng } from "./random.js";

const RESAMPLES = 1000;

/**
 * Efron's percentile bootstrap: the 95% interval of a statistic of `count` independent items. `statistic` is given the
 * items that one resample picked. A resample for which it is NaN is left out; if all are, there is no interval.
 */
export function bootstrapInterval(
  count: number,
  statistic: (picks: Int32Array) => number,
  rng: Rng,
): { low: number; high: number } | undefined {
  const picks = new Int32Array(count);
  const found = new Float64Array(RESAMPLES);
  let defined = 0;
  for (let resample = 0; resample < RESAMPLES; resample++) {
    for (let k = 0; k < count; k++) picks[k] = rng.below(count);
    const value = statistic(picks);
    if (!Number.isNaN(value)) found[defined++] = value;
  }
  if (defined === 0) return undefined;
  const sorted = found.subarray(0, defined).sort();
  const [low, high] = [0.025, 0.975].map((p) => quantileOfSorted(sorted, p));
  return { low, high };
}
