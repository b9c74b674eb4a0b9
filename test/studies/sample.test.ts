import { describe, expect, test } from "vitest";
import { runJob } from "../support/cli.js";
import { runStudy } from "./in-process.js";
import {
  assets,
  average,
  booksOf,
  column,
  DATA,
  dates,
  LONG,
  prices,
  select,
  toCsv,
  total,
  valuesOn,
  warningsOf,
} from "./support.js";

const job = { study: "sample", data: DATA, date: dates[300], portfolios: 300, constraints: LONG };

describe("the sample study", () => {
  test("counts names, assets and binding constraints as the portfolios show them", async () => {
    const constraints = {
      ...LONG,
      names: [9, 12],
      maxWeight: { [assets[0]]: 0.05, "*": 0.2 },
      linear: [{ by: "beta", bounds: [null, null] }],
    };
    const run = await runJob({ ...job, constraints });
    const held = run.table("portfolios.csv");
    const sizes = booksOf(held).map((book) => Object.keys(book).length);
    expect(run.summary().variants[0].sizes).toEqual(
      [9, 10, 11, 12].map((names) => ({ names, count: sizes.filter((size) => size === names).length })),
    );
    for (const { asset, long, meanWeight } of run.table("frequencies.csv")) {
      const weights = column(select(held, { asset }), "weight");
      expect(Number(long)).toBeCloseTo(weights.length / 300, 12);
      expect(Number(meanWeight)).toBeCloseTo(total(weights) / 300, 12);
    }

    const uses = run.table("constraints.csv");
    const [names] = select(uses, { key: "names" });
    expect(Number(names.mean)).toBeCloseTo(average(sizes), 12);
    expect(Number(names.binding)).toBeCloseTo(sizes.filter((size) => size === 9 || size === 12).length / 300, 12);
    const [tight, others] = select(uses, { key: "maxWeight" });
    expect(tight).toMatchObject({ constraint: `maxWeight: ${assets[0]}`, low: "", high: "0.05" });
    expect(Number(tight.max)).toBeCloseTo(Math.max(...column(select(held, { asset: assets[0] }), "weight")), 12);
    const atCap = new Set(held.filter(({ weight }) => Number(weight) >= 0.198).map(({ portfolio }) => portfolio));
    expect(Number(others.binding)).toBeCloseTo(atCap.size / 300, 12);
    const [beta] = select(uses, { key: "linear" });
    expect(beta).toMatchObject({ low: "", high: "", binding: "0" });
    expect(Number(beta.max)).toBeGreaterThan(Number(beta.min));
  });

  test("counts portfolios from a file as in breach for an asset that they lack, and for a short", async () => {
    const [wanted, other] = assets;
    const book = toCsv([
      ["portfolio", "asset", "units"],
      [1, wanted, 100],
      [2, other, 100],
      [3, wanted, 100],
      [3, other, -10],
      [4, other, 50],
    ]);
    const variants = { long: { longOnly: true }, either: {} };
    const given = { ...job, portfolios: "book.csv", constraints: { forcedTrade: { [wanted]: 50 } }, variants };
    const run = await runStudy(given, { files: { "book.csv": book } });
    // Portfolios 2 and 4 lack the forced purchase, and 3 is short.
    expect(
      run.table("constraints.csv").map(({ variant, key, min, breached }) => [variant, key, min, breached]),
    ).toEqual([
      ["long", "longOnly", "-10", "0.25"],
      ["long", "forcedTrade", "0", "0.5"],
      ["either", "forcedTrade", "0", "0.5"],
    ]);
    expect(select(run.table("breaches.csv"), { variant: "long" })).toHaveLength(3);
  });

  test("trades are whole, lead from existing to each portfolio, and are costed", async () => {
    const existing = { [assets[0]]: 9000.1, [assets[1]]: 7000, [assets[2]]: 2000.7 };
    const constraints = { longOnly: true, turnover: 1e5, trades: 4 };
    const run = await runStudy({ ...job, existing, costs: 0.002, constraints, portfolios: 40, export: ["outcomes"] });
    const books = booksOf(run.table("portfolios.csv"));
    const outcomes = run.table("outcomes.csv");
    for (const [k, trade] of booksOf(run.table("trades.csv")).entries()) {
      expect(Object.values(trade).every(Number.isInteger)).toBe(true);
      for (const asset of assets)
        expect(books[k][asset] ?? 0).toBeCloseTo((existing[asset] ?? 0) + (trade[asset] ?? 0), 8);
      const traded = total(valuesOn(trade, 300).map(Math.abs));
      expect(Number(outcomes[k].tradedValue)).toBeCloseTo(traded, 5);
      expect(Number(outcomes[k].cost)).toBeCloseTo(0.002 * traded, 7);
    }
    const [first] = run.table("trades.csv");
    const value = Number(first.units) * prices[300][assets.indexOf(first.asset)];
    expect(Number(first.weight)).toBeCloseTo(value / total(valuesOn(books[0], 300)), 12);
  });

  test("a cash flow sets the net value, whatever the trade costs", async () => {
    const existing = { [assets[0]]: 20_000, [assets[1]]: 30_000 };
    const flowing = { ...job, existing, cashFlow: -2e5, costs: 0.01, constraints: { longOnly: true, names: 5 } };
    const net = total(valuesOn(existing, 300)) - 2e5;
    const books = booksOf((await runStudy({ ...flowing, portfolios: 20 })).table("portfolios.csv"));
    expect(books).toHaveLength(20);
    for (const book of books) {
      expect(total(valuesOn(book, 300))).toBeLessThanOrEqual(net + 1e-6);
      expect(total(valuesOn(book, 300))).toBeGreaterThanOrEqual(0.9999 * net - 1e-6);
    }
  });

  test("tells apart one solution, none by arithmetic, and none in whole units", async () => {
    const [asset] = assets;
    const [value] = valuesOn({ [asset]: 100 }, 300);
    const positions = { [asset]: { holding: [0, value - 50] } };
    const variants = {
      tolerated: { turnover: 0, positions, positionTolerance: 60 },
      strict: { turnover: 0, positions },
      // Prices are in cents.
      narrow: { grossValue: [1000.003, 1000.004], names: 3 },
    };
    const stated = { ...job, existing: { [asset]: 100 }, constraints: { longOnly: true }, variants, portfolios: 3 };
    const run = await runStudy(stated);
    expect(booksOf(run.table("portfolios.csv"))).toEqual(new Array(3).fill({ [asset]: 100 }));
    expect(warningsOf(run, "single-solution")).toEqual([expect.stringContaining("Variant tolerated")]);
    expect(run.summary().unmet).toMatchObject([
      { variant: "strict", verdict: "impossible", keys: expect.arrayContaining(["turnover", "positions"]) },
      { variant: "narrow", verdict: "gave up", keys: expect.arrayContaining(["grossValue"]) },
    ]);
  });

  test("a variant that cannot be met leaves the others whole", async () => {
    const run = await runJob({ ...job, variants: { few: { names: 3 }, fine: {} } }, { exit: 3 });
    expect(run.stderr).toMatch(/impossible/);
    expect(run.summary().unmet).toMatchObject([{ variant: "few", date: dates[300] }]);
    expect(booksOf(select(run.table("portfolios.csv"), { variant: "fine" }))).toHaveLength(300);
    expect(select(run.table("portfolios.csv"), { variant: "few" })).toEqual([]);
  });
});
