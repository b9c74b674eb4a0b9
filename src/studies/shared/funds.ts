import type { Fund } from "../../job/job.js";
import { packPortfolios } from "../../market/portfolios.js";
import { endedAssets, heldAssets } from "../../measure/marks.js";
import { metricsOf } from "../../measure/metrics.js";
import { dailyValuations, valuePortfolios } from "../../measure/valuation.js";
import type { Context } from "../study.js";
import { effectiveNames, holdingFrom, marksOn } from "./scores.js";
import type { Scores, Subject } from "./tally.js";

/** A fund from a study's start to each of its ends. Plain data. */
export interface FundRecord {
  readonly name: string;
  /** For each end, the metrics that can be known. */
  readonly metrics: readonly Readonly<Record<string, number>>[];
  /** From the start, a value a day, and NaN where it is not known. A fund given by its return has none. */
  readonly nav?: Float64Array;
  /** 1 / Σw² at the start, where the holdings are known. */
  readonly effectiveNames?: number;
  /** What a reader should know, for `mentionNotes`. */
  readonly notes: readonly Note[];
}

export interface Note {
  readonly topic: "ended" | "uncovered" | "gaps" | "sparse";
  /** The asset whose prices ended, or else the fund. */
  readonly name: string;
  readonly detail: string;
}

/** A fund's own holidays may differ from the market's: a value stands for this many trading days after its own. */
const LONGEST_HOLIDAY = 3;
/** A series that lacks more than this share of its days is not daily. */
const MOST_MISSING = 0.2;

/** The record of a fund that needs no backtest, from day `start` to each of the days `ends`. */
export function fundRecord(
  context: Context,
  fund: Exclude<Fund, { kind: "strategy" }>,
  start: number,
  ends: readonly number[],
): FundRecord {
  if (fund.kind === "values") return recordOfValues(context, fund.name, fund.values, start, ends);
  if (fund.kind === "holdings") return recordOfHoldings(context, fund.name, fund.units, start, ends);
  return { name: fund.name, metrics: ends.map(() => ({ return: fund.return })), notes: [] };
}

/** The funds as they are judged at the end in place `end` of their records. */
export function subjectsAt(records: readonly FundRecord[], end: number): Subject[] {
  return records.map(({ name, metrics }) => ({ name, metrics: metrics[end] }));
}

/** The figures of portfolio or path `k`, from a column for each metric. */
export function metricsAt(columns: Scores["metrics"], k: number): Record<string, number> {
  return Object.fromEntries(Object.entries(columns).map(([metric, values]) => [metric, values[k]]));
}

function figuresOfNav(nav: Float64Array, riskAversion: number): Record<string, number> {
  const { ruined: _ruined, ...metrics } = metricsOf(nav, riskAversion);
  return metrics;
}

function recordOfHoldings(
  context: Context,
  name: string,
  units: Float64Array,
  start: number,
  ends: readonly number[],
): FundRecord {
  const { market, job } = context;
  const last = Math.max(...ends);
  const portfolio = packPortfolios([units]);
  const [{ nav }] = dailyValuations(market, portfolio, holdingFrom(job, start), last);
  const notes = endedAssets(market, heldAssets(portfolio, units.length), last).map(
    ({ asset, day }): Note => ({ topic: "ended", name: market.assets[asset], detail: market.dates[day] }),
  );
  const [names] = effectiveNames(portfolio, marksOn(context, portfolio, start));
  // Measured as random portfolios are, to the last bit, so that it ties with one of the same holdings.
  const metrics = valuePortfolios(market, portfolio, holdingFrom(job, start), ends, job.terms.riskAversion).map(
    (atEnd) => metricsAt(atEnd.metrics, 0),
  );
  return { name, metrics, nav, effectiveNames: names, notes };
}

function recordOfValues(
  { market: { dates }, job }: Context,
  name: string,
  values: Float64Array,
  start: number,
  ends: readonly number[],
): FundRecord {
  const final = values.findLastIndex((value) => !Number.isNaN(value));
  const valueOn = (day: number): number => {
    const recent = values.subarray(Math.max(0, day - LONGEST_HOLIDAY), day + 1);
    return (day <= final ? recent.findLast((value) => !Number.isNaN(value)) : undefined) ?? Number.NaN;
  };
  const nav = values.slice(start, Math.max(...ends) + 1);
  nav[0] = valueOn(start);
  for (let t = 1; t < nav.length && start + t <= final; t++) if (Number.isNaN(nav[t])) nav[t] = nav[t - 1];

  const notes: Note[] = [];
  const metrics = ends.map((end): Record<string, number> => {
    const lacking = [start, end].find((day) => Number.isNaN(valueOn(day)));
    if (lacking !== undefined) {
      const first = values.findIndex((value) => !Number.isNaN(value));
      const span = first < 0 ? "nor on any date of the prices" : `values run from ${dates[first]} to ${dates[final]}`;
      notes.push({ topic: "uncovered", name, detail: `no value on ${dates[lacking]}; ${span}` });
      return {};
    }
    const days = end - start + 1;
    const missing = values.subarray(start, end + 1).filter(Number.isNaN).length;
    const isDaily = missing <= MOST_MISSING * days;
    const detail = `${missing} of ${days} days missing from ${dates[start]} to ${dates[end]}`;
    if (missing > 0) notes.push({ topic: isDaily ? "gaps" : "sparse", name, detail });
    const figures = figuresOfNav(nav.subarray(0, days), job.terms.riskAversion);
    return isDaily ? figures : { return: figures.return };
  });
  return { name, metrics, nav, notes };
}
