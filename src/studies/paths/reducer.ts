import type { Method } from "../../job/job.js";
import type { SamplerFacts } from "../../report/facts.js";
import { DiagnosticsLog } from "../../sample/diagnostics.js";
import { Conduct } from "../../trade/path.js";
import type { DistributionRow, LimitRow, Verdict } from "../results.js";
import { ExportFiles } from "../shared/export-files.js";
import { mentionNotes, mentionUnlikeConcentration, mentionUnlikeVolatility } from "../shared/fund-warnings.js";
import type { FundRecord } from "../shared/funds.js";
import { writeLimits } from "../shared/limits.js";
import { writeDistributions, writeVerdicts } from "../shared/tables.js";
import { HELD_ASSETS_END, RUINED, UnmetLog, WarningLog } from "../shared/warnings.js";
import type { Context, Findings, Table, Tables } from "../study.js";
import { type Backtest, strategyFunds } from "./backtest.js";
import { type Batch, type BatchResult, pathMetrics } from "./batch.js";
import { addConduct, conductRow } from "./conduct.js";
import type { DatedWarnings } from "./course.js";
import { fanOf, returnsSinceStart } from "./fan.js";
import { lastDay, type TradingJob, tradingJob } from "./job.js";
import type { Prepared } from "./prepare.js";
import type { ConductRow, Fan, PathResults, Track } from "./results.js";
import { Standings } from "./standings.js";
import { conductWarnings, endedNotes } from "./warnings.js";

/** One variant's paths of one method, while their batches arrive. */
interface Group {
  readonly variant: string;
  readonly method: Method;
  readonly records: readonly FundRecord[];
  readonly standings: Standings;
  readonly conduct: Conduct;
  readonly fan: Float64Array[];
  readonly concentration: { low: number; high: number };
}

export type Reduced = Omit<Findings, "headline" | "report"> & { readonly results: PathResults };

const BACKTEST_COLUMNS = ["variant", "subject", "date", "asset", "units", "value", "weight"];

/** Takes the results of the steps in order, writes the exports as they come, and the other tables at the end. */
export class Reducer {
  private readonly context: Context;
  private readonly job: TradingJob;
  private readonly tables: Tables;
  private readonly dates: readonly string[];
  private readonly exports: ExportFiles;
  private readonly warnings: WarningLog;
  private readonly unmet = new UnmetLog();
  private readonly samplers = new Map<string, DiagnosticsLog>();
  private readonly seen = new Set<string>();
  private readonly distributions: DistributionRow[] = [];
  private readonly means: DistributionRow[] = [];
  private readonly limits: LimitRow[] = [];
  private readonly conduct: ConductRow[] = [];
  private readonly fans: Fan[] = [];
  private readonly tracks: Track[] = [];
  private readonly verdicts: Verdict[][] = [];
  private backtestTrades?: Table;
  private group?: Group;

  constructor(context: Context, tables: Tables) {
    const job = tradingJob(context);
    this.context = context;
    this.job = job;
    this.tables = tables;
    this.dates = context.market.dates.slice(job.from, lastDay(job) + 1);
    this.exports = new ExportFiles(context, tables, { metrics: pathMetrics(job), portfolios: job.portfolios });
    this.warnings = new WarningLog(job.variants.length);
  }

  async addPrepared(variant: string, prepared: Prepared, records: readonly FundRecord[]): Promise<void> {
    const { job, dates } = this;
    this.closeGroup();
    this.addWarnings(variant, prepared.warnings);
    if (prepared.unmet) {
      this.unmet.add(prepared.unmet, { variant, date: dates[0] });
      return;
    }
    this.limits.push(...prepared.limits);
    if (prepared.starts) this.sampler(variant).add(dates[0], prepared.starts.diagnostics);
    mentionNotes(records, this.warnings);
    for (const { name, nav } of records) {
      if (nav) this.tracks.push({ variant, subject: name, returns: returnsSinceStart(nav) });
    }
    const judged =
      job.study === "strategy" ? [{ name: "strategy", strategy: job.strategy }] : strategyFunds(this.context);
    for (const [k, backtest] of prepared.backtests.entries()) {
      const { name: trader, strategy } = judged[k];
      this.addWarnings(variant, backtest.warnings);
      this.addConduct(conductRow(job, { variant, trader, isRandom: false }, strategy, backtest.conduct));
      if (job.exports.trades) await this.writeTrades(variant, backtest);
    }
  }

