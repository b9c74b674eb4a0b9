/** Laying series from other files along the market's dates. */
import type { Series } from "../input/index.js";
import { closeOnOrBefore } from "../market/calendar.js";

/** A value for each day of the market, NaN where the series has none on that very date. */
export function onSameDates(series: Series, dates: readonly string[]): Float64Array {
  const byDate = new Map(series.dates.map((date, at) => [date, series.values[at]]));
  return Float64Array.from(dates, (date) => byDate.get(date) ?? Number.NaN);
}

/** The same, but a value dated on a weekend or holiday, as month ends may be, stands for the close before. */
export function onClosesBefore(series: Series, dates: readonly string[]): Float64Array {
  const values = onSameDates(series, dates);
  series.dates.forEach((date, at) => {
    const day = closeOnOrBefore(dates, date);
    if (day >= 0 && day < dates.length - 1 && Number.isNaN(values[day])) values[day] = series.values[at];
  });
  return values;
}
