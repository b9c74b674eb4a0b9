import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/errors.js";
import { packPortfolios } from "../../src/market/portfolios.js";
import { Rng } from "../../src/math/random.js";
import { endedAssets, heldAssets } from "../../src/measure/marks.js";
import { metricsOf, PATH_METRICS } from "../../src/measure/metrics.js";
import { dailyValuations, type Holding, valuePortfolios } from "../../src/measure/valuation.js";
import { expectClose, marketOf, randomPrices, range } from "../math/numbers.js";

const NONE = Number.NaN;

// Every expected value here is worked by hand from these prices.
describe("on a market with a hole, an early end and a late start", () => {
  const market = marketOf([
    [10, 11, NONE, 13, 14],
    [20, 30, NONE, NONE, NONE],
    [NONE, NONE, 5, 6, 20],
  ]);
  const valued = (units: number[], holding: Holding, to = 4) => {
    const [{ gross, net, nav }] = dailyValuations(market, packPortfolios([units]), holding, to);
    return { gross: [...gross], net: [...net], nav: [...nav] };
  };

  it("carries a price over a hole, also one on the first day", () => {
    expect(valued([0.5, 0, 0], { from: 0 }).nav).toEqual([5, 5.5, 5.5, 6.5, 7]);
    expect(valued([1, 0, 0], { from: 2 }).nav).toEqual([11, 13, 14]);
  });

  it("starts a long-short book at its gross value, and turns an ended asset into cash", () => {
    expect(valued([4, -1, 0], { from: 0 })).toEqual({
      gross: [60, 74, 44, 52, 56],
      net: [20, 14, 44, 52, 56],
      nav: [60, 54, 54, 62, 66],
    });
    expect(valued([4, -1, 0], { from: 0, cash: 0 }).nav).toEqual([20, 14, 14, 22, 26]);
  });

  it("takes a haircut after a final price, and not in a hole", () => {
    expect(valued([1, 1, 0], { from: 0, haircut: 0.5 }, 2).nav).toEqual([30, 41, 26]);
    expect(valued([1, 1, 0], { from: 0, haircut: 0.5 }, 1).nav).toEqual([30, 41]);
  });

  it("names the held assets that have ended", () => {
    const held = heldAssets(
      packPortfolios([
        [0, 2, 0],
        [1, 1, 0],
      ]),
      3,
    );
    expect(held).toEqual([0, 1]);
    expect(endedAssets(market, held, 1)).toEqual([]);
    expect(endedAssets(market, held, 2)).toEqual([{ asset: 1, day: 1 }]);
  });

  it("counts ruin from the end day on which it has happened", () => {
    const [before, after] = valuePortfolios(
      market,
      packPortfolios([
        [0, 0, -1],
        [0, 0, 1],
      ]),
      { from: 2 },
      [3, 4],
      2,
    );
    expect([before.ruined, after.ruined]).toEqual([0, 1]);
    expect([...after.metrics.return]).toEqual([-1, 3]);
  });

  it("refuses a holding that has had no price yet", () => {
    const value = () => valuePortfolios(market, packPortfolios([[0, 0, 1]]), { from: 1 }, [4], 2);
    expect(value).toThrow(InputError);
    expect(value).toThrow("S2 is held on 2020-01-02");
  });
});

it("the kernel agrees with plain daily valuation", () => {
  const terms = fc.record({
    from: fc.nat(9),
    cash: fc.constantFrom(undefined, 5e4),
    haircut: fc.constantFrom(0, 0.3),
  });
  const horizons = fc.array(fc.nat(70), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.nat(), fc.nat(150), terms, horizons, (seed, count, holding, days) => {
    const rng = new Rng([seed]);
    const prices = randomPrices(rng, 15, 80).map((column) => {
      const end = rng.below(300);
      return column.map((price, day) => (day > 0 && (day > end || rng.uniform() < 0.05) ? NONE : price));
    });
    const market = marketOf(prices);
    const portfolios = packPortfolios(range(count).map(() => prices.map(() => rng.below(2) * rng.between(-30, 100))));
    const ends = days.map((horizon) => holding.from + horizon);
    valuePortfolios(market, portfolios, holding, ends, 3).forEach(({ metrics }, k) => {
      const plain = [...dailyValuations(market, portfolios, holding, ends[k])].map(({ nav }) => metricsOf(nav, 3));
      for (const metric of PATH_METRICS)
        expectClose(
          metrics[metric],
          plain.map((one) => one[metric]),
          1e-12,
          1,
        );
    });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it("gives a portfolio the same outcome, to the last bit, whatever it is valued with", () => {
  const rng = new Rng([5]);
  const market = marketOf(randomPrices(rng, 10, 100, 4));
  const all = range(101).map(() => range(10).map(() => rng.below(2) * rng.below(50)));
  const together = valuePortfolios(market, packPortfolios(all), { from: 3 }, [99, 40], 2)[1].metrics;
  all.forEach((units, k) => {
    const [{ metrics }] = valuePortfolios(market, packPortfolios([units]), { from: 3 }, [40], 2);
    for (const metric of PATH_METRICS) expect(metrics[metric][0]).toBe(together[metric][k]);
  });
});

it("does not value a chunk at the prices that it kept from the one before", () => {
  const prices = [
    [10, 11, 12, 13],
    [20, 18, NONE, NONE],
  ];
  const [market, other] = [marketOf(prices), marketOf(prices.toReversed())];
  const gain = (on: typeof market, units: number[], holding: Holding, to: number) =>
    valuePortfolios(on, packPortfolios([units]), holding, [to], 2)[0].metrics.return[0];
  // Each differs from the last in one thing: the assets, the haircut, the end, the start, the market.
  const gains = [
    gain(market, [1, 0], { from: 0 }, 3),
    gain(market, [0, 1], { from: 0 }, 3),
    gain(market, [0, 1], { from: 0, haircut: 0.5 }, 3),
    gain(market, [0, 1], { from: 0, haircut: 0.5 }, 1),
    gain(market, [0, 1], { from: 1, haircut: 0.5 }, 2),
    gain(other, [0, 1], { from: 1, haircut: 0.5 }, 2),
  ];
  expectClose(gains, [0.3, -0.1, -0.55, -0.1, -0.5, 1 / 11], 1e-14);
});
