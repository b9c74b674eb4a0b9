import { describe, expect, it } from "vitest";
import { Rng } from "../../src/math/random.js";
import { varianceOf } from "../../src/risk/model.js";
import { atLeast, atMost, between, each, sample, sectors, total, toySetting } from "../support/mandates.js";
import { byRejection, estimate, expectSameLaw, type Statistics } from "./agreement.js";

const GROSS = 1e9;
const DRAWS = 4000;
const gross = (values: Float64Array) => total(values.map(Math.abs));
const squares = (values: Float64Array) => total(values.map((v) => v * v)) / gross(values) ** 2;
const SHAPE: Statistics = {
  squares,
  largest: (values) => Math.max(...values.map(Math.abs)) / gross(values),
  first: (values) => values[0] / gross(values),
  "holds the second": (values) => Number(values[1] !== 0),
  column: (values) => total(values.map((v, i) => i * Math.abs(v))) / gross(values),
};

/** Uniform weights on `names` random assets are independent exponentials over their sum. */
function dirichlet(rng: Rng, size: number, names: number) {
  const values = each(size, (i) => (i < names ? -Math.log(rng.uniform()) : 0));
  const sum = total(values);
  rng.shuffle(values);
  return values.map((v) => (v * GROSS) / sum);
}

describe("exact draws", () => {
  it("gives Dirichlet(1, …, 1) weights where nothing is capped, so E[Σw²] = 2 / (n + 1)", async () => {
    const { values, summary } = await sample(toySetting(20), { longOnly: true, grossValue: GROSS, names: 8 }, DRAWS);
    const { mean, squaredError } = estimate(values, squares);
    expect(summary).toMatchObject({ method: "exact", effectiveSampleSize: DRAWS, sizes: { 8: DRAWS } });
    expect(Math.abs(mean - 2 / 9)).toBeLessThan(4 * Math.sqrt(squaredError));
  });

  // Between them these take every way through the kernel: flat or tilted, from the floor or the cap, with a tail of one
  // name, of some and of all, and odd and even counts of each.
  it.each([
    ["a loose cap", 8, 0, 0.5],
    ["a cap that needs a tilt", 8, 0, 0.32],
    ["a cap of twice the mean", 8, 0, 0.25],
    ["a cap close to the mean", 5, 0, 0.28],
    ["a floor", 7, 0.02, 0.3],
    ["a cap on many names", 41, 0, 0.085],
    ["a cap on more names", 70, 0, 0.056],
  ])("matches rejection under %s", async (_, names, floor, cap) => {
    const limits = { maxWeight: each(names, () => cap), minWeight: each(names, () => floor) };
    const constraints = { longOnly: true, grossValue: GROSS, names: between(names, names), ...limits };
    const { values, summary } = await sample(toySetting(names), constraints, 3 * DRAWS);
    const rng = new Rng([floor, cap]);
    const exact = byRejection(3 * DRAWS, () => {
      const values = dirichlet(rng, names, names);
      return values.every((v) => v >= floor * GROSS && v <= cap * GROSS) && values;
    });
    const least = (values: Float64Array) => Math.min(...values);
    expect(summary.method).toBe("exact");
    expectSameLaw(values, exact, { squares, largest: SHAPE.largest, first: SHAPE.first, least });
  });

  it("spreads the gross value over a wide band by volume: its mean is n / (n + 1) of the top", async () => {
    const { values } = await sample(toySetting(9), { longOnly: true, grossValue: between(0, GROSS), names: 3 }, DRAWS);
    const { mean, squaredError } = estimate(values, gross);
    expect(Math.abs(mean - 0.75 * GROSS)).toBeLessThan(4 * Math.sqrt(squaredError));
  });
});

