import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as built from "../../dist/index.js";
import {
  checkPortfolios,
  createMarket,
  InputError,
  optimizePortfolio,
  readMarket,
  samplePortfolios,
  valuePortfolios,
} from "../../src/index.js";
import { ROOT, readTables, runJob, tempFolder } from "../support/cli.js";

const data = { prices: join(ROOT, "data/prices.csv"), assets: join(ROOT, "data/assets.csv") };
const example = await readMarket(data.prices, { assets: data.assets });
const constraints = { longOnly: true, grossValue: 1e7, names: 20, maxWeight: 0.1 };

const ARRAYS = {
  dates: ["2024-01-02", "2024-01-03", "2024-01-04"],
  assets: ["B", "A", "C"],
  prices: [
    [20, 10, 5],
    [null, 12, 4],
    [25, 9, null],
  ],
  columns: { sector: ["x", "y", "x"], beta: [2, 1, 3] },
};
const tiny = createMarket(ARRAYS);

function portfoliosOf(rows: Record<string, string>[]) {
  const portfolios: Record<string, number>[] = [];
  for (const { portfolio, asset, units } of rows)
    portfolios[Number(portfolio) - 1] = { ...portfolios[Number(portfolio) - 1], [asset]: Number(units) };
  return portfolios;
}

describe("the library and the command line", () => {
  it("draw the same portfolios, and give them the same outcomes", async () => {
    const request = { seed: 7, portfolios: 300, constraints: { ...constraints, volatility: { timesMinimum: 1.3 } } };
    const period = { from: "2023-06-30", to: "2024-10-31" };
    const run = await runJob({ study: "static", data, ...request, ...period, export: ["portfolios", "outcomes"] });
    const { portfolios } = await samplePortfolios(example, { ...request, date: period.from });
    expect(portfolios).toEqual(portfoliosOf(run.table("portfolios.csv")));
    const { outcomes } = await valuePortfolios(example, portfolios, period);
    for (const metric of ["return", "volatility", "utility", "maxDrawdown"] as const) {
      expect(outcomes.map((outcome) => outcome[metric])).toEqual(
        run.table("outcomes.csv").map((row) => expect.closeTo(Number(row[metric]), 9)),
      );
    }
  });

  it("find the same optimum", async () => {
    const request = { constraints, alpha: { column: "alpha" }, objective: { utility: "meanVariance" as const } };
    const run = await runJob({ study: "optimize", data, portfolios: 0, ...request });
    const { portfolio, utility, bound } = await optimizePortfolio(example, request);
    expect([portfolio]).toEqual(portfoliosOf(run.table("portfolios.csv")));
    expect(run.summary().optimum.base).toMatchObject({ utility, bound });
  });

  it("write the same tables, from arrays in any order as from files", async () => {
    const [header, ...rows] = readFileSync(data.prices, "utf8")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const market = built.createMarket({
      dates: rows.map(([date]) => date),
      assets: header.slice(1).reverse(),
      prices: rows.map((row) => row.slice(1).map(Number).reverse()),
    });
    const job = {
      study: "static" as const,
      from: "latest - 60d",
      portfolios: 100,
      constraints,
      funds: { ours: { return: 0 } },
    };
    const seen: built.Progress[] = [];
    const { out } = await built.runJob(job, {
      market,
      out: tempFolder(),
      threads: 1,
      onProgress: (progress) => seen.push(progress),
    });
    expect(readTables(out)).toEqual((await runJob({ ...job, data })).tables());
    expect(seen.at(-1)).toMatchObject({ portfolios: 100, totalPortfolios: 100 });
  });
});

describe("valuing", () => {
  it("keeps a last price over a gap, and takes a haircut where prices end", async () => {
    const { dates, outcomes, warnings } = await valuePortfolios(tiny, [{ A: 2, B: 1 }, { C: 10 }], {
      from: "2024-01-02",
      delistingHaircut: "50%",
    });
    expect(dates).toEqual(ARRAYS.dates);
    expect(outcomes.map(({ nav }) => [...nav])).toEqual([
      [40, 44, 43],
      [50, 40, 20],
    ]);
    expect(outcomes[1]).toMatchObject({ return: -0.6, maxDrawdown: 0.6, ruined: false });
    expect(warnings).toContainEqual({ code: "held-asset-ends", message: expect.stringContaining("C (2024-01-03)") });
  });
});

