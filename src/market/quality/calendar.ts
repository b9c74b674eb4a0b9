import { InputError } from "../../errors.js";
import { daysBetween, isWeekend } from "../calendar.js";
import type { Market } from "../market.js";
import { during, type Finding, median } from "./finding.js";

/** In calendar days. A long weekend is shorter than `weekly`, and the longest holidays are no longer than `closure`. */
const GAP = { weekly: 5, closure: 14 };
/** So many long gaps in a row are no holidays. */
const SPARSE_RUN = 3;
/** Weekends are pointed out from this share of the dates, if there are enough dates to tell. */
const WEEKENDS = { share: 1 / 4, fewestDates: 14 };
/** A day is held against the fullest of this many on each side, if those have enough assets to tell. */
const THIN = { neighbours: 3, fewestAssets: 5 };

interface CalendarFaults {
  readonly findings: Finding[];
  /** 1 on the days when most listed assets have no price. */
  readonly thinDays: Uint8Array;
}

export function findCalendarFaults(market: Market): CalendarFaults {
  const { dates } = market;
  const gaps = gapsOf(dates);
  const sparse = findSparseStretches(dates, gaps);
  const findings = [...sparse, ...findWeekends(dates)];
  for (const [day, gap] of gaps.entries()) {
    if (gap <= GAP.closure || sparse.some(({ first, last }) => first <= day && day < last)) continue;
    const when = `between ${dates[day]} and ${dates[day + 1]}`;
    findings.push({ code: "date-gap", first: day + 1, last: day + 1, when, what: `no date for ${gap} days` });
  }
  const thinDays = new Uint8Array(dates.length);
  for (const finding of findThinDays(market)) {
    thinDays[finding.first] = 1;
    findings.push(finding);
  }
  return { findings, thinDays };
}

/**
 * Refuses weekly or monthly prices between day `first` and day `last`, which a study would take for daily. A single
 * date passes.
 */
export function requireDailyPrices({ dates }: Market, first = 0, last = dates.length - 1): void {
  const stretch = findSparseStretches(dates, gapsOf(dates)).find((found) => found.first < last && found.last > first);
  if (stretch === undefined) return;
  throw new InputError(
    `The ${stretch.what}, ${stretch.when}. Studies count in trading days and annualise by 252 of them, ` +
      "so they would overstate every volatility. Give daily prices.",
  );
}

/** The calendar days from each date to the next. */
function gapsOf(dates: readonly string[]): number[] {
  return dates.slice(1).map((date, day) => daysBetween(dates[day], date));
}

function findSparseStretches(dates: readonly string[], gaps: readonly number[]): Finding[] {
  const stretch = (first: number, last: number): Finding => {
    const what = `prices are ${frequencyOf(median(gaps.slice(first, last)))}, not daily`;
    return { code: "not-daily", ...during(dates, first, last), what };
  };
  // A lone gap of under a week may be a holiday.
  if (gaps.length > 0 && median(gaps) >= (gaps.length === 1 ? 7 : GAP.weekly)) return [stretch(0, gaps.length)];
  const stretches: Finding[] = [];
  let start = 0;
  for (let day = 0; day <= gaps.length; day++) {
    if (gaps[day] >= GAP.weekly) continue;
    if (day - start >= SPARSE_RUN) stretches.push(stretch(start, day));
    start = day + 1;
  }
  return stretches;
}

function frequencyOf(gap: number): string {
  if (gap <= 8) return "weekly";
  if (gap >= 27 && gap <= 33) return "monthly";
  return gap >= 88 && gap <= 94 ? "quarterly" : `${gap} days apart`;
}

/** Some exchanges open on Sundays and some on the odd Saturday, but none on both every week. */
function findWeekends(dates: readonly string[]): Finding[] {
  const weekends = dates.filter(isWeekend).length;
  if (dates.length < WEEKENDS.fewestDates || weekends < WEEKENDS.share * dates.length) return [];
  const what = `${weekends} of the ${dates.length} dates fall on a weekend`;
  return [{ code: "weekend-prices", ...during(dates, 0, dates.length - 1), what }];
}

/** Days on which fewer than half as many assets are priced as on the days around them. */
function findThinDays({ dates, assets, prices }: Market): Finding[] {
  const counts = dates.map((_, day) => {
    let count = 0;
    for (let at = day * assets.length; at < (day + 1) * assets.length; at++) if (prices[at] > 0) count++;
    return count;
  });
  const findings: Finding[] = [];
  for (let day = 1; day < dates.length - 1; day++) {
    const before = Math.max(...counts.slice(Math.max(0, day - THIN.neighbours), day));
    const after = Math.max(...counts.slice(day + 1, day + 1 + THIN.neighbours));
    const usual = Math.min(before, after);
    if (usual < THIN.fewestAssets || counts[day] >= usual / 2) continue;
    findings.push({
      code: "thin-date",
      ...during(dates, day, day),
      what: `only ${counts[day]} of ${usual} assets have a price`,
    });
  }
  return findings;
}
