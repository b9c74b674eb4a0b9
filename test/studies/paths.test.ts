// What the studies of paths say and export. How the paths trade is tested in test/trade.
import { describe, expect, test } from "vitest";
import { loadJobObject } from "../../src/job/load.js";
import { runBatch } from "../../src/studies/paths/batch.js";
import { fanSample, returnsSinceStart } from "../../src/studies/paths/fan.js";
import { runStudy } from "./in-process.js";
import { assets, DATA, dates, LONG, prices, toCsv } from "./support.js";

const FROM = 260;
const job = {
  study: "shadow",
  data: DATA,
  from: dates[FROM],
  to: dates[FROM + 10],
  existing: Object.fromEntries(assets.slice(0, 10).map((asset, i) => [asset, Math.round(4e5 / prices[FROM][i])])),
  constraints: { ...LONG, grossValue: undefined },
  trading: { turnover: 2 },
  portfolios: 5,
};

describe("the shadow report", () => {
  const busy = { signal: "macd", turnover: 4 };
  const reportOn = async (methods: string[], more = {}) =>
    (await runStudy({ ...job, methods, funds: { busy: { strategy: busy } }, ...more })).report;

  test("says that a fund which trades more than the paths is no match for them", async () => {
    const { subtitle, verdict } = await reportOn(["persistent"]);
    expect(subtitle).toMatch(/at a turnover of 200% a year$/);
    expect(verdict).toContain("The paths trade at 200% a year, so they are no fair match for “busy” at 400%.");
  });

  test("gives permuted paths the turnover of the job's strategy", async () => {
    const { subtitle, verdict } = await reportOn(["permuted"], { strategy: busy });
    expect(subtitle).toMatch(/at a turnover of 400% a year$/);
    expect(verdict.join(" ")).not.toContain("no fair match");
  });

  test("gives no turnover to portfolios that are only held", async () => {
    const { subtitle, verdict } = await reportOn(["static"]);
    expect([subtitle, ...verdict].join(" ")).not.toMatch(/turnover|paths trade/);
  });

  test("names a fund that has no verdict", async () => {
    const files = { "old.csv": toCsv([["date", "value"], ...dates.slice(0, FROM).map((date) => [date, 100])]) };
    const { report } = await runStudy({ ...job, funds: { old: { values: "old.csv" } } }, { files });
    expect(report.verdict).toContain("“old” could not be judged over the whole period.");
  });
});

test("a path that is ruined for one day is drawn at −100% from then on", () => {
  // Of 1,000 days a fan draws about every eighth, so not day 3.
  const nav = new Float64Array(1000).fill(100).with(3, -1);
  expect([...returnsSinceStart(nav).subarray(0, 6)]).toEqual([0, 0, 0, -1, -1, -1]);
  expect([...new Set(fanSample([nav]).subarray(1))]).toEqual([-1]);
});

test("runs for which no portfolio was drawn keep their columns in a transposed table", async () => {
  const context = await loadJobObject({ ...job, export: { portfolios: { layout: "transposed" } } });
  const span = { first: 2, count: 3 };
  const withoutPlan = { warnings: [], volatilityLimits: [] };
  const batch = { variant: "base", span, chunk: span, formation: withoutPlan, caps: [], subjects: [[]], total: 5 };
  const { parts, exports } = await runBatch({ ...batch, method: "static" }, context);
  expect(parts).toEqual([]);
  expect(exports.portfolios).toMatchObject(span);
});
