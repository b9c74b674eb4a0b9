import type { Step } from "../../engine/task.js";
import type { Method, Signal, Variant } from "../../job/job.js";
import { packPortfolios, unpackPortfolio } from "../../market/portfolios.js";
import { type Chunk, chunkAt } from "../shared/chunks.js";
import { exportReads } from "../shared/export-files.js";
import { type FundRecord, fundRecord, subjectsAt } from "../shared/funds.js";
import { Reads } from "../shared/reads.js";
import type { Context } from "../study.js";
import { strategyFunds } from "./backtest.js";
import { type Batch, type BatchResult, pathMetrics } from "./batch.js";
import { lastDay, type TradingJob, tradingJob } from "./job.js";
import type { Prepared } from "./prepare.js";
import type { Reducer } from "./reducer.js";

/** A method's runs are dealt into this many chunks, as far as the sizes allow. Threads play no part. */
const CHUNKS = 8;
const LEAST_RUNS = 100;
const MOST_RUNS = 500;
/** The most days of paths whose trades or valuations one task turns into text. */
const MOST_EXPORTED_DAYS = 20_000;

/** The steps of a study of paths: for each variant a preparation, and then batches of runs, method by method. */
export class Plan {
  readonly tasks: number;
  readonly portfolios: number;
  private readonly context: Context;
  private readonly job: TradingJob;
  private readonly reducer: Reducer;
  private readonly reads: Reads;
  private readonly starts: number;
  private readonly fixedRecords = new Map<string, FundRecord>();

  constructor(context: Context, reducer: Reducer) {
    const job = tradingJob(context);
    this.context = context;
    this.job = job;
    this.reducer = reducer;
    this.reads = new Reads(context);
    this.starts = job.study === "strategy" ? job.starts : 1;
    for (const fund of job.funds) {
      if (fund.kind !== "strategy") this.fixedRecords.set(fund.name, fundRecord(context, fund, job.from, job.to));
    }
    let spans = 0;
    for (const _ of this.spans()) spans++;
    const groups = job.variants.length * job.methods.length * this.starts;
    this.tasks = job.variants.length + groups * spans;
    this.portfolios = groups * job.portfolios;
  }

  *steps(): Iterable<Step> {
    const { context, job, reducer } = this;
    const holdings = job.funds.filter((fund) => fund.kind === "holdings");
    const more = [tradingReads(context), job.methods.includes("static")];
    for (const variant of job.variants) {
      const reads = (...own: unknown[]): string => this.reads.of(variant, 0, lastDay(job), more, own);
      const preparation: Step<Prepared> = {
        task: { kind: "prepare", input: { variant: variant.name }, reads: reads(holdings) },
        portfolios: 0,
        follow: (prepared) =>
          prepared.unmet ? [] : this.batchSteps(variant, prepared, reads(exportReads(context), pathMetrics(job))),
        reduce: (prepared) => reducer.addPrepared(variant.name, prepared, this.recordsOf(prepared)),
      };
      yield preparation;
    }
  }

  private *batchSteps(variant: Variant, prepared: Prepared, reads: string): Iterable<Step<BatchResult>> {
    const { job, reducer } = this;
    const records = this.recordsOf(prepared);
    const total = job.portfolios * this.starts;
    const { formation, caps } = prepared;
    const starts = this.startsOf(prepared, records);
    const stepOf = (
      method: Method,
      own: (typeof starts)[number],
      runs: Pick<Batch, "chunk" | "span">,
    ): Step<BatchResult> => {
      const batch: Batch = { variant: variant.name, method, ...runs, ...own, formation, caps, total };
      return {
        task: { kind: "batch", input: batch, reads },
        portfolios: runs.span.count,
        reduce: (result) => reducer.addBatch(batch, records, result),
      };
    };
    for (const method of job.methods) {
      // Exports list one start after another. Without them, a run is done for all starts at once, and can be forgotten.
      if (Object.values(job.exports).some(Boolean)) {
        for (const start of starts) for (const runs of this.spans()) yield stepOf(method, start, runs);
      } else {
        for (const runs of this.spans()) for (const start of starts) yield stepOf(method, start, runs);
      }
    }
  }

  /** A strategy is judged from each start against that start's runs; funds are all judged against the same. */
  private startsOf({ starts }: Prepared, records: readonly FundRecord[]): Pick<Batch, "start" | "subjects">[] {
    const subjectsOf = (judged: readonly FundRecord[]): Batch["subjects"] =>
      this.job.to.map((_, end) => subjectsAt(judged, end));
    if (!starts) return [{ subjects: subjectsOf(records) }];
    return records.map((record, k) => {
      const portfolio = packPortfolios([unpackPortfolio(starts.portfolios, k, this.context.market.assets.length)]);
      return { start: { name: record.name, portfolio }, subjects: subjectsOf([record]) };
    });
  }

  /** What is judged, in the job's order. */
  private recordsOf({ backtests, predictions }: Prepared): FundRecord[] {
    const traded = backtests.flatMap(({ records }) => records);
    if (this.job.study === "strategy") return traded;
    const records = new Map([...this.fixedRecords, ...traded.map((record) => [record.name, record] as const)]);
    for (const [name, predicted] of predictions) {
      const record = records.get(name) as FundRecord;
      records.set(name, { ...record, metrics: record.metrics.map((metrics) => ({ ...metrics, ...predicted })) });
    }
    return this.job.funds.flatMap(({ name }) => records.get(name) ?? []);
  }

  private *spans(): Iterable<{ readonly chunk: Chunk; readonly span: Chunk }> {
    const { job } = this;
    const { portfolios: runs, exports } = job;
    const chunks = Math.max(Math.min(CHUNKS, Math.floor(runs / LEAST_RUNS)), Math.ceil(runs / MOST_RUNS));
    const exportsDays = exports.trades ?? exports.valuations;
    for (let index = 0; index < chunks; index++) {
      const chunk = chunkAt(runs, chunks, index);
      const days = chunk.count * (lastDay(job) - job.from);
      const parts = exportsDays ? Math.min(chunk.count, Math.ceil(days / MOST_EXPORTED_DAYS)) : 1;
      for (let part = 0; part < parts; part++) {
        const { first, count } = chunkAt(chunk.count, parts, part);
        yield { chunk, span: { first: chunk.first + first, count } };
      }
    }
  }
}

/** What paths read from the job beside what `Reads.of` covers. They read the prices from the very first day. */
function tradingReads(context: Context): unknown {
  const job = tradingJob(context);
  const cells = (lastDay(job) + 1) * context.market.assets.length;
  const signalRead = (signal: Signal): unknown =>
    signal.kind === "matrix" ? signal.values.subarray(0, cells) : signal.kind;
  const own = job.study === "static" ? undefined : job.strategy;
  const strategies = [{ name: "", strategy: own }, ...strategyFunds(context)].map(
    ({ name, strategy }) => strategy && [name, strategy.objective, strategy.turnover, signalRead(strategy.signal)],
  );
  const starts = job.study === "strategy" ? job.starts : job.study === "shadow" && job.known;
  return [job.study, job.from, job.to, job.trading, starts, strategies, job.exports.trades];
}
