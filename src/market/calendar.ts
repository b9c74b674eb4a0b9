/** Trading days. `dates` are always ISO and rising, so they compare as text. */

export const DAY_MILLISECONDS = 86_400_000;
const SATURDAY = 6;
const SUNDAY = 0;

export function isIsoDate(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  const time = Date.parse(text);
  return !Number.isNaN(time) && dateAt(time) === text;
}

/** Calendar days from one date to another. */
export function daysBetween(earlier: string, later: string): number {
  return (Date.parse(later) - Date.parse(earlier)) / DAY_MILLISECONDS;
}

export function addDays(date: string, days: number): string {
  return dateAt(Date.parse(date) + days * DAY_MILLISECONDS);
}

/** The same day of the month, or the month's last where it has fewer. */
export function addMonths(date: string, months: number): string {
  const [year, month, day] = date.split("-").map(Number);
  return dateAt(Math.min(Date.UTC(year, month - 1 + months, day), Date.UTC(year, month + months, 0)));
}

/** The last trading day on or before `date`, or −1 if there is none. */
export function closeOnOrBefore(dates: readonly string[], date: string): number {
  let low = 0;
  let high = dates.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (dates[middle] <= date) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The days that close a calendar quarter. The last date counts only if no weekday of its quarter is still to come. */
export function quarterEnds(dates: readonly string[]): number[] {
  return [...dates.keys()].filter(
    (day) => quarterOf(dates[day]) !== quarterOf(dates[day + 1] ?? nextWeekday(dates[day])),
  );
}

function quarterOf(date: string): number {
  const [year, month] = date.split("-").map(Number);
  return 4 * year + Math.floor((month - 1) / 3);
}

function nextWeekday(date: string): string {
  const next = addDays(date, 1);
  return isWeekend(next) ? nextWeekday(next) : next;
}

export function isWeekend(date: string): boolean {
  const weekday = new Date(date).getUTCDay();
  return weekday === SATURDAY || weekday === SUNDAY;
}

/** The date in UTC of a time in milliseconds since 1970. */
export function dateAt(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}
