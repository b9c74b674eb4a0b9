import { type Moments, mergeMoments, momentsOf, NO_MOMENTS, standardDeviation } from "../math/moments.js";
import { selectQuantiles } from "../math/quantile.js";
import { hashKey, type StreamKey } from "../math/random.js";
import type { Pieces } from "../math/selection.js";
import { sortedCopy } from "../math/sort.js";
import { levelFor, type Run, Sketch, thinRun } from "./sketch.js";

/** The quantiles that results report, by column. */
export const QUANTILES = { p01: 0.01, p05: 0.05, p25: 0.25, p50: 0.5, p75: 0.75, p95: 0.95, p99: 0.99 } as const;

/** A row of distributions.csv, in the order of its columns. */
export const SUMMARY_COLUMNS = [
  "count",
  "mean",
  "sd",
  "min",
  "p01",
  "p05",
  "p25",
  "p50",
  "p75",
  "p95",
  "p99",
  "max",
] as const;

export type Summary = Readonly<Record<(typeof SUMMARY_COLUMNS)[number], number>>;

/** What one chunk adds to a distribution. Plain data: a task returns it, and the cache stores it. */
export interface DistributionPart extends Moments, Run {
  readonly min: number;
  readonly max: number;
}

/** A whole distribution, as a pool of several takes it. Plain data. */
export interface PoolPart extends Moments {
  readonly min: number;
  readonly max: number;
  /** That of the pool when it is full, so that no value here is dropped later. */
  readonly level: number;
  readonly pieces: readonly Float64Array[];
}

/**
 * Prepares one chunk's outcomes on one metric, which is most of the work of reducing them and belongs in the worker.
 * `values` is left as it is.
 *
 * @param key Tells this chunk from the others, as the key of its random stream does.
 * @param total How many outcomes the smallest distribution that takes this part will have. Past a million the part
 *   carries only what the sketch will keep, so that all parts together stay a few megabytes.
 */
export function partOf(values: Float64Array, key: StreamKey, total = values.length): DistributionPart {
  const moments = momentsOf(values);
  if (!Number.isFinite(moments.mean)) throw new RangeError("An outcome is not a finite number.");
  const sorted = sortedCopy(values);
  const phase = hashKey(JSON.stringify(key))[0] >>> 2;
  return {
    ...moments,
    ...thinRun({ level: 0, values: sorted, phase }, levelFor(total)),
    min: sorted.at(0) ?? Number.POSITIVE_INFINITY,
    max: sorted.at(-1) ?? Number.NEGATIVE_INFINITY,
  };
}

/**
 * The outcomes on one metric, merged from parts. Count, mean, sd, min and max are always exact; quantiles are up to a
 * million outcomes, and within 0.1% of rank beyond. Only `count` may be asked of an empty distribution.
 */
export class Distribution {
  private moments = NO_MOMENTS;
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;
  private readonly sketch = new Sketch();

  get count(): number {
    return this.moments.count;
  }

  add(part: DistributionPart): this {
    this.addTotals(part);
    this.sketch.add(part, this.count);
    return this;
  }

  /** What this adds to a pool that will be kept at `level`. */
  forPool(level: number): PoolPart {
    const { moments, min, max, sketch } = this;
    return { ...moments, min, max, level, pieces: sketch.pieces(level) };
  }

  addToPool(part: PoolPart): this {
    this.addTotals(part);
    for (const values of part.pieces) this.sketch.add({ level: part.level, values, phase: 0 }, this.count);
    return this;
  }

  quantiles(probabilities: readonly number[]): number[] {
    const found = selectQuantiles(this.kept(), probabilities);
    return probabilities.map((p, k) => {
      if (p === 0) return this.min;
      return p === 1 ? this.max : found[k];
    });
  }

  summary(): Summary {
    return this.summaryWith([]).summary;
  }

  /** The summary and further quantiles, in one pass over the values. */
  summaryWith(probabilities: readonly number[]): { summary: Summary; quantiles: number[] } {
    const { count, mean } = this.moments;
    const sd = standardDeviation(this.moments);
    const [p01, p05, p25, p50, p75, p95, p99, ...quantiles] = this.quantiles([
      ...Object.values(QUANTILES),
      ...probabilities,
    ]);
    return { summary: { count, mean, sd, min: this.min, p01, p05, p25, p50, p75, p95, p99, max: this.max }, quantiles };
  }

  private addTotals(part: DistributionPart | PoolPart): void {
    this.moments = mergeMoments(this.moments, part);
    this.min = Math.min(this.min, part.min);
    this.max = Math.max(this.max, part.max);
  }

  private kept(): Pieces {
    if (this.count === 0) throw new RangeError("The distribution has no outcomes.");
    const { sketch, min: low, max: high } = this;
    // A run that stopped far short of its planned total may have been thinned to nothing.
    if (sketch.size === 0) return { pieces: [Float64Array.of(low, high)], count: 2, low, high };
    return { pieces: sketch.pieces(), count: sketch.size, low, high };
  }
}
