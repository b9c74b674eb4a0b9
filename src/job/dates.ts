import {
  addDays,
  addMonths,
  closeOnOrBefore,
  dateAt,
  daysBetween,
  isIsoDate,
  quarterEnds,
} from "../market/calendar.js";
import type { StudyName, Window } from "./job.js";
import type { Place, Review } from "./mistakes.js";
import type { StatedJob } from "./schema/job.js";
import { DATE_TEXT } from "./schema/values.js";

/** A job's dates as days of the market. A study of one date has it as `from` and as its only `to`. */
export interface Schedule {
  readonly from: number;
  readonly to: readonly number[];
  readonly last: number;
  readonly windows: readonly Window[];
  /** The days on which portfolios are formed. */
  readonly formingDays: readonly number[];
  /** Those, and every day on which a path may trade. */
  readonly buyingDays: readonly number[];
  /** False where a date is at fault. The days are then placeholders, which nothing may be held against. */
  readonly isSound: boolean;
}

/** The close on or before a date, or on a day counted back from one: `d` trading days, or calendar `w`, `m` or `y`. */
export function resolveDate(text: string, dates: readonly string[], place: Place): number | undefined {
  const [, anchor, back = "0", unit = "d"] = DATE_TEXT.exec(text) ?? [];
  const [first, last] = [dates[0], dates[dates.length - 1]];
  const start = anchor === "latest" ? last : anchor;
  if (!isIsoDate(start)) return place.refuse(`The calendar has no ${start}. Write dates as year-month-day.`);
  const count = Number(back);
  const date = unit === "d" ? start : calendarBack(start, count, unit);
  const day = closeOnOrBefore(dates, date) - (unit === "d" ? count : 0);
  if (day >= 0 && date <= last) return day;
  return place.refuse(`${text} is outside the prices, which run from ${first} to ${last}. Choose a date within them.`);
}

export function resolveSchedule(
  stated: StatedJob,
  study: StudyName | undefined,
  dates: readonly string[],
  review: Review,
): Schedule {
  const schedule =
    stated.from === undefined ? onOneDate(stated, dates, review) : overTime(stated.from, stated, dates, review);
  const isFaulty = ["date", "from", "to", "window"].some((key) => review.isFaulty(key));
  if (schedule === undefined || isFaulty) return { ...onDay(dates.length - 1), buyingDays: [], isSound: false };
  const isTrading =
    study === "shadow" || study === "strategy" || Object.values(stated.funds ?? {}).some((fund) => fund.strategy);
  const everyDay = Array.from({ length: schedule.last - schedule.from + 1 }, (_, k) => schedule.from + k);
  return isTrading ? { ...schedule, buyingDays: everyDay } : schedule;
}

/** Refuses prices whose last date is over `maxAge` calendar days before `now`, by the date in UTC. */
export function requireFresh(dates: readonly string[], maxAge: number, now: Date, place: Place): void {
  const last = dates[dates.length - 1];
  const age = daysBetween(last, dateAt(now.getTime()));
  if (age > maxAge) {
    place.refuse(
      `The last prices are of ${last}, ${age} days old, and the limit is ${maxAge}. Update the prices, or raise it.`,
    );
  }
}

function calendarBack(date: string, count: number, unit: string): string {
  return unit === "w" ? addDays(date, -7 * count) : addMonths(date, unit === "y" ? -12 * count : -count);
}

function onDay(day: number): Schedule {
  return { from: day, to: [day], last: day, windows: [], formingDays: [day], buyingDays: [day], isSound: true };
}

function onOneDate({ date = "latest" }: StatedJob, dates: readonly string[], review: Review): Schedule | undefined {
  const day = resolveDate(date, dates, review.at("date"));
  return day === undefined ? undefined : onDay(day);
}

function overTime(start: string, stated: StatedJob, dates: readonly string[], review: Review): Schedule | undefined {
  const from = resolveDate(start, dates, review.at("from"));
  const ends = [stated.to ?? "latest"].flat().map((text, k) => {
    const place = Array.isArray(stated.to) ? review.at("to", k) : review.at("to");
    const day = resolveDate(text, dates, place);
    if (day === undefined || from === undefined || day > from) return day;
    return place.refuse(`${dates[day]} is not after from, ${dates[from]}. Choose a later end or an earlier start.`);
  });
  if (from === undefined || ends.includes(undefined)) return undefined;
  const to = [...new Set(ends as number[])].sort((a, b) => a - b);
  const last = to[to.length - 1];
  if (stated.window === undefined) return { ...onDay(from), to, last };

  const windows = windowsOf(stated.window, from, last, dates);
  if (windows.length === 0) {
    const span = `${dates[from]} to ${dates[last]}`;
    return review
      .at("window")
      .refuse(
        stated.window === "quarter"
          ? `No whole quarter lies within ${span}. Start on or before one quarter's last close, and end on or after the next.`
          : `${span} has ${last - from} returns, too few for a window of ${stated.window.days}. Shorten it, or widen the dates.`,
      );
  }
  const starts = windows.map((window) => window.start);
  return { from, to, last, windows, formingDays: starts, buyingDays: starts, isSound: true };
}

function windowsOf(
  window: NonNullable<StatedJob["window"]>,
  from: number,
  to: number,
  dates: readonly string[],
): Window[] {
  if (window === "quarter") {
    const closes = quarterEnds(dates).filter((day) => day >= from && day <= to);
    return closes.slice(1).map((end, k) => ({ start: closes[k], end }));
  }
  const windows: Window[] = [];
  for (let start = from; start + window.days <= to; start += window.step) {
    windows.push({ start, end: start + window.days });
  }
  return windows;
}
