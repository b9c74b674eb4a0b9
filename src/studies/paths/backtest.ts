/** Running a strategy as it is, with nothing shuffled: for a fund that is given as one, or from a study's starts. */
import type { Unmet, Warning } from "../../errors.js";
import type { Fund, Strategy, Variant } from "../../job/job.js";
import { packPortfolios } from "../../market/portfolios.js";
import type { Conduct, Fill } from "../../trade/path.js";
import { type FundRecord, metricsAt } from "../shared/funds.js";
import { effectiveNames, predictionsOf } from "../shared/scores.js";
import type { Context } from "../study.js";
import { findCaps } from "./caps.js";
import { type Caps, Course, type DatedWarnings } from "./course.js";
import { endedNotes, signalWarnings } from "./warnings.js";

export interface Backtest {
  /** One for each start. */
  readonly records: readonly FundRecord[];
  /** Each start's trades, if the job exports trades. */
  readonly fills: readonly (readonly Fill[])[];
  readonly conduct: Conduct;
  readonly warnings: readonly DatedWarnings[];
}

export type StrategyFund = Extract<Fund, { kind: "strategy" }>;

export function strategyFunds({ job }: Context): StrategyFund[] {
  return job.funds.filter((fund) => fund.kind === "strategy");
}

/** `names[k]` names the record of the run from `starts[k]`. */
export function backtest(
  course: Course,
  strategy: Strategy,
  starts: readonly Float64Array[],
  names: readonly string[],
  caps: readonly Caps[],
): Backtest {
  const { context, job } = course;
  const { journals, scores, conduct, warnings, ...finish } = course.run({
    starts,
    traderOf: () => course.follower(strategy),
    strategy,
    caps,
    keeps: { totals: false, fills: job.exports.trades !== undefined },
  });
  const predictions = predictionsOf(context, packPortfolios(starts), job.from);
  const records = names.map((name, k) => ({
    name,
    metrics: scores.map(({ metrics }) => metricsAt({ ...metrics, ...predictions }, k)),
    nav: journals[k].nav.slice(),
    effectiveNames: finish.effectiveNames[k],
    notes: endedNotes(context, conduct),
  }));
  const aboutSignal = { day: job.from, warnings: signalWarnings(course, strategy.signal) };
  return { records, fills: journals.map(({ fills = [] }) => fills), conduct, warnings: [aboutSignal, ...warnings] };
}

/** Each `{ strategy }` fund of the job, traded from `existing`. */
export function backtestEach(course: Course, caps: readonly Caps[]): Backtest[] {
  const { existing } = course.job.terms;
  return strategyFunds(course.context).map(({ name, strategy }) =>
    backtest(course, strategy, [existing as Float64Array], [name], caps),
  );
}

/** The records of a job's `{ strategy }` funds under a variant's mandate, for a study that runs no other paths. */
export async function backtestFunds(
  context: Context,
  variant: Variant,
): Promise<{ records: FundRecord[]; warnings: Warning[]; unmet?: Unmet }> {
  const course = Course.of(context, variant);
  const { caps, warnings, unmet } = await findCaps(course);
  const backtests = unmet ? [] : backtestEach(course, caps);
  // Portfolios that are only held are compared as they were bought.
  const [names] = effectiveNames(packPortfolios([course.job.terms.existing as Float64Array]), course.sessions[0].marks);
  const dated = [...warnings, ...backtests.flatMap((one) => one.warnings)];
  return {
    records: backtests.flatMap(({ records }) => records.map((record) => ({ ...record, effectiveNames: names }))),
    warnings: dated.flatMap((one) => one.warnings),
    unmet,
  };
}
