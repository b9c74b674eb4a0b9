import { mean } from "../../math/numbers.js";
import type { Line } from "../../report/chart.js";
import * as format from "../../report/format.js";
import type { WindowDates } from "../shared/windows.js";

/** For the reports of studies with many windows. */

export const WINDOW_START = "Start of the window";

/** "29 Dec 2006 to 31 Dec 2008". There is at least one window. */
export function spanOf(windows: readonly WindowDates[]): string {
  return `${format.date(windows[0].start)} to ${format.date(windows[windows.length - 1].end)}`;
}

/** Finds a row by its window, among those that share two names: a variant and a metric, say. */
export class WindowIndex<Row extends WindowDates> {
  private readonly groups = new Map<string, Map<string, Row>>();
  readonly dates: readonly string[];

  constructor(windows: readonly WindowDates[], rows: readonly Row[], namesOf: (row: Row) => readonly [string, string]) {
    this.dates = windows.map(({ start }) => start);
    for (const row of rows) {
      const key = namesOf(row).join("\0");
      this.groups.set(key, (this.groups.get(key) ?? new Map()).set(row.start, row));
    }
  }

  /** One number for each window; NaN where it has no row. */
  values(first: string, second: string, pick: (row: Row) => number): number[] {
    const rows = this.groups.get(`${first}\0${second}`);
    return this.dates.map((start) => {
      const row = rows?.get(start);
      return row === undefined ? Number.NaN : pick(row);
    });
  }

  /** The same numbers as a line through time, called `name`. */
  line(name: string, first: string, second: string, pick: (row: Row) => number): Line {
    return { name, dates: this.dates, values: this.values(first, second, pick) };
  }
}

/** Of the finite values; NaN where there are none. */
export function meanOfKnown(values: readonly number[]): number {
  return mean(values.filter(Number.isFinite));
}

/** The least and the greatest finite value, for charts that share a scale. */
export function reachOf(values: readonly number[]): number[] {
  const known = values.filter(Number.isFinite);
  return known.length === 0 ? [] : [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}
