import type { Warning } from "../../errors.js";
import { type Portfolios, packPortfolios } from "../../market/portfolios.js";
import { type EndedAsset, endedAssets, heldAssets } from "../../measure/marks.js";
import type { DrawDiagnostics } from "../formation.js";
import { type Chunk, chunkAt, streamKeyOf, variantNamed } from "../shared/chunks.js";
import type { ExportPieces } from "../shared/export-text.js";
import { effectiveNames, marksOn, predictionsOf } from "../shared/scores.js";
import { type Scores, type Subject, scoresPart } from "../shared/tally.js";
import type { Context } from "../study.js";
import { type Breaches, findBreaches } from "./breaches.js";
import { type ChunkPart, type CohortResult, CohortTally } from "./cohort.js";
import type { Cohort, Design } from "./design.js";
import { Exporter } from "./exporter.js";
import { type Drawn, type Prepared, prepare, Source } from "./source.js";

/** A task: some of a cohort's chunks. */
export interface Batch {
  readonly cohort: Cohort;
  /** How many chunks the cohort has, and which of them are this task's. */
  readonly chunks: number;
  readonly firstChunk: number;
  readonly endChunk: number;
  /**
   * The portfolios to export. Where a chunk's text is too large for one task, several draw the chunk, and the one
   * whose span starts it measures it.
   */
  readonly span: Chunk;
  /** Left out where this is the cohort's only task, which then prepares for itself. */
  readonly prepared?: Prepared;
  /** The funds at each end. */
  readonly subjects: readonly (readonly Subject[])[];
  readonly watchesConcentration: boolean;
  /** The level of the sketch that pools the cohort with others; left out with `prepared`. */
  readonly poolLevel?: number;
}

export interface BatchResult<Part, Finding> {
  /** Where the task prepared for itself. */
  readonly prepared?: Omit<Prepared, "formation">;
  /** Where the task had the whole cohort. There are then no `parts`. */
  readonly closed?: CohortResult<Finding>;
  readonly parts: readonly ChunkPart<Part>[];
  /** The batch's subjects, with what only a worker can say of them. */
  readonly subjects: readonly (readonly Subject[])[];
  readonly draws: readonly DrawDiagnostics[];
  readonly exports: ExportPieces;
  readonly breaches: readonly Breaches[];
  readonly ended: readonly EndedAsset[];
  readonly riskWarnings: readonly Warning[];
}

export async function runBatch<Part, Finding>(
  context: Context,
  design: Design<Part, Finding>,
  batch: Batch,
): Promise<BatchResult<Part, Finding>> {
  if (batch.prepared) return new BatchRun(context, design, batch, batch.prepared).run();
  const prepared = await prepare(batch.cohort, context);
  const { formation: _formation, ...notes } = prepared;
  const result = new BatchRun(context, design, batch, prepared).run();
  const tally = new CohortTally(context, design, batch.cohort);
  for (const part of result.parts) tally.add(part);
  return { ...result, prepared: notes, closed: tally.close(result.subjects, batch.poolLevel ?? 0), parts: [] };
}

class BatchRun<Part, Finding> {
  private readonly context: Context;
  private readonly design: Design<Part, Finding>;
  private readonly batch: Batch;
  private readonly source: Source;
  private readonly exporter: Exporter;
  /** The assets whose prices end within the period, until a portfolio is seen to hold them. */
  private ending: EndedAsset[];
  private readonly ended: EndedAsset[] = [];
  private readonly draws: DrawDiagnostics[] = [];
  private readonly breaches: Breaches[] = [];
  private readonly riskWarnings: Warning[] = [];

  constructor(context: Context, design: Design<Part, Finding>, batch: Batch, prepared: Prepared) {
    const { cohort, span } = batch;
    this.context = context;
    this.design = design;
    this.batch = batch;
    this.source = Source.of(context, cohort, prepared);
    this.exporter = new Exporter(context, cohort, span, design.metrics(context.job));
    const { prices } = this.source.setting;
    const universe = [...prices.keys()].filter((asset) => prices[asset] > 0);
    this.ending = endedAssets(context.market, universe, Math.max(...cohort.ends));
  }

  run(): BatchResult<Part, Finding> {
    const { context, design, source, draws, breaches, ended, riskWarnings } = this;
    const { cohort, chunks, firstChunk, endChunk, span } = this.batch;
    const subjects = this.withPredictions();
    const parts: ChunkPart<Part>[] = [];
    for (let index = firstChunk; index < endChunk && source.isMet; index++) {
      const chunk = chunkAt(cohort.count, chunks, index);
      const drawn = source.draw(index, chunk);
      const isEmpty = drawn.portfolios.count === 0;
      const scores = isEmpty ? [] : design.score(context, drawn.portfolios, cohort.day, cohort.ends, riskWarnings);
      if (span.first <= chunk.first) parts.push(this.measure(index, chunk.first, drawn, scores, subjects));
      this.exporter.add(chunk.first, drawn.portfolios, scores);
    }
    return {
      parts,
      subjects,
      draws,
      exports: this.exporter.pieces(),
      breaches,
      ended,
      riskWarnings: [...new Set(riskWarnings)],
    };
  }

  /** A fund whose holdings are known is judged on its predicted volatility too. */
  private withPredictions(): Subject[][] {
    const { context } = this;
    const { subjects, cohort } = this.batch;
    const funds = context.job.funds.filter((fund) => fund.kind === "holdings");
    const portfolios = packPortfolios(funds.map(({ units }) => units));
    const predictions = Object.entries(funds.length > 0 ? predictionsOf(context, portfolios, cohort.day) : {});
    const complete = ({ name, metrics }: Subject): Subject => {
      const place = funds.findIndex((fund) => fund.name === name);
      const own = place < 0 ? [] : predictions.map(([metric, values]) => [metric, values[place]]);
      return { name, metrics: { ...metrics, ...Object.fromEntries(own) } };
    };
    return subjects.map((atEnd) => atEnd.map(complete));
  }

  private measure(
    index: number,
    first: number,
    drawn: Drawn,
    scores: Scores[],
    subjects: Subject[][],
  ): ChunkPart<Part> {
    const { context, design, source } = this;
    const { cohort, watchesConcentration } = this.batch;
    const { portfolios, diagnostics, unmet } = drawn;
    if (diagnostics) this.draws.push(diagnostics);
    if (portfolios.count === 0) return { count: 0, scores: [], unmet };
    this.noteEnded(portfolios);
    if (source.needsChecking) this.breaches.push(findBreaches(source.mandate(), cohort.variant, portfolios, first));
    const key = streamKeyOf(context, variantNamed(context, cohort.variant), "static", cohort.day, index);
    const names = watchesConcentration && effectiveNames(portfolios, marksOn(context, portfolios, cohort.day)).sort();
    return {
      count: portfolios.count,
      scores: scores.map((atEnd, end) => scoresPart(atEnd, subjects[end], key, cohort.count)),
      probed: design.probe?.look(context, { portfolios, scores, first, mandate: () => source.mandate() }, cohort),
      effectiveNames: names ? { low: names[0], high: names[names.length - 1] } : undefined,
      unmet,
    };
  }

  private noteEnded(portfolios: Portfolios): void {
    if (this.ending.length === 0) return;
    const held = new Set(heldAssets(portfolios, this.context.market.assets.length));
    this.ended.push(...this.ending.filter(({ asset }) => held.has(asset)));
    this.ending = this.ending.filter(({ asset }) => !held.has(asset));
  }
}