describe("checking", () => {
  it("names each breach, with columns joined by name and no money limit needed", async () => {
    const request = {
      date: "2024-01-02",
      constraints: { maxWeight: { A: 0.5 }, linear: [{ by: "beta", bounds: 1.6 }] },
    };
    const { breaches } = await checkPortfolios(tiny, [{ A: 2, B: 1 }, { A: 6, B: 1 }, { B: 1 }], request);
    expect(breaches).toMatchObject([
      [],
      [{ key: "maxWeight", asset: "A", value: 0.75, high: 0.5 }],
      [{ key: "linear", value: 2 }],
    ]);
  });
});

describe("aborting", () => {
  it("stops a sample between chunks", async () => {
    const sampling = samplePortfolios(example, { constraints, portfolios: 1e8 }, { signal: AbortSignal.timeout(100) });
    await expect(sampling).rejects.toMatchObject({ name: "TimeoutError" });
  });

  it("stops a job, with the signal's reason and no results", async () => {
    const [controller, out] = [new AbortController(), tempFolder()];
    const job = { study: "static" as const, data, from: "latest - 60d", portfolios: 1e7, constraints };
    const running = built.runJob(job, {
      out,
      threads: 1,
      signal: controller.signal,
      onProgress: () => controller.abort("enough"),
    });
    await expect(running).rejects.toBe("enough");
    expect(readTables(out)).toEqual({});
  });
});

describe("bad input", () => {
  const from = { from: "2024-01-02" };
  it.each<[string, () => unknown, RegExp]>([
    [
      "dates out of order",
      () => createMarket({ ...ARRAYS, dates: ARRAYS.dates.toReversed() }),
      /dates\[1\] .* not after/,
    ],
    ["a date that is none", () => createMarket({ ...ARRAYS, dates: ["2024-01-02", "2024-02-30", "x"] }), /dates\[1\]/],
    ["an asset twice", () => createMarket({ ...ARRAYS, assets: ["A", "B", "A"] }), /"A" twice/],
    [
      "a short row",
      () => createMarket({ ...ARRAYS, prices: ARRAYS.prices.with(1, [1]) }),
      /2024-01-03 has 1 entries, not 3/,
    ],
    [
      "a price of zero",
      () => createMarket({ ...ARRAYS, prices: ARRAYS.prices.with(1, [1, 0, 1]) }),
      /A on 2024-01-03 is 0/,
    ],
    ["a mixed column", () => createMarket({ ...ARRAYS, columns: { beta: [1, "2", 3] } }), /column beta/],
    ["a copy of a market", () => samplePortfolios({ ...tiny }, {}), /not a market/],
    ["a key that only a job has", () => samplePortfolios(tiny, { variants: {} } as object), /variants: Unknown key/],
    ["an unknown asset", () => valuePortfolios(tiny, [{ A: 1 }, { a: 1 }], from), /portfolios\[1\].*Did you mean "A"/],
    ["units that are no number", () => valuePortfolios(tiny, [{ A: Number.NaN }], from), /units of A/],
    ["no portfolios", () => checkPortfolios(tiny, [], {}), /one or more/],
  ])("is refused: %s", async (_, call, message) => {
    const error = await Promise.resolve()
      .then(call)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it("warns of a misspelt option, and goes on without it", async () => {
    const market = await readMarket(data.prices, { asset: data.assets } as object);
    const run = await built.runJob({ study: "sample", data, constraints }, {
      out: tempFolder({}),
      thread: 1,
    } as object);
    const warning = (key: string) => ({ code: "unknown-option", message: expect.stringContaining(`mean "${key}"`) });
    expect(market.warnings).toContainEqual(warning("assets"));
    expect(run.warnings).toContainEqual(warning("threads"));
  });

  it("takes a full stop for the decimal point", async () => {
    const folder = tempFolder({ "prices.csv": "date;A\n2024-01-02;1.234\n2024-01-03;1.250\n" });
    const market = await readMarket(`${folder}/prices.csv`, { decimal: "." as never });
    expect([...market.prices]).toEqual([1.234, 1.25]);
  });
});