  async addBatch(batch: Batch, records: readonly FundRecord[], result: BatchResult): Promise<void> {
    const { variant } = batch;
    const { standings, conduct, fan, concentration } = this.groupOf(batch, records);
    standings.add(batch, result);
    addConduct(conduct, result.conduct);
    if (result.fan) fan.push(result.fan);
    concentration.low = Math.min(concentration.low, result.concentration.low);
    concentration.high = Math.max(concentration.high, result.concentration.high);
    this.addWarnings(variant, result.warnings);
    for (const { name, detail } of endedNotes(this.context, result.conduct)) {
      this.warnings.mention(HELD_ASSETS_END, name, detail);
    }
    if (result.unmet) this.unmet.add(result.unmet, { variant, date: this.dates[0] });
    // Every method and start that draws portfolios draws the same ones, which count once.
    if (result.diagnostics && this.isNew(variant, batch.chunk.first)) {
      this.sampler(variant).add(this.dates[0], result.diagnostics);
    }
    await this.exports.write(result.exports);
  }

  async finish(): Promise<Reduced> {
    const { job, tables, dates, distributions, means, limits, conduct, fans, tracks } = this;
    this.closeGroup();
    const verdicts = this.verdicts.flat();
    await this.exports.finish();
    await writeDistributions(tables, distributions);
    if (job.study === "strategy" || job.funds.length > 0) await writeVerdicts(tables, verdicts);
    await writeLimits(job, tables, limits);
    const diagnostics: SamplerFacts[] = [];
    for (const [variant, sampler] of this.samplers) {
      diagnostics.push({ variant, ...sampler.summary() });
      this.warnings.add(sampler.warnings(), { variant, date: dates[0] });
    }
    const results: PathResults = {
      dates,
      to: job.to.map((day) => dates[day - job.from]),
      variants: job.variants.map(({ name }) => name),
      methods: job.methods,
      funds: job.funds.map(({ name }) => name),
      riskAversion: job.terms.riskAversion,
      runs: job.portfolios,
      ...{ distributions, means, verdicts, limits, conduct, fans, tracks },
    };
    return { results, verdicts, diagnostics, warnings: this.warnings.list(), unmet: this.unmet.list() };
  }

  /** True the first time that it is asked about these. */
  private isNew(...parts: (string | number)[]): boolean {
    const { size } = this.seen;
    return this.seen.add(JSON.stringify(parts)).size > size;
  }

  private groupOf({ variant, method }: Batch, records: readonly FundRecord[]): Group {
    if (this.group?.method !== method) this.closeGroup();
    this.group ??= {
      variant,
      method,
      records,
      standings: new Standings(this.context, variant, method, records),
      conduct: new Conduct(),
      fan: [],
      concentration: { low: Infinity, high: -Infinity },
    };
    return this.group;
  }

  private closeGroup(): void {
    const { job, group, warnings } = this;
    if (!group) return;
    this.group = undefined;
    const { variant, method, records, standings, fan } = group;
    const distributions = standings.distributions();
    const verdicts = standings.verdicts();
    this.distributions.push(...distributions);
    this.means.push(...standings.meanDistributions());
    this.verdicts.push(verdicts);
    if (fan.length > 0) this.fans.push({ variant, method, ...fanOf(fan, this.dates) });
    const strategy = method === "permuted" && job.study !== "static" ? job.strategy : undefined;
    this.addConduct(conductRow(job, { variant, trader: method, isRandom: true }, strategy, group.conduct));
    const { ruined = 0, count = 0 } = distributions.at(-1) ?? {};
    if (ruined > 0) warnings.mention(RUINED, `${method} paths of variant ${variant}`, `${ruined} of ${count}`);
    // A strategy follows the mandate by construction, and only the headline method is meant to be like a fund.
    if (job.study === "strategy" || method !== job.methods[0]) return;
    mentionUnlikeVolatility(verdicts, warnings);
    mentionUnlikeConcentration(records, group.concentration, count, warnings);
  }

  private addConduct(row: ConductRow | undefined): void {
    if (!row) return;
    this.conduct.push(row);
    this.warnings.add(conductWarnings(row, this.job), { variant: row.variant, date: this.dates[0] });
  }

  private addWarnings(variant: string, dated: readonly DatedWarnings[]): void {
    for (const { day, warnings } of dated) {
      // Every batch meets the same warnings on the same days, and each refit rewords those about its risk models.
      const fresh = warnings.filter(({ code, message }) =>
        code.startsWith("risk-") ? this.isNew(variant, code) : this.isNew(variant, day, message),
      );
      this.warnings.add(fresh, { variant, date: this.context.market.dates[day] });
    }
  }

  private sampler(variant: string): DiagnosticsLog {
    const sampler = this.samplers.get(variant) ?? new DiagnosticsLog();
    this.samplers.set(variant, sampler);
    return sampler;
  }

  private async writeTrades(variant: string, { records, fills }: Backtest): Promise<void> {
    const { dates, assets } = this.context.market;
    this.backtestTrades ??= this.tables.open("strategy-trades.csv", BACKTEST_COLUMNS);
    for (const [k, { name }] of records.entries()) {
      await this.backtestTrades.write(
        fills[k].map(({ day, asset, units, price, gross }) => {
          const value = units * price;
          return [variant, name, dates[day], assets[asset], units, value, value / gross];
        }),
      );
    }
  }
}
