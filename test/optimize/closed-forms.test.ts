// Expected values come from the first-order conditions for independent assets, worked by hand.
import { describe, expect, test } from "vitest";
import { optimize } from "../../src/optimize/optimize.js";
import { atLeast, atMost, between, each, total } from "../support/mandates.js";
import { aim, costOf, diagonal, independent, weightsOf } from "./support.js";

const VARIANCES = [0.04, 0.09, 0.0625, 0.16];
const ALPHAS = [0.05, 0.08, 0.06, 0.1];
const LONG = { longOnly: true, grossValue: 1e9 };
const normalised = (xs: number[]) => xs.map((x) => x / total(xs));
const near = (xs: number[]) => xs.map((x) => expect.closeTo(x, 5));
const [A, B, C] = [0, 1, 2].map((power) => total(ALPHAS.map((alpha, i) => alpha ** power / VARIANCES[i])));

async function solve(rest: Parameters<typeof independent>[2], constraints: Parameters<typeof optimize>[1] = LONG) {
  const setting = independent(VARIANCES, ALPHAS, rest);
  const optimum = await optimize(setting, constraints);
  expect(optimum.gap).toBeGreaterThan(-1e-12);
  return { ...optimum, weights: weightsOf(setting, optimum.units) };
}

describe("each utility, with a bound that closes the gap", () => {
  test("minVariance: weights go as 1 / variance", async () => {
    const { weights, utility, gap } = await solve({ objective: aim("minVariance") });
    expect(weights).toEqual(near(normalised(VARIANCES.map((variance) => 1 / variance))));
    expect(utility).toBeCloseTo(-1 / A, 9);
    expect(gap).toBeLessThan(1e-7);
  });

  test("meanVariance: wᵢ = (αᵢ − λ) / 2γσᵢ²", async () => {
    const { weights, gap } = await solve({ objective: aim("meanVariance") });
    const level = (B - 4) / A;
    expect(weights).toEqual(near(ALPHAS.map((alpha, i) => (alpha - level) / (4 * VARIANCES[i]))));
    expect(gap).toBeLessThan(1e-7);
  });

  test("meanVolatility: the utility is the lesser root of Aλ² − 2Bλ + C = γ²", async () => {
    const { utility, gap } = await solve({ objective: aim("meanVolatility") });
    expect(utility).toBeCloseTo((B - Math.sqrt(B * B - A * (C - 4))) / A, 8);
    expect(gap).toBeLessThan(1e-6);
  });

  test("informationRatio: weights go as α / variance, and the ratio is √Σα²/σ²", async () => {
    const { weights, utility, gap } = await solve({ objective: aim("informationRatio") });
    expect(weights).toEqual(near(normalised(ALPHAS.map((alpha, i) => alpha / VARIANCES[i]))));
    expect(utility).toBeCloseTo(Math.sqrt(C), 8);
    expect(gap).toBeLessThan(1e-5);
  });

  test("informationRatio against a benchmark that can be held: √(C − B²/A)", async () => {
    const { utility, gap } = await solve({
      objective: aim("informationRatio", { scenarios: [{ weight: 1, benchmark: "index" }] }),
    });
    expect(utility).toBeCloseTo(Math.sqrt(C - (B * B) / A), 7);
    expect(gap).toBeLessThan(1e-4);
  });

  test("maxReturn fills the best assets to their caps", async () => {
    const { weights, ruleStandings } = await solve(
      { objective: aim("maxReturn") },
      { ...LONG, maxWeight: each(4, 0.4) },
    );
    expect(weights).toEqual(near([0, 0.4, 0.2, 0.4]));
    expect(ruleStandings).toEqual([{ key: "maxWeight", assets: ["A1", "A3"] }]);
  });

  test("maxReturn under a volatility cap lies on the frontier", async () => {
    const { expectedReturn, standings } = await solve(
      { objective: aim("maxReturn") },
      { ...LONG, volatility: [{ bounds: atMost(0.15) }] },
    );
    expect(expectedReturn).toBeCloseTo((B + Math.sqrt((A * C - B * B) * (A * 0.15 ** 2 - 1))) / A, 7);
    expect(standings.find(({ key }) => key === "volatility")?.binds).toBe(true);
  });

  test("minDistance misses by twice what the cap cuts off", async () => {
    const objective = aim("minDistance", { target: Float64Array.of(0.7, 0.3, 0, 0) });
    const { utility, gap } = await solve({ objective }, { ...LONG, maxWeight: each(4, 0.5) });
    expect(utility).toBeCloseTo(-0.4, 7);
    expect(gap).toBeLessThan(1e-6);
  });
});

