import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { ShadowJob } from "../../src/job/job.js";
import { emptyMarket } from "../../src/market/market.js";
import { Rng } from "../../src/math/random.js";
import { Course } from "../../src/studies/paths/course.js";
import { assets, average, dates } from "../studies/support.js";
import { plant, RULES } from "../support/planted.js";
import { LONG, MANDATES } from "./mandates.js";
import { courseOf, FROM, replay, runMethod, strategyJob, worstHarm } from "./support.js";

/** What costs and whole units can do to a total or a weight: two dear units in ten million, or so. */
const ROUNDING = 1e-4;
/** The keys that prices cannot break, and so a path never may. */
const NEVER_BROKEN = ["wholeUnits", "universe", "longOnly", "tradable", "lowerTrade", "upperTrade", "minTrade", "cost"];

function expectSound(run: Awaited<ReturnType<typeof runMethod>>, k: number) {
  const days = replay(run, k);
  const pace = run.course.paceOf(undefined);
  for (const { session, nav, cash, traded, after, fills } of days) {
    expect(run.journals[k].nav[session.index] / nav).toBeCloseTo(1, 12);
    expect(cash).toBeGreaterThan(-1e-6);
    expect(traded).toBeLessThanOrEqual(session.trades ? pace * (1 + 1e-12) : 0);
    expect(after.filter(({ key }) => NEVER_BROKEN.includes(key))).toEqual([]);
    expect(fills.every(({ price }) => price > 0)).toBe(true);
  }
  const { harm, label } = worstHarm(days);
  expect(harm, label).toBeLessThan(ROUNDING);
  return days.filter(({ session }) => session.trades);
}

/** A path whose trades are written down is stepped a day at a time, and one whose trades are not may coast. */
async function expectCoastingAlike(course: Awaited<ReturnType<typeof courseOf>>) {
  const run = async (keepsAll: boolean) => {
    const { journals, conduct } = await runMethod(course, "persistent", 5, { totals: keepsAll, fills: keepsAll });
    return { conduct, histories: journals.map(({ nav, traded }) => [nav.slice(), traded.slice()]) };
  };
  const stepped = await run(true);
  expect(stepped.conduct.traded).toBeGreaterThan(0);
  expect(await run(false)).toEqual(stepped);
}

describe.each(Object.entries(MANDATES))("under %s", (_, job) => {
  test("paths keep their books, use their turnover, and make no limit worse", async () => {
    const course = await courseOf(strategyJob(50, { ...job, starts: 1 }));
    for (const method of ["persistent", "daily", "permuted"] as const) {
      const run = await runMethod(course, method);
      const days = expectSound(run, 0);
      const used = average(days.map(({ traded }) => traded)) / run.course.paceOf(undefined);
      if (method !== "permuted") expect(used, method).toBeGreaterThan(0.9);
      // The count of days in breach is the checker's, but for misses of the money band by less than a unit or two.
      const [sure, possible] = [2e-5, 0].map((least) =>
        days.filter(({ after }) => after.some((b) => b.excess > least)),
      );
      expect(run.conduct.breachDays, method).toBeGreaterThanOrEqual(sure.length);
      expect(run.conduct.breachDays, method).toBeLessThanOrEqual(possible.length);
    }
  });
});

test.each(["caps and names", "every kind of cost", "largest weights", "dollar neutral"])(
  "under %s, a trade every two months uses its turnover and mends every limit",
  async (name) => {
    const job = { ...MANDATES[name], starts: 1, trading: { turnover: 4, every: 42 } };
    const run = await runMethod(await courseOf(strategyJob(210, job)), "persistent");
    const days = expectSound(run, 0);
    expect(average(days.map(({ traded }) => traded)) / run.course.paceOf(undefined)).toBeGreaterThan(0.9);
    expect(days.flatMap(({ after }) => after.filter(({ excess }) => excess > ROUNDING))).toEqual([]);
  },
);