describe("chains from cash", () => {
  const setting = toySetting(12);
  const everyAsset = Int32Array.from(setting.assets.keys());
  const volatility = (values: Float64Array) =>
    Math.sqrt(varianceOf(setting.risk(), everyAsset, values, 12)) / gross(values);
  const gain = (values: Float64Array) => total(values.map((v, i) => v * setting.alphas[0].values[i])) / gross(values);
  const book = { longOnly: true, grossValue: GROSS, names: 4 };
  const free = byRejection(60_000, dirichlet.bind(null, new Rng(["free"]), 12, 4));
  const quantileOf = (statistic: typeof gain, p: number) => Float64Array.from(free, statistic).sort()[p * free.length];
  const compare = async (constraints: object, keeps: (values: Float64Array) => boolean, market = setting) => {
    const { values, summary } = await sample(market, { ...book, ...constraints }, DRAWS);
    expect(summary.method).toBe("chain");
    expectSameLaw(values, free.filter(keeps), { ...SHAPE, volatility, gain });
  };

  it.each(["dense", "factor"] as const)("matches rejection under a volatility cap with a %s model", async (kind) => {
    const cap = quantileOf(volatility, 0.015);
    await compare({ volatility: [{ bounds: atMost(cap) }] }, (v) => volatility(v) <= cap, toySetting(12, {}, kind));
  });

  it("matches rejection under a tracking-error cap with a cap and a floor of each asset's own", async () => {
    const active = (values: Float64Array) => values.map((v) => v - GROSS / 12);
    const error = (values: Float64Array) => (volatility(active(values)) * gross(active(values))) / GROSS;
    const [cap, maxWeight] = [quantileOf(error, 0.03), each(12, (i) => (i % 2 ? 0.3 : 0.5))];
    const minWeight = each(12, (i) => (i < 3 ? 0.2 : 0));
    const inside = (v: number, i: number) => v === 0 || (v <= maxWeight[i] * GROSS && v >= minWeight[i] * GROSS);
    const constraints = { maxWeight, minWeight, trackingError: [{ benchmark: "index", bounds: atMost(cap) }] };
    await compare(constraints, (v) => error(v) <= cap && v.every(inside));
  });

  it("matches rejection under a volatility floor, which leaves separate corners", async () => {
    const floor = quantileOf(volatility, 0.985);
    await compare({ volatility: [{ bounds: atLeast(floor) }] }, (v) => volatility(v) >= floor);
  });

  it("matches rejection in a narrow band of expected return", async () => {
    const bounds = between(quantileOf(gain, 0.8), quantileOf(gain, 0.815));
    await compare({ expectedReturn: [{ bounds }] }, (v) => gain(v) >= bounds.low && gain(v) <= bounds.high);
  });

  it("matches rejection under wide sector bands and caps on the largest weights", async () => {
    const even = (values: Float64Array) => total(values.filter((_, i) => i % 2 === 0)) / GROSS;
    const top = (values: Float64Array, count: number) => total(values.toSorted().slice(-count)) / GROSS;
    const linear = [sectors(12, 2, (sector) => (sector ? between(0, 1) : between(0.6, 0.9)))];
    const largestWeights = [
      { count: 2, bounds: atMost(0.7) },
      { count: 3, bounds: atMost(0.9) },
    ];
    await compare(
      { linear, largestWeights },
      (v) => even(v) >= 0.6 && even(v) <= 0.9 && top(v, 2) <= 0.7 && top(v, 3) <= 0.9,
    );
  });

  it("matches rejection in narrow sector bands", async () => {
    const even = (values: Float64Array) => total(values.filter((_, i) => i % 2 === 0)) / GROSS;
    const linear = [sectors(12, 2, (sector) => (sector ? between(0, 1) : between(0.7, 0.72)))];
    await compare({ linear }, (v) => even(v) >= 0.7 && even(v) <= 0.72);
  });

  it("moves between numbers of shorts where positions have less room than their size, as exact draws do", async () => {
    const market = toySetting(30);
    const sizes = { names: between(20, 20), minWeight: each(30, 0.035), maxWeight: each(30, 0.065) };
    // A wide band of gross value leaves the law of the weights alone, but takes a chain.
    const chain = await sample(market, { ...sizes, grossValue: between(0.98e9, GROSS), netValue: 0 }, 1500);
    const exact = await sample(market, { ...sizes, grossValue: GROSS, netValue: 0 }, DRAWS);
    expect([chain.summary.method, exact.summary.method]).toEqual(["chain", "exact"]);
    expectSameLaw(chain.values, exact.values, { ...SHAPE, even: (v) => Number(v.filter((x) => x < 0).length === 10) });
  });

  it("gives a 130/30 book as many shorts as the volumes imply, by chain and by exact draws", async () => {
    // With s of 6 names short, the volume is C(6, s) · 0.3^(s−1) / (s−1)! · 1.3^(5−s) / (5−s)!.
    const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
    const volume = (s: number) =>
      (0.3 ** (s - 1) * 1.3 ** (5 - s)) / [s, 6 - s, s - 1, 5 - s].reduce((product, n) => product * factorial(n), 1);
    const counts = [1, 2, 3, 4, 5];
    const expected = total(counts.map((s) => s * volume(s))) / total(counts.map(volume));
    for (const [method, allowance] of [
      ["exact", 0.9999],
      ["chain", 0.98],
    ] as const) {
      const { values, summary } = await sample(
        setting,
        { longValue: 1.3e9, shortValue: 3e8, allowance, names: 6 },
        DRAWS,
      );
      const { mean, squaredError } = estimate(values, (held) => held.filter((v) => v < 0).length);
      expect(summary.method).toBe(method);
      expect(Math.abs(mean - expected)).toBeLessThan(4 * Math.sqrt(squaredError));
    }
  });
});