describe("costs", () => {
  const two = (costs: ReturnType<typeof costOf>[]) => {
    const setting = independent([0.04, 0.04], [0.05, 0.07], {
      existing: each(2, 5e8),
      costs,
      objective: aim("meanVariance"),
    });
    return optimize(setting, { longOnly: true, grossValue: between(1e9, 1e9) });
  };
  // Shifting x from the first asset to the second gains 0.02x − 0.16x² before costs.
  const shift = ({ units }: { units: Float64Array }) => units[1] / 1e9 - 0.5;

  test("a linear rate shortens the trade, and past half the gain stops it", async () => {
    expect(shift(await two([costOf(2, "value", 0.004)]))).toBeCloseTo(0.012 / 0.32, 6);
    expect((await two([costOf(2, "value", 0.011)])).trades).toBe(0);
  });

  test("a polynomial, and a rate on one side only", async () => {
    const optimum = await two([
      costOf(2, "unit", 0.004, { on: ["longSell"] }),
      costOf(2, "value", 1e-10, { power: 2 }),
    ]);
    expect(shift(optimum)).toBeCloseTo(0.016 / (0.32 + 0.4), 6);
    expect(optimum.gap).toBeLessThan(1e-7);
  });

  test("a kind of trade that a term names twice pays once, in the bound too", async () => {
    const optimum = await two([costOf(2, "value", 0.004, { on: ["longSell", "longSell"] })]);
    expect(shift(optimum)).toBeCloseTo(0.016 / 0.32, 6);
    expect(optimum.gap).toBeGreaterThan(-1e-12);
    expect(optimum.gap).toBeLessThan(1e-7);
  });

  test("a fixed charge is paid only where the gain of 625,000 covers it", async () => {
    expect(shift(await two([costOf(2, "trade", 300_000)]))).toBeCloseTo(0.0625, 6);
    expect((await two([costOf(2, "trade", 320_000)])).trades).toBe(0);
  });

  test("tax on a gain holds a sale back, and a credit on a loss urges it on", async () => {
    expect(shift(await two([costOf(2, "gain", 0.02, { basis: Float64Array.of(0.5, 1) })]))).toBeCloseTo(0.01 / 0.32, 6);
    expect(shift(await two([costOf(2, "gain", 0.02, { basis: Float64Array.of(1.5, 1) })]))).toBeCloseTo(0.03 / 0.32, 6);
  });
});

describe("scenarios", () => {
  const rivals = (combine: "mean" | "worst") => {
    const alphas = [
      { name: "first", values: Float64Array.of(0.1, 0) },
      { name: "second", values: Float64Array.of(0, 0.05) },
    ];
    const scenarios = [
      { alpha: "first", weight: 0.25 },
      { alpha: "second", weight: 0.75 },
    ];
    return optimize(
      independent([0.04, 0.04], [0, 0], { alphas, objective: aim("maxReturn", { scenarios, combine }) }),
      LONG,
    );
  };

  test("the mean follows the weights; the worst case makes the two equal", async () => {
    expect((await rivals("mean")).utility).toBeCloseTo(0.0375, 8);
    const worst = await rivals("worst");
    expect(worst.utility).toBeCloseTo(0.1 / 3, 7);
    expect(worst.gap).toBeLessThan(1e-7);
  });

  test("the worst of two risk models that mirror each other is least at equal weights", async () => {
    const models = { a: diagonal([0.01, 0.09]), b: diagonal([0.09, 0.01]) };
    const scenarios = ["a", "b"].map((risk) => ({ risk, weight: 0.5 }));
    const objective = aim("minVariance", { scenarios, combine: "worst" });
    const setting = independent([0, 0], [0, 0], { objective, risk: (name) => models[name === "b" ? "b" : "a"] });
    expect((await optimize(setting, LONG)).utility).toBeCloseTo(-0.025, 7);
  });
});