describe("a book that starts outside its mandate", () => {
  const shadow = (constraints: object, existing: object, turnover = 10) => {
    const { from, to } = strategyJob(40, {});
    return courseOf({ study: "shadow", from, to, existing, constraints, trading: { turnover } });
  };
  const spread = Object.fromEntries(assets.slice(0, 25).map((asset, k) => [asset, 2000 + 100 * k]));

  test.each([
    ["names", { longOnly: true, names: 18 }],
    ["names", { longOnly: true, names: [30, 35] }],
    ["maxWeight", { longOnly: true, maxWeight: 0.045 }],
    ["minWeight", { longOnly: true, minWeight: 0.025 }],
    ["linear", { longOnly: true, linear: [{ by: "sector", bounds: 0.2 }] }],
    ["linear", { longOnly: true, linear: [{ by: "sector", style: "count", bounds: 6 }] }],
    ["largestWeights", { longOnly: true, largestWeights: { 3: 0.13 } }],
    ["volatility", { longOnly: true, volatility: { timesMinimum: 1.15 } }],
    ["positions", { longOnly: true, positions: { [assets[60]]: { holding: [3e5, 4e5] } } }],
    ["netValue", { netValue: [0, 1e6] }],
  ])("mends %s first, with all of its turnover: %j", async (key, constraints) => {
    const course = await shadow(constraints, spread);
    expect(course.prepared.warnings[0].warnings.map(({ code }) => code)).toContain("start-in-breach");
    const run = await runMethod(course, "daily");
    const days = expectSound(run, 0);
    expect(days[0].before.map((breach) => breach.key)).toContain(key);
    expect(days.findIndex(({ after }) => after.length === 0)).toBeGreaterThanOrEqual(0);
    expect(days[0].traded / run.course.paceOf(undefined)).toBeGreaterThan(0.95);
  });

  test("makes a forced trade once, over as many days as it takes", async () => {
    const forcedTrade = { [assets[50]]: 4000, [assets[0]]: -1500 };
    const run = await runMethod(await shadow({ longOnly: true, forcedTrade }, spread, 3), "daily");
    const days = replay(run, 0);
    const done = days.findIndex(({ units }) => units[50] >= 4000 && units[0] <= 500);
    expect(done).toBeGreaterThan(0);
    // It is a breach until it is done, and never again.
    expect(run.conduct.breachDays).toBe(done);
  });

  test("lets a position stand within positionTolerance", async () => {
    const loose = await shadow({ longOnly: true }, spread);
    const value = spread[assets[0]] * loose.course.sessions[0].marks[0];
    const breachDays = async (positionTolerance: number) => {
      const positions = { [assets[0]]: { holding: [0, value / 2], trade: [0, 0] } };
      const course = await shadow({ longOnly: true, positions, positionTolerance }, spread);
      return (await runMethod(course, "persistent")).conduct.breachDays;
    };
    expect(await breachDays(value / 10)).toBe(40);
    expect(await breachDays(value)).toBe(0);
  });

  test("trades whole units from fractional holdings", async () => {
    const existing = Object.fromEntries(Object.entries(spread).map(([asset, units]) => [asset, units + 0.25]));
    for (const more of [{}, { trades: 20 }]) {
      const run = await runMethod(await shadow({ longOnly: true, maxWeight: 0.2, ...more }, existing), "persistent");
      const { units } = expectSound(run, 0).at(-1) ?? {};
      expect(units?.filter((held) => held === 0.25).length).toBeGreaterThan(0);
    }
  });
});

const REAL = process.env.DARTFOLIO_TEST_DATA;

describe.skipIf(!REAL)("on 500 real stocks, with listings, delistings and holes", () => {
  const SECTORS = { linear: [{ by: "sector", side: "gross", bounds: 0.25 }] };

  test.each([
    ["long-only", { ...LONG, names: 300, maxWeight: 0.01 }],
    ["long-short", { grossValue: 1e7, netValue: 0, allowance: 0.99, names: 150, maxWeight: 0.02, ...SECTORS }],
  ])("%s paths are sound", async (_, constraints) => {
    const data = { prices: join(REAL ?? "", "us-500.csv"), assets: join(REAL ?? "", "assets.csv") };
    const job = strategyJob(0, { data, from: "2008-11-28", to: "2009-02-27", starts: 1, constraints, costs: 0.001 });
    const course = await courseOf(job);
    await expectCoastingAlike(course);
    const run = await runMethod(course, "persistent");
    expectSound(run, 0);
    expect(run.course.sessions.some(({ ended }) => ended.length > 0)).toBe(true);
    expect(run.course.job.from).toBeGreaterThan(FROM);
  });
});

