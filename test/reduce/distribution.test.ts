import { describe, expect, it } from "vitest";
import { quantileOfSorted } from "../../src/math/quantile.js";
import { Rng } from "../../src/math/random.js";
import { countBelow } from "../../src/math/sort.js";
import { Distribution, type DistributionPart, partOf, QUANTILES } from "../../src/reduce/distribution.js";
import { levelFor, Sketch } from "../../src/reduce/sketch.js";
import { covariance, mean, normals, range } from "../math/numbers.js";

const PROBABILITIES = Object.values(QUANTILES);

function chunksOf(values: Float64Array, size: number, total?: number) {
  const count = Math.ceil(values.length / size);
  return range(count).map((k) => partOf(values.subarray(k * size, (k + 1) * size), [k], total));
}

const merged = (parts: readonly DistributionPart[]) => parts.reduce((all, part) => all.add(part), new Distribution());

describe("up to a million outcomes", () => {
  it("summarises a few as worked by hand", () => {
    const summary = merged(chunksOf(Float64Array.of(4, 1, 3, 2, 5), 2)).summary();
    expect(summary).toMatchObject({ count: 5, mean: 3, sd: Math.sqrt(2.5), min: 1, p25: 2, p50: 3, p75: 4, max: 5 });
    expect(summary.p05).toBeCloseTo(1.2, 14);
  });

  it("gives one outcome, or equal ones, no spread", () => {
    expect(merged(chunksOf(Float64Array.of(0.1), 1)).summary()).toMatchObject({ mean: 0.1, sd: 0, p01: 0.1, p99: 0.1 });
    expect(merged(chunksOf(new Float64Array(999).fill(0.1), 100)).summary()).toMatchObject({ mean: 0.1, sd: 0 });
  });

  it("keeps the precision of a narrow distribution far from zero, and takes empty parts", () => {
    const values = normals(new Rng([1]), 5000).map((value) => 1e6 + 1e-3 * value);
    const summary = merged([partOf(new Float64Array(0), []), ...chunksOf(values, 333)]).summary();
    const shifted = Array.from(values, (value) => value - 1e6);
    expect(summary.mean - 1e6).toBeCloseTo(mean(shifted), 9);
    expect(summary.sd / Math.sqrt(covariance(shifted, shifted))).toBeCloseTo(1, 7);
  });

  it("is exact at a million", () => {
    const values = normals(new Rng([2]), 1_000_000);
    const distribution = merged(chunksOf(values, 4096, values.length));
    values.sort();
    expect(distribution.quantiles(PROBABILITIES)).toEqual(PROBABILITIES.map((p) => quantileOfSorted(values, p)));
  });

  it("refuses NaN, and a summary of nothing", () => {
    expect(() => partOf(Float64Array.of(1, Number.NaN), [])).toThrow("not a finite number");
    expect(() => new Distribution().summary()).toThrow("no outcomes");
  });
});

describe("past a million outcomes", () => {
  const SHAPES: Record<string, (rng: Rng, k: number) => number> = {
    "heavy tails": (rng) => Math.tan(Math.PI * rng.uniform()) ** 3,
    "a narrow core in a wide spread": (rng) => 0.2 + (rng.uniform() < 0.9 ? 1e-11 : 100) * rng.normal(),
    "a third ruined": (rng) => Math.max(-1, -0.6 + rng.normal()),
    "windows that drift": (rng, k) => k / 1e5 + rng.uniform(),
    "the same chunk again and again": (_, k) => k % 1001,
  };

  it.each(Object.keys(SHAPES))("%s: stays within a thousandth of rank, in any order of chunks", (shape) => {
    const rng = new Rng([shape]);
    const values = new Float64Array(2_100_000).map((_, k) => SHAPES[shape](rng, k));
    const parts = chunksOf(values, 1001);
    const distribution = merged(parts);
    const found = distribution.quantiles(PROBABILITIES);
    rng.shuffle(parts);
    expect(merged(parts).quantiles(PROBABILITIES)).toEqual(found);

    values.sort();
    expect(distribution.summary()).toMatchObject({ count: values.length, min: values[0], max: values.at(-1) });
    PROBABILITIES.forEach((p, k) => {
      expect(found[k]).toBeGreaterThanOrEqual(quantileOfSorted(values, p - 0.001));
      expect(found[k]).toBeLessThanOrEqual(quantileOfSorted(values, p + 0.001));
    });
  });

  it("keeps the same values whether the worker or the sketch thins them", () => {
    const values = normals(new Rng([3]), 2_100_000);
    const thinned = chunksOf(values, 5000, values.length);
    expect(thinned[0].values.length).toBe(1250);
    expect(merged(thinned).summary()).toEqual(merged(chunksOf(values, 5000)).summary());
  });

  it("holds 200 million outcomes in bounded memory, within 0.1% of rank", () => {
    const rng = new Rng([4]);
    const values = normals(rng, 2000).sort();
    const sketch = new Sketch();
    for (let chunk = 1; chunk <= 100_000; chunk++)
      sketch.add({ level: 0, values, phase: rng.bits() >>> 2 }, 2000 * chunk);
    const kept = sketch.pieces()[0].toSorted();
    expect(kept.length).toBeLessThan(4_000_000);
    for (const rank of [20, 100, 500, 1000, 1500, 1900, 1980]) {
      expect(Math.abs(countBelow(kept, values[rank]) / kept.length - rank / 2000)).toBeLessThan(0.001);
    }
  });

  it("never keeps more than four million, and never returns to a finer step", () => {
    for (let count = 1; count < 1e12; count *= 1.1) {
      expect(count / 2 ** levelFor(count)).toBeLessThanOrEqual(4e6);
      expect(levelFor(1.1 * count)).toBeGreaterThanOrEqual(levelFor(count));
    }
  });
});

it.each([
  ["that stay exact", 3, 3000],
  ["that are thinned for it", 3, 400_000],
  ["that were thinned already", 2, 1_100_000],
])("a pool of windows %s has the quantiles of all their chunks", (_, windows, count) => {
  const chunks = range(windows).map((window) => chunksOf(normals(new Rng([window]), count), 2500, count));
  const parts = chunks.map((own) => merged(own).forPool(levelFor(windows * count)));
  const pooled = parts.reduce((pool, part) => pool.addToPool(part), new Distribution()).summary();
  const { mean, sd, ...exact } = merged(chunks.flat()).summary();
  expect(pooled).toEqual({ ...exact, mean: expect.closeTo(mean, 12), sd: expect.closeTo(sd, 12) });
});
