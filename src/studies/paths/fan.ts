/** The fan of random paths through time. It is only drawn, so a sample of paths and dates is enough. */
import { quantileOfSorted } from "../../math/quantile.js";
import { sortedCopy } from "../../math/sort.js";
import { spreadOver } from "../../report/charts/thin.js";
import type { Fan } from "./results.js";

/** A fan is made of the first runs of a method, to the end of the batch that holds this one. */
export const FAN_PATHS = 1000;
const FAN_DATES = 130;

/** Each path's return since the start, on the fan's dates: the paths one after another. */
export function fanSample(navs: readonly Float64Array[]): Float64Array {
  const days = spreadOver(navs[0].length, FAN_DATES);
  const sample = new Float64Array(navs.length * days.length);
  navs.forEach((nav, k) => {
    const ruin = dayOfRuin(nav);
    for (let at = 0; at < days.length; at++) sample[k * days.length + at] = returnOn(nav, days[at], ruin);
  });
  return sample;
}

/** `dates` are all those of the paths. */
export function fanOf(samples: readonly Float64Array[], dates: readonly string[]): Omit<Fan, "variant" | "method"> {
  const days = spreadOver(dates.length, FAN_DATES);
  const paths = samples.reduce((total, { length }) => total + length, 0) / days.length;
  const columns = days.map(() => new Float64Array(paths));
  let path = 0;
  for (const sample of samples) {
    for (let first = 0; first < sample.length; first += days.length, path++) {
      for (let at = 0; at < days.length; at++) columns[at][path] = sample[first + at];
    }
  }
  const sorted = columns.map(sortedCopy);
  const [p05, p25, p50, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((probability) =>
    Float64Array.from(sorted, (column) => quantileOfSorted(column, probability)),
  );
  return { dates: days.map((day) => dates[day]), p05, p25, p50, p75, p95 };
}

/** A fund's return since the start on every date, to be drawn over the fan. */
export function returnsSinceStart(nav: Float64Array): Float64Array {
  const ruin = dayOfRuin(nav);
  return nav.map((_, day) => returnOn(nav, day, ruin));
}

/** A ruined path stays at −1, as in its metrics, even if what it holds recovers. */
function returnOn(nav: Float64Array, day: number, ruin: number): number {
  return day >= ruin ? -1 : nav[day] / nav[0] - 1;
}

/** Infinity for a path whose NAV never reaches 0. */
function dayOfRuin(nav: Float64Array): number {
  for (let day = 0; day < nav.length; day++) if (nav[day] <= 0) return day;
  return Infinity;
}