test("the sweep and the search make the same trades, but for rounding", async () => {
  // A cost per unit is beyond a sweep, even one of nothing.
  const [swept, searched] = await Promise.all(
    [[], [{ per: "unit", rate: 0 }]].map(async (more) => {
      const costs = [{ per: "value", rate: 0.001 }, ...more];
      const run = await runMethod(await courseOf(strategyJob(15, { constraints: LONG, costs, starts: 1 })), "permuted");
      const { units, session, nav } = replay(run, 0)[14];
      return { weights: units.map((held, i) => (held * session.marks[i]) / nav), traded: run.conduct.traded };
    }),
  );
  const apart = swept.weights.reduce((total, weight, i) => total + Math.abs(weight - searched.weights[i]), 0);
  expect(apart).toBeLessThan(0.03 * swept.traded);
});

describe("coasting changes no bit of a path", () => {
  const existing = Object.fromEntries(assets.slice(0, 25).map((asset, k) => [asset, 2000 + 100 * k]));
  const few = Object.fromEntries(assets.slice(0, 25).map((asset) => [asset, 30.5]));
  const plain = { longOnly: true, names: 30, maxWeight: 0.08 };

  test.each([
    ["with costs", { costs: 0.002 }],
    ["with too many names, and caps to mend", { constraints: { ...plain, names: 18, maxWeight: 0.06 } }],
    ["with more holdings than an integer has bits", { constraints: { longOnly: true, maxWeight: 0.02 } }],
    ["in a wide money band", { constraints: { ...plain, grossValue: [1e5, 1e8] }, cash: 1e5 }],
    ["under a cap on each trade", { constraints: { ...plain, turnover: 1e4 } }],
    ["too small for their money band", { existing: few }],
    ["that trade weekly, and run out of preferences", { trading: { turnover: 20, every: 5 } }],
  ])("%s", async (_, more) => {
    const { from, to, trading } = strategyJob(300, {});
    await expectCoastingAlike(
      await courseOf({ study: "shadow", from, to, trading, existing, constraints: plain, ...more }),
    );
  });
});

test("any mandate that is built around a known book can be traded under", async () => {
  const { job: plain } = (await courseOf(strategyJob(1, { constraints: LONG, starts: 1 }))).course.context;
  const planting = fc.record({
    seed: fc.nat(1e6),
    rules: fc.subarray(Object.keys(RULES), { minLength: 1, maxLength: 4 }),
    longOnly: fc.boolean(),
    fromCash: fc.constant(false),
  });
  const property = fc.asyncProperty(planting, fc.constantFrom(3, 40), async (planted, turnover) => {
    const { setting, constraints, units } = plant(planted);
    const rng = new Rng([planted.seed]);
    const market = emptyMarket(dates.slice(0, 13), setting.assets);
    market.prices.set(setting.prices);
    for (let at = units.length; at < market.prices.length; at++) {
      market.prices[at] = market.prices[at - units.length] * Math.exp(0.015 * rng.normal());
    }
    const { risk, date: _, assets: __, prices: ___, ...terms } = setting;
    const job = {
      ...plain,
      ...{ study: "shadow", known: "all", from: 0, to: [12], terms: { ...terms, existing: units } },
      trading: { turnover, every: 1, lag: 1, halfLife: Infinity, refit: 21 },
      risks: [{ name: "given", kind: "given", model: risk() }],
      variants: [{ name: "base", constraints, streamKey: "" }],
    } as ShadowJob;
    const course = Course.of({ market, job }, job.variants[0]);
    expectSound(await runMethod({ course, prepared: { caps: [] } as never }, "persistent"), 0);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
