/** What a reader should be told about signals and about how paths fared with their mandate. */

import type { Warning } from "../../errors.js";
import type { Signal } from "../../job/job.js";
import { lastPricedDay } from "../../measure/marks.js";
import * as format from "../../report/format.js";
import type { Conduct } from "../../trade/path.js";
import { listed } from "../../words.js";
import type { Note } from "../shared/funds.js";
import type { Context } from "../study.js";
import type { Course } from "./course.js";
import type { TradingJob } from "./job.js";
import type { ConductRow } from "./results.js";

/** Below this share of the turnover asked for, paths are not like the fund. */
const LEAST_TURNOVER = 0.9;
/** A strategy stops when no trade is worth making, so it may fall further short. */
const LEAST_OWN_TURNOVER = 0.7;
const MOST_MENDING = 0.75;
const MOST_DAYS_IN_BREACH = 0.5;

const HISTORY_NEEDED = { macd: "34 prices", momentum: "251 prices", matrix: "a value" };

/** The assets that paths gave up on, each with the date of its last price. */
export function endedNotes({ market }: Context, { ended }: Pick<Conduct, "ended">): Note[] {
  return [...ended]
    .sort(([a], [b]) => a - b)
    .map(([asset, day]) => ({
      topic: "ended",
      name: market.assets[asset],
      detail: market.dates[lastPricedDay(market, asset, day)],
    }));
}

export function signalWarnings(course: Course, signal: Signal): Warning[] {
  const { context, sessions, job } = course;
  const { dates, assets } = context.market;
  const views = course.viewsOf(signal);
  const trading = sessions.filter(({ trades }) => trades);
  const blind = trading.filter(({ index }) => !views[index]?.covered.includes(1));
  const warnings: Warning[] = [];
  if (blind.length > 0) {
    warnings.push({
      code: "no-signal",
      message:
        `The ${signal.kind === "matrix" ? "" : `${signal.kind} `}signal says nothing for ${blind.length} of the ` +
        `${trading.length} trades, up to that of ${dates[blind[blind.length - 1].day]}, and counts as 0 there. It needs ` +
        `${HISTORY_NEEDED[signal.kind]} for an asset first: start later, or supply earlier data.`,
    });
  }
  if (signal.kind !== "matrix") return warnings;
  const isCarried = (day: number, covered: Uint8Array | undefined): boolean =>
    covered?.some((has, asset) => has === 1 && Number.isNaN(signal.values[day * assets.length + asset])) ?? false;
  const stale = trading.filter(({ index, day }) => isCarried(day - job.trading.lag, views[index]?.covered));
  if (stale.length > 0) {
    warnings.push({
      code: "signal-carried",
      message:
        `For ${stale.length} of the ${trading.length} trades, from that of ${dates[stale[0].day]} on, the signal lacks ` +
        "the day's value for some assets, and their last one stands. Write 0 where an asset should have no view.",
    });
  }
  return warnings;
}

/** Where paths did not trade as the job says that they do. */
export function conductWarnings(row: ConductRow, { trading, terms, methods }: TradingJob): Warning[] {
  const { trader, isRandom, followsSignal, turnover, allowedTurnover, mending, daysInBreach, breaches } = row;
  const who = isRandom ? `The ${trader} paths` : `The runs of ${format.quoted(trader)}`;
  const warnings: Warning[] = [];
  if (!followsSignal && turnover < LEAST_TURNOVER * allowedTurnover) {
    const isFractional = terms.existing?.some((units) => !Number.isInteger(units));
    const units = isFractional ? "fractions of units, which can never be sold, " : "";
    warnings.push({
      code: "turnover-short",
      message:
        `${who} reached a turnover of ${format.percent(turnover, 0)} a year, not ${format.percent(allowedTurnover, 0)}, ` +
        `so they lie closer together than such a fund's would. Least sizes, dear units, ${units}limits on each trade ` +
        "or a mandate with little room can all do that. Raising trading.every makes each trade larger.",
    });
  }
  const isUnlike = allowedTurnover > trading.turnover || turnover < LEAST_OWN_TURNOVER * trading.turnover;
  if (!isRandom && isUnlike && (methods[0] === "persistent" || methods[0] === "daily")) {
    warnings.push({
      code: "unlike-turnover",
      message:
        `${who} had a turnover of ${format.percent(turnover, 0)} a year, where the ${methods[0]} paths have ` +
        `${format.percent(trading.turnover, 0)}. For a fair verdict, set trading.turnover to match.`,
    });
  }
  if (mending > MOST_MENDING) {
    warnings.push({
      code: "mostly-mending",
      message:
        `${who} spent ${format.share(mending)} of their turnover on mending limits that prices had broken, which ` +
        "leaves little to choose. If the fund lets those limits drift, widen them to match.",
    });
  }
  if (daysInBreach > MOST_DAYS_IN_BREACH) {
    const keys = breaches.slice(0, 3).map(({ key, days }) => `${key} on ${format.share(days)}`);
    warnings.push({
      code: "often-in-breach",
      message:
        `${who} ended ${format.share(daysInBreach)} of their trading days in breach (${listed(keys)}): the day's ` +
        "turnover did not reach, or no trade could mend one limit without harming another.",
    });
  }
  return warnings;
}
