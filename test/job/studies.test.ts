import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { StrategyJob } from "../../src/job/job.js";
import { loadJobObject } from "../../src/job/load.js";
import type { Market } from "../../src/market/market.js";
import { unpackPortfolio } from "../../src/market/portfolios.js";
import { tempFolder } from "../support/cli.js";
import {
  csv,
  DATES,
  load,
  numbers,
  onlyMistake,
  pricesCsv,
  ROLLING,
  SHADOW,
  SHORT_RISK,
  STATIC,
  STRATEGY,
} from "./fixtures.js";

const OPTIMIZE = { study: "optimize", objective: { utility: "minVariance" }, ...SHORT_RISK };
const RISK_MODEL = { ...ROLLING, study: "risk-model", ...SHORT_RISK };
const FUND = { funds: { ours: { return: 0.1 } } };
const matrixOf = (job: unknown) => ((job as StrategyJob).strategy.signal as { values: Float64Array }).values;

const HELD_FUND = { funds: { ours: { holdings: { AAA: 1 } } } };
const TRADED_FUND = { funds: { ours: { strategy: STRATEGY.strategy } } };

describe("each study", () => {
  it.each([
    [{}, { seed: 1, portfolios: 1000, methods: ["static"], exports: { portfolios: { layout: "long" } } }],
    [
      { ...OPTIMIZE, existing: { AAA: 1 } },
      { effort: 1, exports: { portfolios: {}, trades: {} } },
    ],
    [
      { ...STATIC, export: { portfolios: { layout: "wide" }, outcomes: null } },
      { exports: { portfolios: { layout: "wide", measure: "units" }, outcomes: {} } },
    ],
    [ROLLING, { to: 134, terms: { riskAversion: 2 } }],
    [RISK_MODEL, { riskStated: true }],
    [
      SHADOW,
      {
        known: "all",
        methods: ["persistent", "daily"],
        trading: { turnover: 2, every: 1, lag: 1, halfLife: Infinity, refit: 21 },
      },
    ],
    [
      { ...STRATEGY, trading: { turnover: 9 } },
      {
        starts: 20,
        methods: ["permuted", "daily"],
        trading: { turnover: 2 },
        strategy: { objective: { utility: "maxReturn" } },
      },
    ],
  ])("%j has its defaults, is plain data, and runs again as resolved", async (stated, defaults) => {
    const { job, resolved } = await load(stated);
    expect(job).toMatchObject(defaults);
    expect(structuredClone(job)).toEqual(job);
    expect((await load(resolved)).job).toEqual(job);
  });

  it.each([{}, STATIC, ROLLING, SHADOW, STRATEGY])(
    "%j takes alpha, costs, an objective and benchmarks",
    async (study) => {
      const { job } = await load({
        ...study,
        alpha: 0.1,
        costs: 0.01,
        objective: { utility: "maxReturn" },
        benchmarks: { a: { weights: 1 } },
      });
      expect(job.terms.objective?.utility).toBe("maxReturn");
    },
  );

  it.each([
    [{ study: undefined }, /^study: This is missing/],
    [{ study: "roling" }, /Did you mean "rolling"/],
    [{ data: undefined }, /^data\.prices: This is missing/],
    [{ study: "optimize" }, /^objective: The optimize study needs this/],
    [{ ...STATIC, date: "latest" }, /^date: .*Use from and to/],
    [FUND, /^funds: .*gives no verdict/],
    [{ portfolios: 0 }, /at least 1/],
    [{ portfolios: "1e30" }, /to 1,000,000,000/],

    [{ ...OPTIMIZE, export: ["valuations"] }, /has no valuations/],
    [{ ...STATIC, export: { outcomes: { layout: "wide" } } }, /^export\.outcomes\.layout: Unknown key\. This takes no/],
    [{ ...STATIC, methods: ["daily"] }, /do not trade/],
    [{ ...STATIC, trading: { turnover: 1 } }, /only a \{ strategy \} fund trades/],
    [{ ...STATIC, ...FUND, to: ["2024-03-01", "latest"] }, /several dates/],
    [{ ...STATIC, funds: { a: { strategy: STRATEGY.strategy } } }, /traded from existing/],
    [{ ...STATIC, ...TRADED_FUND, existing: { AAA: 1 }, cashFlow: 5 }, /cannot take a cashFlow/],
    [{ ...STATIC, ...HELD_FUND, expect: [{ metric: "turnover", value: [0, 1] }] }, /static do not trade/],
    [{ ...SHADOW, ...HELD_FUND, expect: [{ subject: "ours", metric: "turnover", value: [0, 1] }] }, /are not known/],
    [{ ...STRATEGY, expect: [{ metric: "predictedVolatility", value: [0, 1] }] }, /Add risk/],
    [{ ...STRATEGY, constraints: { turnover: 9 } }, /unbounded: on a path, turnover/],
    [{ ...ROLLING, ...FUND }, /belongs to one period/],
    [{ ...SHADOW, trading: { every: 5 } }, /^trading\.turnover: This is missing/],
    [{ ...SHADOW, methods: ["permuted"] }, /Add strategy/],
    [{ ...SHADOW, portfolios: "p.csv" }, /makes its own/],
    [{ ...STRATEGY, strategy: { signal: "macd" } }, /how much this strategy trades/],
    [{ ...STRATEGY, expect: [{ subject: 21, pValue: [0, 0.05] }] }, /1 to 20/],
    [{ ...STATIC, expect: [{ percentile: [50, null] }] }, /no funds/],
    [{ ...STATIC, ...FUND, expect: [{ subject: "our", percentile: [50, null] }] }, /Did you mean "ours"/],
    [{ ...STATIC, ...FUND, expect: [{ subject: "ours" }] }, /tests nothing/],
    [{ ...STATIC, ...FUND, expect: [{ subject: "ours", metric: "volatility", value: [0, 1] }] }, /Only the return/],
    [{ ...STATIC, ...FUND, expect: [{ end: "2024-03-01", value: [0, 1] }] }, /No period .* ends on 2024-03-01/],
  ])("refuses %j", async (job, message) => {
    expect(await onlyMistake(job)).toMatch(message);
  });

  it.each([
    ["soft", { ...SHADOW, constraints: { names: 2, soft: { names: 1 } } }],
    ["objective", { ...STRATEGY, alpha: 0.1, objective: { utility: "maxReturn" } }],
    ["positionTolerance", { constraints: { positionTolerance: 5 } }],
    ["trading.halfLife", { ...STRATEGY, trading: { halfLife: 20 } }],
    [
      "objective.over",
      {
        study: "optimize",
        alpha: 0.1,
        objective: { utility: "maxReturn", over: [{ weight: 2 }, {}], combine: "worst" },
      },
    ],
    ["trading.lag", { ...SHADOW, trading: { turnover: 2, lag: 0 } }],
  ])("warns of %s where it does nothing", async (key, stated) => {
    const { job, warnings } = await load(stated);
    const idle = warnings.filter(({ code }) => code === "idle-key");
    expect(idle.map(({ message }) => message.split(":")[0])).toEqual([key]);
    expect(job.variants[0].constraints.soft).toBeUndefined();
  });

  it.each([
    [0, { grossValue: 100, netValue: 0 }, true],
    [-100, { longOnly: true, grossValue: 100 }, true],
    [10, { longValue: [50, 100], shortValue: 60 }, true],
    [0, { longValue: 120, shortValue: 20 }, false],
    [0, { longOnly: true, grossValue: [0, 100] }, false],
  ])("with %d of cash under %j, warns of a start with no NAV: %s", async (cash, constraints, warns) => {
    const { warnings } = await load({ ...STATIC, cash, constraints });
    expect(warnings.some(({ code }) => code === "no-nav")).toBe(warns);
  });

  it("lists the files that it read, with their SHA-256", async () => {
    const { inputs } = await load({});
    expect(inputs.map(({ path }) => path)).toEqual(["job.yaml", "prices.csv", "assets.csv"]);
    expect(inputs[1].sha256).toBe(createHash("sha256").update(pricesCsv()).digest("hex"));
  });

  it.skipIf(process.platform === "win32")("reads a pipe once, and gives it no hash", async () => {
    const pipe = join(tempFolder({}), "prices");
    execFileSync("mkfifo", [pipe]);
    const [{ market, inputs }] = await Promise.all([load({ data: { prices: pipe } }), writeFile(pipe, pricesCsv())]);
    expect([market.dates, inputs.map(({ path }) => path)]).toEqual([DATES, ["job.yaml"]]);
  });

  it("says that a column is empty, where numbers are wanted of it", async () => {
    const files = { "assets.csv": "asset,sector,forecast\nAAA,Oil,\nBBB,Gas,\nCCC,Oil,\nTRUE,Gas,\n" };
    expect(await onlyMistake({ alpha: { column: "forecast" } }, files)).toMatch(/"forecast" is empty for every asset/);
  });

  it("holds an expect rule against the headline method unless told otherwise", async () => {
    const { job } = await load({ ...SHADOW, ...FUND, expect: [{ end: "latest", percentile: [50, null] }] });
    expect(job.expect).toEqual([
      { metric: "return", method: "persistent", end: "2024-07-05", percentile: { low: 50, high: Infinity } },
    ]);
  });
});

