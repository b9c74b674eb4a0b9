import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { quantile, quantileOfSorted, selectQuantiles } from "../../src/math/quantile.js";
import { Rng } from "../../src/math/random.js";
import { sortedCopy } from "../../src/math/sort.js";

const SHAPES: Record<string, (rng: Rng, k: number) => number> = {
  normal: (rng) => rng.normal(),
  "heavy tails": (rng) => rng.normal() / rng.normal() ** 3,
  ties: (rng) => rng.below(4),
  equal: () => -1,
  narrow: (rng) => 1 + rng.below(50) * Number.EPSILON,
  subnormal: (rng) => rng.below(9) * Number.MIN_VALUE,
  "a range that overflows": (rng) => rng.between(-1, 1) * Number.MAX_VALUE,
  rising: (_, k) => k,
  falling: (_, k) => -k - 1,
  "sorted runs": (rng, k) => (k % 100) + rng.uniform(),
};

const samples = (shape: string) =>
  fc.tuple(fc.nat(), fc.constantFrom(1, 2, 63, 64, 501, 2000, 20_001)).map(([seed, count]) => {
    const rng = new Rng([seed]);
    return new Float64Array(count).map((_, k) => SHAPES[shape](rng, k));
  });

describe.each(Object.keys(SHAPES))("on values that are %s", (shape) => {
  it("the sorting kernel agrees with the built-in sort, and leaves its input alone", () => {
    const property = fc.property(samples(shape), (values) => {
      const before = values.slice();
      expect(sortedCopy(values)).toEqual(before.toSorted());
      expect(values).toEqual(before);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it("selection finds the quantiles that sorting does", () => {
    const probabilities = [0.99, 0, 0.01, 0.05, 0.25, 0.5, 0.75, 1];
    const property = fc.property(samples(shape), (values) => {
      const sorted = values.toSorted();
      const pieces = [values.subarray(0, 40), values.subarray(40)];
      const all = { pieces, count: values.length, low: sorted[0], high: sorted[sorted.length - 1] };
      expect(selectQuantiles(all, probabilities)).toEqual(probabilities.map((p) => quantileOfSorted(sorted, p)));
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

it("interpolates as R's type 7", () => {
  // By hand: the 0.4-quantile of five values lies at place 1.6, counting from 0.
  expect(quantile([50, 15, 40, 20, 35], 0.4)).toBeCloseTo(29, 12);
  expect(quantile([7], 0.99)).toBe(7);
});
