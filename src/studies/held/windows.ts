import type { Windows } from "../../job/job.js";
import type { Market } from "../../market/market.js";
import type { WindowDates } from "../shared/windows.js";
import type { Period } from "./design.js";

export function windowPeriods({ windows }: Windows): Period[] {
  return windows.map(({ start, end }) => ({ day: start, ends: [end] }));
}

export function windowDates({ dates }: Market, { windows }: Windows): WindowDates[] {
  return windows.map(({ start, end }) => ({ start: dates[start], end: dates[end] }));
}
