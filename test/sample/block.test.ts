import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compileMandate } from "../../src/mandate/compile.js";
import { Space } from "../../src/mandate/space.js";
import { Rng } from "../../src/math/random.js";
import { ExactSampler } from "../../src/sample/exact.js";
import { splitOf } from "../../src/sample/sides.js";
import { range } from "../math/numbers.js";
import { atMost, between, each, sample, sectors, total, toySetting } from "../support/mandates.js";
import { estimate } from "./agreement.js";

const [NAMES, COUNT] = [12, 200];

function roundedBlock(seed: number, constraints: object, keepsCounts: boolean) {
  const setting = toySetting(30);
  // One share is wider than the band of a gross value of ten million.
  const prices = setting.prices.with(3, 1500);
  const mandate = compileMandate({ names: NAMES, ...constraints }, { ...setting, prices });
  const sampler = new ExactSampler(new Space(mandate), splitOf(mandate, NAMES) ?? expect.unreachable());
  sampler.restart(new Rng([seed]));
  const count = sampler.draw(COUNT, NAMES);
  sampler.block.round(count, NAMES, keepsCounts);
  const { assets, amounts, units } = sampler.block;
  const portfolios = range(count).map((k) =>
    range(NAMES)
      .map((n) => k * NAMES + n)
      .map((at) => ({ price: prices[assets[at]], amount: amounts[at], units: units[at] })),
  );
  return { portfolios, band: mandate.money.gross };
}

describe("rounding in the kernel", () => {
  it("takes each position to a whole unit beside it and on its side, and nearly always keeps the gross value", () => {
    const books = fc.constantFrom({ longOnly: true }, { netValue: 0 });
    const property = fc.property(fc.nat(), books, (seed, book) => {
      const { portfolios, band } = roundedBlock(seed, { ...book, grossValue: 1e7 }, true);
      const isBeside = ({ price, amount, units }: (typeof portfolios)[0][0]) =>
        Number.isInteger(units) && Math.abs(units - amount / price) < 1 && units * amount > 0;
      expect(portfolios.flat().every(isBeside)).toBe(true);
      const grosses = portfolios.map((held) => total(held.map(({ price, units }) => Math.abs(units) * price)));
      expect(grosses.filter((gross) => gross < band.low || gross > band.high).length).toBeLessThan(0.15 * COUNT);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it("leaves a position under half a unit to the careful way, unless counts are kept", () => {
    const small = (keepsCounts: boolean) =>
      roundedBlock(1, { longOnly: true, grossValue: between(5000, 10_000) }, keepsCounts)
        .portfolios.flat()
        .filter(({ price, amount }) => amount < price / 2)
        .map(({ units }) => units);
    expect(new Set(small(true))).toEqual(new Set([1]));
    expect(new Set(small(false))).toEqual(new Set([Number.NaN]));
  });

  it("does not tilt the weight of a dear share: it is 1 / n on average, as any other's", async () => {
    const setting = toySetting(10);
    const dear = { ...setting, prices: setting.prices.with(0, 3000) };
    const { values } = await sample(dear, { longOnly: true, grossValue: 1e7, maxWeight: each(10, 0.2) }, 20_000);
    const { mean, squaredError } = estimate(values, (held) => held[0] / total(held));
    expect(Math.abs(mean - 0.1)).toBeLessThan(4 * Math.sqrt(squaredError));
  });
});

describe("the chain of chords", () => {
  const book = { longOnly: true, grossValue: 1e8, names: 8, volatility: [{ timesMinimum: 1.1 }] };

  it("serves a mandate without maxWeight, and one whose sectors are limited to less than that", async () => {
    for (const further of [{}, { maxWeight: each(20, 0.6), linear: [sectors(20, 4, () => atMost(0.4))] }]) {
      const { formation, summary } = await sample(toySetting(20), { ...book, ...further }, 100);
      expect(formation.plan).toMatchObject({ method: "chain", tuning: undefined });
      expect(summary.sizes).toEqual({ 8: 100 });
    }
  });

  it("holds fewer names than the most where a sum leaves the others no room", async () => {
    const linear = [sectors(20, 4, (sector) => (sector === 0 ? between(1, 2) : between(0, 1)))];
    const { units, unmet } = await sample(toySetting(20), { ...book, linear }, 50);
    expect(unmet).toBeUndefined();
    for (const held of units) expect([...held.keys()].filter((i) => held[i] > 0)).toEqual([0, 4, 8, 12, 16]);
  });
});