describe("series", () => {
  it("put a fund's weekend value on the close before, unless that has its own", async () => {
    const values = csv([
      ["date", "value"],
      ["2024-03-01", 1],
      ["2024-03-02", 2],
      ["2024-03-31", 3],
      ["2024-07-31", 4],
    ]);
    const { job } = await load({ ...STATIC, funds: { ours: { values: "fund.csv" } } }, { "fund.csv": values });
    const found = [...(job.funds[0] as { values: Float64Array }).values.entries()].filter(([, value]) => value > 0);
    expect(found.map(([day, value]) => [DATES[day], value])).toEqual([
      ["2024-03-01", 1],
      ["2024-03-29", 3],
    ]);
  });

  it("put a weekend signal on the close after, joined by name", async () => {
    const files = { "signal.csv": "date,BBB,AAA\n2024-01-05,0,-0.1\n2024-01-06,0.3,0.4\n" };
    const { job, warnings } = await load(
      { ...STRATEGY, strategy: { signal: { file: "signal.csv" }, turnover: 1 } },
      files,
    );
    const none = Number.NaN;
    expect(matrixOf(job).slice(4 * 4, 6 * 4)).toEqual(numbers(-0.1, 0, none, none, 0.4, 0.3, none, none));
    expect(warnings.map(({ code }) => code)).toContain("signal-missing-assets");
  });

  it("show a signal function no later price", async () => {
    const { market } = await load({});
    const signal = ({ dates, prices }: Market) => {
      expect(new Float64Array(prices.buffer).subarray(4 * dates.length).every(Number.isNaN)).toBe(true);
      return { TRUE: prices[prices.length - 1] };
    };
    const { job } = await loadJobObject({ ...STRATEGY, strategy: { signal, turnover: 1 } }, { market });
    for (const day of [22, 134]) expect(matrixOf(job)[4 * day + 3]).toBe(market.prices[4 * day + 3]);
    const short = { ...STRATEGY, strategy: { signal: () => [1], turnover: 1 } };
    await expect(loadJobObject(short, { market })).rejects.toThrow(/strategy\.signal: .*4 finite numbers/);
  });
});

