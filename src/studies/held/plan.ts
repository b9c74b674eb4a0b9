import type { Step } from "../../engine/task.js";
import type { Variant } from "../../job/job.js";
import { levelFor } from "../../reduce/sketch.js";
import { exportReads } from "../shared/export-files.js";
import { type FundRecord, fundRecord, subjectsAt } from "../shared/funds.js";
import { Reads } from "../shared/reads.js";
import { predictionMetrics } from "../shared/scores.js";
import type { Context } from "../study.js";
import { type Backtests, backtestTask, hasBacktests } from "./backtests.js";
import type { Batch, BatchResult } from "./batch.js";
import { type Company, type Share, sharesOf } from "./batches.js";
import type { Cohort, Design, Period } from "./design.js";
import type { Reducer } from "./reducer.js";
import { givenOn, type Prepared } from "./source.js";

/** With fewer windows than this, a task for each would leave cores idle. */
const MANY_WINDOWS = 32;

/** The steps of a study of held portfolios: period by period, and within each variant by variant. */
export class Plan<Part, Finding> {
  readonly tasks: number = 0;
  readonly portfolios: number = 0;
  private readonly context: Context;
  private readonly design: Design<Part, Finding>;
  private readonly periods: readonly Period[];
  private readonly reducer: Reducer<Part, Finding>;
  private readonly reads: Reads;
  /** How many portfolios each variant has over all periods. */
  private readonly totals = new Map<Variant, number>();

  constructor(
    context: Context,
    design: Design<Part, Finding>,
    periods: readonly Period[],
    reducer: Reducer<Part, Finding>,
  ) {
    this.context = context;
    this.design = design;
    this.periods = periods;
    this.reducer = reducer;
    this.reads = new Reads(context);
    for (const variant of context.job.variants) {
      const cohorts = periods.map((period) => this.cohortOf(variant, period));
      const total = cohorts.reduce((sum, { count }) => sum + count, 0);
      this.totals.set(variant, total);
      this.portfolios += total;
      for (const cohort of cohorts) {
        const batches = this.shares(variant, cohort).length;
        this.tasks += batches + (batches > 1 ? 1 : 0) + (hasBacktests(context.job) ? 1 : 0);
      }
    }
  }

  *steps(): Iterable<Step> {
    const { context } = this;
    const { job } = context;
    for (const period of this.periods) {
      const records = job.funds.flatMap((fund) =>
        fund.kind === "strategy" ? [] : [fundRecord(context, fund, period.day, period.ends)],
      );
      for (const variant of job.variants) {
        const cohort = this.cohortOf(variant, period);
        if (hasBacktests(job)) yield this.backtestStep(variant, cohort, records);
        else yield* this.cohortSteps(variant, cohort, records);
      }
    }
  }

  /** `known` are the records of the other funds. */
  private backtestStep(variant: Variant, cohort: Cohort, known: readonly FundRecord[]): Step<Backtests> {
    const { job } = this.context;
    const inOrder = (records: readonly FundRecord[]): FundRecord[] =>
      job.funds.flatMap((fund) => records.find(({ name }) => name === fund.name) ?? []);
    return {
      task: backtestTask(job, this.reads, variant, cohort),
      portfolios: 0,
      follow: ({ records }: Backtests): Iterable<Step> =>
        this.cohortSteps(variant, cohort, inOrder([...known, ...records])),
      reduce: (result: Backtests): void => this.reducer.addBacktests(cohort, result),
    };
  }

  private *cohortSteps(variant: Variant, cohort: Cohort, records: readonly FundRecord[]): Iterable<Step> {
    const { reducer } = this;
    const shares = this.shares(variant, cohort);
    if (shares.length <= 1) {
      yield* this.batchSteps(variant, cohort, records, shares);
      return;
    }
    const { day } = cohort;
    const reads = this.reads.of(variant, this.reads.formationStart(variant, day), day, variant.given !== undefined);
    const preparation: Step<Prepared> = {
      task: { kind: "prepare", input: { variant: variant.name, day }, reads },
      portfolios: 0,
      follow: (prepared) => (prepared.unmet ? [] : this.batchSteps(variant, cohort, records, shares, prepared)),
      reduce: (prepared) => reducer.addPrepared(cohort, prepared),
    };
    yield preparation;
  }

  private *batchSteps(
    variant: Variant,
    cohort: Cohort,
    records: readonly FundRecord[],
    shares: readonly Share[],
    prepared?: Prepared,
  ): Iterable<Step<BatchResult<Part, Finding>>> {
    const reads = this.batchReads(variant, cohort);
    const poolLevel = this.design.pools ? levelFor(this.totals.get(variant) ?? 0) : 0;
    const common = {
      cohort,
      prepared,
      subjects: cohort.ends.map((_, end) => subjectsAt(records, end)),
      watchesConcentration: records.some(({ effectiveNames }) => effectiveNames !== undefined),
      poolLevel: prepared ? undefined : poolLevel,
    };
    for (const share of shares) {
      const batch: Batch = { ...common, ...share };
      yield {
        task: { kind: "batch", input: batch, reads },
        portfolios: share.span.count,
        reduce: (result: BatchResult<Part, Finding>): Promise<void> =>
          this.reducer.addBatch(batch, records, result, poolLevel),
      };
    }
  }

  private batchReads(variant: Variant, { day, ends }: Cohort): string {
    const { context, reads } = this;
    const { job } = context;
    const predicts = predictionMetrics(job).length > 0;
    const holdings = predicts ? job.funds.filter((fund) => fund.kind === "holdings") : [];
    let first = predicts ? reads.lookbackStart(day) : reads.formationStart(variant, day);
    // Holdings from a file may be valued at a last price from any earlier day.
    if (variant.given || holdings.length > 0) first = 0;
    return reads.of(
      variant,
      first,
      Math.max(...ends),
      job.study,
      exportReads(context),
      holdings,
      givenOn(variant, day),
    );
  }

  private cohortOf(variant: Variant, { day, ends }: Period): Cohort {
    const count = variant.given ? (givenOn(variant, day)?.count ?? 0) : this.context.job.portfolios;
    return { variant: variant.name, day, ends, count };
  }

  private shares(variant: Variant, cohort: Cohort): Share[] {
    return [...sharesOf(this.context, variant, cohort, this.companyOf(variant))];
  }

  private companyOf(variant: Variant): Company {
    if (!this.design.hasWindows) return "alone";
    const isVast = this.periods.length >= MANY_WINDOWS && levelFor(this.totals.get(variant) ?? 0) > 0;
    return isVast ? "multitude" : "windows";
  }
}