describe("random trades", () => {
  const market = toySetting(6);
  const held = [0.35, 0.25, 0.3, 0.1, 0, 0];
  const settingOf = (weights: number[]) => ({
    ...market,
    existing: each(6, (i) => Math.round((weights[i] * GROSS) / market.prices[i])),
  });

  /** Each asset is untraded, sold off, or anywhere in a box, with `free` of them in the box. */
  function proposeTrade(rng: Rng, base: Float64Array, free: number, low: number) {
    const states = each(6, (i) => (i < free ? 0 : 1 + rng.below(2)));
    rng.shuffle(states);
    if (states.some((state, i) => state === 2 && base[i] === 0)) return false;
    return states.map((state, i) => [rng.between(low * GROSS, 0.6 * GROSS), base[i], 0][state]);
  }

  const statisticsOf = (base: Float64Array): Statistics => ({
    ...SHAPE,
    "holds the second": (values) => Number(values[1] !== 0) + values[1] / GROSS,
    turnover: (values) => gross(values.map((v, i) => v - base[i])),
    "trades the fourth": (values) => Number(values[3] !== base[3]),
    "buys a new name": (values) => Number(values[4] !== 0),
  });

  it("matches rejection under limits on turnover and trades", async () => {
    const setting = settingOf(held);
    const base = setting.existing.map((units, i) => units * market.prices[i]);
    const rng = new Rng(["trades"]);
    const turnover = (values: Float64Array) => gross(values.map((v, i) => v - base[i]));
    const exact = byRejection(3000, () => {
      const values = proposeTrade(rng, base, 3, 0);
      if (!values || values.filter((v, i) => v !== base[i]).length > 3) return false;
      return Math.abs(gross(values) / GROSS - 1) <= 0.1 && turnover(values) <= 0.6 * GROSS && values;
    });
    const constraints = { grossValue: between(0.9 * GROSS, 1.1 * GROSS), turnover: atMost(0.6 * GROSS), trades: 3 };
    const { values } = await sample(setting, { longOnly: true, ...constraints }, DRAWS);
    expectSameLaw(values, exact, statisticsOf(base));
  });

  it("matches rejection for a long-short book that closes one position and trades three more", async () => {
    const setting = settingOf([0.35, -0.25, 0.3, -0.1, 0, 0]);
    const base = setting.existing.map((units, i) => units * market.prices[i]);
    const rng = new Rng(["closing"]);
    const exact = byRejection(3000, () => {
      const values = proposeTrade(rng, base, 3, -0.6);
      if (!values) return false;
      if (values.filter((v, i) => v === 0 && base[i] !== 0).length !== 1) return false;
      const capped = values.every((v) => Math.abs(v) <= 0.5 * gross(values));
      return (
        capped && Math.abs(gross(values) / GROSS - 1) <= 0.15 && Math.abs(total(values) / GROSS - 0.3) <= 0.2 && values
      );
    });
    const money = { grossValue: between(0.85 * GROSS, 1.15 * GROSS), netValue: between(0.1 * GROSS, 0.5 * GROSS) };
    const { values } = await sample(
      setting,
      { ...money, maxWeight: each(6, 0.5), trades: 4, closed: between(1, 1) },
      DRAWS,
    );
    expectSameLaw(values, exact, { ...statisticsOf(base), shorts: (v) => v.filter((x) => x < 0).length });
  });
});