describe("portfolios from files", () => {
  const table = (...rows: unknown[][]) => csv([["variant", "date", "portfolio", "asset", "units"], ...rows]);
  const givenIn = async (stated: object, files: Record<string, string>) =>
    (await load(stated, files)).job.variants.map(({ name, given = [] }) => [
      name,
      ...given.map(({ day, portfolios }) => [
        day,
        ...Array.from({ length: portfolios.count }, (_, k) => String(unpackPortfolio(portfolios, k, 4))),
      ]),
    ]);
  const files = {
    "a.csv": table(["x", DATES[23], 1, "AAA", 1], ["x", DATES[23], 2, "BBB", 2], ["y", DATES[23], 1, "TRUE", 3]),
    "b.csv": table(["x", DATES[23], 1, "AAA", 4], ["x", DATES[23], 1, "CCC", 5]),
    "dated.csv": table(["x", DATES[23], 1, "AAA", 1], ["x", DATES[63], 1, "AAA", 2]),
  };

  it("are combined, and keep their variants", async () => {
    expect(await givenIn({ ...STATIC, portfolios: ["a.csv", "b.csv"] }, files)).toEqual([
      ["x", [23, "1,0,0,0", "0,2,0,0", "4,0,5,0"]],
      ["y", [23, "0,0,0,3"]],
    ]);
  });

  it("serve the window of their date", async () => {
    expect(await givenIn({ ...ROLLING, to: DATES[90], portfolios: "dated.csv" }, files)).toEqual([
      ["x", [23, "1,0,0,0"], [63, "2,0,0,0"]],
    ]);
    expect(await onlyMistake({ ...ROLLING, portfolios: "dated.csv" }, files)).toContain(
      `no portfolios dated ${DATES[103]}`,
    );
  });

  it("of one date serve on another, with a warning", async () => {
    const { job, warnings } = await load({ portfolios: "b.csv" }, files);
    expect(job.variants[0].given).toMatchObject([{ day: 134, portfolios: { count: 1 } }]);
    expect(warnings.map(({ code }) => code)).toEqual(["portfolios-redated"]);
  });

  it("must cover the job's own variants", async () => {
    expect(await onlyMistake({ ...STATIC, portfolios: "a.csv", variants: { x: {}, z: {} } }, files)).toMatch(
      /variant "z"/,
    );
  });
});
