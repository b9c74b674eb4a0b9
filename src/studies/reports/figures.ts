/** The key figures that stand at the top of several reports. */
import type { KeyFigure } from "../../report/document.js";
import * as format from "../../report/format.js";
import type { PooledRow, Verdict } from "../results.js";
import { monteCarloError } from "./luck.js";

/** The median of the random returns, and their two tails. */
export function luckFigures({ p05, p95 }: PooledRow, median: KeyFigure): KeyFigure[] {
  return [
    median,
    { label: "Bad luck", value: format.percent(p05), note: "return at the 5th percentile" },
    { label: "Good luck", value: format.percent(p95), note: "return at the 95th percentile" },
  ];
}

/** A subject's return under its `label` and `note`, the `median` of the random returns, and where the subject stands. */
export function standingFigures(verdict: Verdict, label: string, note: string, median: KeyFigure): KeyFigure[] {
  const error = format.significant(monteCarloError(verdict), 2);
  return [
    { label, value: format.percent(verdict.value), note },
    median,
    { label: "Its percentile", value: format.percentile(verdict.percentile), note: "50 is the median" },
    {
      label: "Its p-value",
      value: format.pValue(verdict.pValue),
      note: `the chance of doing as well by luck, give or take ${error}`,
    },
  ];
}

/** Where the first of `judged`, the best fund, stands among `returns`; without a fund, what luck gave. */
export function fundFigures(returns: PooledRow, judged: readonly Verdict[], median: KeyFigure): KeyFigure[] {
  if (judged.length === 0) return luckFigures(returns, median);
  const [best] = judged;
  return standingFigures(best, best.subject, judged.length > 1 ? "return of the best fund" : "return", median);
}
