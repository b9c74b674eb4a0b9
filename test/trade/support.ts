// Runs paths in this process, and replays their trades against the plain checker.
import { loadJobObject } from "../../src/job/load.js";
import { Checker } from "../../src/mandate/checker.js";
import { compileMandate } from "../../src/mandate/compile.js";
import { assetCost } from "../../src/mandate/costs.js";
import { withVolatilityLimits } from "../../src/mandate/families/risk.js";
import type { Market } from "../../src/market/market.js";
import { unpackPortfolio } from "../../src/market/portfolios.js";
import { Course } from "../../src/studies/paths/course.js";
import { prepare } from "../../src/studies/paths/prepare.js";
import { settingOn } from "../../src/studies/shared/setting.js";
import { DATA, dates } from "../studies/support.js";

export const FROM = 260;

export async function courseOf(job: object, market?: Market) {
  const data = market ? undefined : DATA;
  const { job: resolved, market: read } = await loadJobObject({ data, ...job }, { market });
  const context = { job: resolved, market: read };
  const prepared = await prepare({ variant: "base" }, context);
  if (prepared.unmet) throw new Error(prepared.unmet.message);
  return { course: Course.of(context, resolved.variants[0]), prepared };
}

/** A strategy study of `days` days at 300% turnover, unless `job` says otherwise. */
export const strategyJob = (days: number, job: object) => ({
  study: "strategy",
  from: dates[FROM],
  to: dates[FROM + days],
  starts: 2,
  trading: { turnover: 3 },
  strategy: { signal: "macd" },
  ...job,
});

/** One path from each start, or `runs` paths from `existing`. */
export async function runMethod(
  { course, prepared }: Awaited<ReturnType<typeof courseOf>>,
  method: "persistent" | "daily" | "permuted",
  runs = 1,
  keeps = { totals: true, fills: true },
) {
  const size = course.context.market.assets.length;
  const drawn = prepared.starts?.portfolios;
  const starts = Array.from({ length: drawn?.count ?? runs }, (_, k) =>
    drawn ? unpackPortfolio(drawn, k, size) : (course.job.terms.existing as Float64Array),
  );
  const finish = course.run({
    starts,
    traderOf: (k) => course.randomTrader(method, k),
    strategy: method === "permuted" ? course.shuffledStrategy() : undefined,
    caps: prepared.caps,
    keeps,
  });
  return { ...finish, starts, course, caps: prepared.caps };
}

type Run = Awaited<ReturnType<typeof runMethod>>;

/** Path `k` day by day, with its books kept afresh from its trades. */
export function replay({ course, starts, journals, caps }: Run, k: number) {
  const { context, job, sessions } = course;
  const { costs } = job.terms;
  const { forcedTrade: _, ...constraints } = course.constraints;
  let units = starts[k].slice();
  const sum = (marks: Float64Array, f: (value: number) => number) =>
    units.reduce((total, held, i) => total + (held === 0 ? 0 : f(held * marks[i])), 0);
  let cash = job.cash ?? sum(sessions[0].marks, (value) => Math.abs(value) - value);
  const firstNav = cash + sum(sessions[0].marks, Number);
  let refit = sessions[0];
  return sessions.slice(1).map((session) => {
    const { day, marks } = session;
    if (session.refits) refit = session;
    for (const { asset, proceeds } of session.ended) {
      cash += units[asset] * proceeds;
      units[asset] = 0;
    }
    const before = units;
    // Money limits grow with NAV, which is the same as prices shrinking with it.
    const breaches = () => {
      const scale = (cash + sum(marks, Number)) / firstNav;
      const setting = { ...settingOn(context, refit.day, refit.marks), prices: marks.map((p) => p / scale) };
      const limits = caps.findLast((entry) => entry.day <= day)?.limits ?? [];
      const mandate = compileMandate(withVolatilityLimits(constraints, limits), { ...setting, existing: before });
      return new Checker(mandate).breaches(units).map(({ key, label, value, low, high }) => {
        const excess = Math.max(low - value, value - high);
        const inMoney = mandate.limits.some((limit) => limit.label === label && limit.unit === "money");
        return { key, label, excess: inMoney || key === "positions" ? excess / firstNav : excess };
      });
    };
    const gross = sum(marks, Math.abs);
    const breachesBefore = breaches();
    const fills = journals[k].fills?.filter((fill) => fill.day === day) ?? [];
    units = before.slice();
    let traded = 0;
    for (const { asset, units: trade } of fills) {
      const price = context.market.prices[day * marks.length + asset];
      cash -= trade * price + assetCost(costs, asset, price, units[asset], units[asset] + trade);
      traded += Math.abs(trade) * price;
      units[asset] += trade;
    }
    const nav = cash + sum(marks, Number);
    return { session, fills, units, cash, nav, traded: traded / gross, before: breachesBefore, after: breaches() };
  });
}

/** The most by which any trade made a limit worse, and the limit's label. Money is a share of NAV. */
export function worstHarm(days: ReturnType<typeof replay>) {
  const harms = days.flatMap(({ before, after, session }) =>
    after.map(({ label, excess }) => ({
      label: `${label} on day ${session.index}`,
      harm: excess - (before.find((breach) => breach.label === label)?.excess ?? 0),
    })),
  );
  return harms.reduce((worst, one) => (one.harm > worst.harm ? one : worst), { label: "nothing", harm: 0 });
}
