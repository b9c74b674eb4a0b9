import { DiagnosticsLog } from "../formation.js";
import type { DistributionRow, HeldResults, LimitRow, PooledRow, Verdict } from "../results.js";
import { ExportFiles } from "../shared/export-files.js";
import { mentionNotes, mentionUnlikeConcentration, mentionUnlikeVolatility } from "../shared/fund-warnings.js";
import type { FundRecord } from "../shared/funds.js";
import { writeLimits } from "../shared/limits.js";
import { writeDistributions, writeVerdicts } from "../shared/tables.js";
import { HELD_ASSETS_END, RUINED, UnmetLog, WarningLog } from "../shared/warnings.js";
import type { Context, Findings, Tables } from "../study.js";
import type { Backtests } from "./backtests.js";
import type { Batch, BatchResult } from "./batch.js";
import { BreachLog } from "./breaches.js";
import { type CohortResult, CohortTally } from "./cohort.js";
import type { Cohort, Design } from "./design.js";
import { Pool } from "./pool.js";
import type { Prepared } from "./source.js";

/** What a study of held portfolios has found, for it to make its own results from. */
export interface Held<Finding> extends Pick<Findings, "diagnostics" | "warnings" | "unmet" | "verdicts"> {
  readonly results: HeldResults;
  readonly pooled: readonly PooledRow[];
  /** The probe's, for each cohort that had portfolios. */
  readonly findings: readonly Finding[];
}

/** Takes the results of a plan's steps in order, writes the exports as they come, and the shared tables at the end. */
export class Reducer<Part, Finding> {
  private readonly context: Context;
  private readonly design: Design<Part, Finding>;
  private readonly tables: Tables;
  private readonly exports: ExportFiles;
  private readonly breaches: BreachLog;
  private readonly warnings: WarningLog;
  private readonly unmet = new UnmetLog();
  private readonly pool = new Pool();
  private readonly distributions: DistributionRow[] = [];
  private readonly verdicts: Verdict[] = [];
  private readonly limits: LimitRow[] = [];
  private readonly findings: Finding[] = [];
  private readonly diagnostics = new Map<string, DiagnosticsLog>();
  private readonly counts = new Map<string, { portfolios: number; ruined: number }>();
  /** The cohort whose tasks are being reduced, where it has several. */
  private open?: CohortTally<Part, Finding>;

  constructor(context: Context, design: Design<Part, Finding>, tables: Tables) {
    const { job } = context;
    const sizes = job.variants.flatMap(
      ({ given }) => given?.map(({ portfolios }) => portfolios.count) ?? job.portfolios,
    );
    const portfolios = sizes.reduce((most, size) => Math.max(most, size), 0);
    this.context = context;
    this.design = design;
    this.tables = tables;
    this.exports = new ExportFiles(context, tables, { metrics: design.metrics(job), portfolios });
    this.breaches = new BreachLog(tables);
    this.warnings = new WarningLog(job.variants.length, design.hasWindows);
    for (const { name, given } of job.variants) if (!given) this.diagnostics.set(name, new DiagnosticsLog());
  }

  addBacktests(cohort: Cohort, { warnings, unmet }: Backtests): void {
    this.addPrepared(cohort, { warnings, unmet, limits: [], riskWarnings: [] });
  }

  addPrepared({ variant, day }: Cohort, { limits, warnings, riskWarnings, unmet }: Omit<Prepared, "formation">): void {
    const date = this.context.market.dates[day];
    this.limits.push(...limits);
    this.warnings.add(riskWarnings, { date });
    this.warnings.add(warnings, { variant, date });
    if (unmet) this.unmet.add(unmet, { variant, date });
  }

  async addBatch(
    { cohort, span }: Batch,
    records: readonly FundRecord[],
    result: BatchResult<Part, Finding>,
    poolLevel: number,
  ): Promise<void> {
    const { context, design, warnings } = this;
    const { dates, assets } = context.market;
    if (result.prepared) this.addPrepared(cohort, result.prepared);
    warnings.add(result.riskWarnings, { date: dates[cohort.day] });
    for (const { asset, day } of result.ended) warnings.mention(HELD_ASSETS_END, assets[asset], dates[day]);
    for (const draw of result.draws) this.diagnostics.get(cohort.variant)?.add(dates[cohort.day], draw);
    for (const breaches of result.breaches) await this.breaches.add(breaches);
    await this.exports.write(result.exports);

    if (result.closed) {
      this.addCohort(cohort, records, result.closed);
      return;
    }
    this.open ??= new CohortTally(context, design, cohort);
    for (const part of result.parts) this.open.add(part);
    if (span.first + span.count < cohort.count) return;
    this.addCohort(cohort, records, this.open.close(result.subjects, poolLevel));
    this.open = undefined;
  }

  async finish(): Promise<Held<Finding>> {
    const { tables, distributions, verdicts, limits, findings } = this;
    const { job } = this.context;
    await this.exports.finish();
    await writeDistributions(tables, distributions);
    if (job.funds.length > 0) await writeVerdicts(tables, verdicts);
    await writeLimits(job, tables, limits);
    for (const [variant, { portfolios, ruined }] of this.counts) {
      if (ruined > 0) this.warnings.mention(RUINED, `variant ${variant}`, `${ruined} of ${portfolios}`);
    }
    mentionUnlikeVolatility(verdicts, this.warnings);
    for (const [variant, log] of this.diagnostics) this.warnings.add(log.warnings(), { variant });
    const variants = job.variants.map(({ name }) => name);
    const results: HeldResults = {
      variants,
      metrics: this.design.metrics(job),
      portfolios: [...this.counts.values()].reduce((total, { portfolios }) => total + portfolios, 0),
      riskAversion: job.terms.riskAversion,
      distributions,
      limits,
      funds: job.funds.map(({ name }) => name),
      verdicts,
    };
    return {
      results,
      pooled: variants.flatMap((variant) => this.pool.rows(variant)),
      findings,
      verdicts,
      diagnostics: [...this.diagnostics].map(([variant, log]) => ({ variant, ...log.summary() })),
      warnings: [...this.breaches.warnings(), ...this.warnings.list()],
      unmet: this.unmet.list(),
    };
  }

  private addCohort({ variant, day }: Cohort, records: readonly FundRecord[], result: CohortResult<Finding>): void {
    const { warnings } = this;
    const place = { variant, date: this.context.market.dates[day] };
    this.distributions.push(...result.distributions);
    for (const verdict of result.verdicts) this.verdicts.push(verdict);
    this.pool.add(variant, result.pooled);
    if (result.finding) this.findings.push(result.finding);
    if (result.unmet) this.unmet.add(result.unmet, place);
    const { portfolios = 0, ruined = 0 } = this.counts.get(variant) ?? {};
    const ruinedByTheEnd = result.distributions.at(-1)?.ruined ?? 0;
    this.counts.set(variant, { portfolios: portfolios + result.count, ruined: ruined + ruinedByTheEnd });

    mentionNotes(records, warnings);
    mentionUnlikeConcentration(records, result.effectiveNames, result.count, warnings);
  }
}