describe("other mandates", () => {
  test("dollar neutral: the best asset long and the worst short", async () => {
    const { weights } = await solve({ objective: aim("maxReturn") }, { grossValue: 1e9, netValue: between(-10, 10) });
    expect(weights).toEqual(near([-0.5, 0, 0, 0.5]));
  });

  test("the two largest weights at most a half make all four equal", async () => {
    const largestWeights = [{ count: 2, bounds: atMost(0.500001) }];
    const { weights } = await solve({ objective: aim("maxReturn") }, { ...LONG, largestWeights });
    expect(weights).toEqual(near([0.25, 0.25, 0.25, 0.25]));
  });

  test("equal caps on risk fractions give weights that go as 1 / volatility", async () => {
    const { weights } = await solve({ objective: aim("maxReturn") }, { ...LONG, riskFraction: each(4, 0.250001) });
    expect(weights).toEqual(near(normalised(VARIANCES.map((variance) => variance ** -0.5))));
  });

  test("a floor on volatility is met exactly by the least variance", async () => {
    const { volatility } = await solve(
      { objective: aim("minVariance") },
      { ...LONG, volatility: [{ bounds: atLeast(0.3) }] },
    );
    expect(volatility).toBeCloseTo(0.3, 6);
  });

  test("over a wide money band, the gross value is chosen too", async () => {
    // Nothing may be sold, so the least variance needs just enough bought to make the first asset a half.
    const setting = independent([0.04, 0.04], [0, 0], {
      existing: Float64Array.of(1e6, 0),
      objective: aim("minVariance"),
    });
    const optimum = await optimize(setting, {
      longOnly: true,
      grossValue: between(1e6, 9e6),
      tradable: Uint8Array.of(0, 1),
    });
    expect(optimum.grossValue / 2e6).toBeCloseTo(1, 3);
    expect(optimum.gap).toBeLessThan(1e-6);
  });

  test("a singular covariance: a perfect hedge has no risk, and no ratio has a bound", async () => {
    const model = { kind: "dense", size: 2, covariance: Float64Array.of(0.04, -0.02, -0.02, 0.01) } as const;
    const hedged = (utility: "minVariance" | "informationRatio") =>
      optimize(independent([0, 0], [0.05, 0.02], { risk: () => model, objective: aim(utility) }), LONG);
    expect((await hedged("minVariance")).volatility).toBeLessThan(1e-6);
    const ratio = await hedged("informationRatio");
    expect(ratio.utility).toBeGreaterThan(100);
    expect(ratio.bound).toBeNull();
  });
});

describe("soft constraints", () => {
  const capped = (price: number) =>
    solve({ objective: aim("maxReturn") }, { ...LONG, maxWeight: each(4, 0.6), soft: { maxWeight: price } });

  test("are kept when dearer than the 2% that breaking them gains, and broken when cheaper", async () => {
    expect((await capped(0.021)).penalty).toBeLessThan(1e-9);
    const { breaches, penalty, utility, gap } = await capped(0.019);
    expect(breaches).toMatchObject([{ key: "maxWeight", asset: 3, breach: expect.closeTo(0.4, 7), price: 0.019 }]);
    expect(penalty).toBeCloseTo(0.0076, 8);
    expect(utility).toBeCloseTo(0.1, 8);
    expect(gap).toBeLessThan(1e-7);
  });

  test("let an impossible mandate be answered", async () => {
    const constraints = { ...LONG, volatility: [{ bounds: atMost(0.01) }], soft: { volatility: 1000 } };
    const { breaches } = await solve({ objective: aim("maxReturn") }, constraints);
    expect(breaches[0].value).toBeCloseTo(A ** -0.5, 6);
  });

  test("may not take away the only limit on money", async () => {
    const setting = independent(VARIANCES, ALPHAS, { objective: aim("maxReturn") });
    await expect(optimize(setting, { ...LONG, soft: { grossValue: 1 } })).rejects.toThrow(/nothing limits the money/);
  });
});
