import type { Unmet, Warning } from "../../errors.js";
import type { Job, Method } from "../../job/job.js";
import type { Range } from "../../mandate/constraints.js";
import { type Portfolios, packPortfolios, unpackPortfolio } from "../../market/portfolios.js";
import { endedAssets, heldAssets } from "../../measure/marks.js";
import { PATH_METRICS } from "../../measure/metrics.js";
import { dailyValuations } from "../../measure/valuation.js";
import { Conduct, type Journal } from "../../trade/path.js";
import type { DrawDiagnostics, Formation } from "../formation.js";
import { type Chunk, streamKeyOf, variantNamed } from "../shared/chunks.js";
import { type ExportPieces, ExportText } from "../shared/export-text.js";
import { effectiveNames, heldScores, holdingFrom, predictionMetrics, predictionsOf } from "../shared/scores.js";
import { type Scores, type ScoresPart, type Subject, scoresPart } from "../shared/tally.js";
import type { Context } from "../study.js";
import { type Caps, Course, type DatedWarnings } from "./course.js";
import { exportPaths } from "./exports.js";
import { FAN_PATHS, fanSample } from "./fan.js";
import { lastDay, startsAtRandom } from "./job.js";
import { drawStarts } from "./prepare.js";

/** A task: some runs of one variant and method, from one start or from each one's own. */
export interface Batch {
  readonly variant: string;
  readonly method: Method;
  /** The runs, counted from 0. */
  readonly span: Chunk;
  /** The runs whose random portfolios are drawn together. It contains `span`. */
  readonly chunk: Chunk;
  /** A strategy study's start, which is also its subject. */
  readonly start?: { readonly name: string; readonly portfolio: Portfolios };
  readonly formation?: Formation;
  readonly caps: readonly Caps[];
  /** What is judged, at each end. */
  readonly subjects: readonly (readonly Subject[])[];
  /** How many outcomes the method has in all. */
  readonly total: number;
}

export interface BatchResult {
  /** For each end; none where no portfolio could be drawn. */
  readonly parts: readonly ScoresPart[];
  /** The outcomes themselves, in a strategy study. */
  readonly scores?: readonly Scores[];
  readonly fan?: Float64Array;
  /** Of 1 / Σw², on the first and last days. */
  readonly concentration: Range;
  readonly conduct: Conduct;
  readonly exports: ExportPieces;
  readonly warnings: readonly DatedWarnings[];
  readonly diagnostics?: DrawDiagnostics;
  readonly unmet?: Unmet;
}

/** What paths did, whether they traded or held. */
interface Histories {
  readonly journals: readonly Omit<Journal, "traded">[];
  readonly scores: Scores[];
  readonly effectiveNames: Float64Array;
  readonly conduct: Conduct;
  readonly warnings: readonly DatedWarnings[];
}

export function pathMetrics(job: Job): string[] {
  const trades = job.methods.some((method) => method !== "static");
  return [...PATH_METRICS, ...predictionMetrics(job), ...(trades ? ["turnover"] : [])];
}

export async function runBatch(batch: Batch, context: Context): Promise<BatchResult> {
  const { method, span, subjects, start } = batch;
  const variant = variantNamed(context, batch.variant);
  const course = Course.of(context, variant);
  const { job } = course;
  const { starts, distinct, ...drawn } = await startsOf(batch, course);
  const labels = { variant: variant.name, method, subject: start?.name };
  if (starts.length === 0) {
    const concentration = { low: Infinity, high: -Infinity };
    // In a transposed table these runs still take up their columns, or later runs would bear their numbers.
    const exports = new ExportText(context, labels, span).pieces();
    return { ...drawn, parts: [], concentration, conduct: new Conduct(), exports, warnings: [] };
  }
  const hasFan = job.study === "shadow" && span.first < FAN_PATHS;
  const { journals, scores, conduct, warnings, ...histories } =
    method === "static" ? hold(course, distinct, hasFan) : trade(course, batch, method, starts, distinct);
  const key = streamKeyOf(context, variant, method, job.from, start?.name ?? "", span.first);
  const names = [...histories.effectiveNames, ...effectiveNames(distinct, course.sessions[0].marks)];
  return {
    ...drawn,
    parts: scores.map((atEnd, end) => scoresPart(atEnd, subjects[end], key, batch.total)),
    scores: start && scores,
    fan: hasFan ? fanSample(journals.map(({ nav }) => nav)) : undefined,
    concentration: { low: Math.min(...names), high: Math.max(...names) },
    conduct,
    exports: exportPaths(course, labels, span, { starts, journals, scores, metrics: pathMetrics(job) }),
    warnings,
  };
}

/** Each run's first holdings, and the same packed, with a start that all share given only once. */
async function startsOf(
  { method, span, chunk, start, formation }: Batch,
  course: Course,
): Promise<Pick<BatchResult, "diagnostics" | "unmet"> & { starts: Float64Array[]; distinct: Portfolios }> {
  const { job, context } = course;
  const size = context.market.assets.length;
  if (method !== "static" && (start || !startsAtRandom(job))) {
    const units = start ? unpackPortfolio(start.portfolio, 0, size) : (job.terms.existing as Float64Array);
    return { starts: new Array(span.count).fill(units), distinct: packPortfolios([units]) };
  }
  const { portfolios, diagnostics, unmet } = await drawStarts(course, formation as Formation, chunk.first, chunk.count);
  const first = span.first - chunk.first;
  const length = Math.max(0, Math.min(span.count, portfolios.count - first));
  const starts = Array.from({ length }, (_, k) => unpackPortfolio(portfolios, first + k, size));
  return { starts, distinct: packPortfolios(starts), diagnostics: first === 0 ? diagnostics : undefined, unmet };
}

function trade(
  course: Course,
  { span, caps }: Batch,
  method: Exclude<Method, "static">,
  starts: readonly Float64Array[],
  distinct: Portfolios,
): Histories {
  const { context, job } = course;
  const finish = course.run({
    starts,
    traderOf: (k) => course.randomTrader(method, span.first + k),
    strategy: method === "permuted" ? course.shuffledStrategy() : undefined,
    caps,
    keeps: { totals: job.exports.valuations !== undefined, fills: job.exports.trades !== undefined },
  });
  const riskWarnings: Warning[] = [];
  const predictions = Object.entries(predictionsOf(context, distinct, job.from, riskWarnings)).map(
    ([metric, values]) => [metric, Float64Array.from(starts, (_, k) => values[k % values.length])],
  );
  const scores = finish.scores.map(({ metrics: { turnover, ...metrics }, ruined }) => ({
    metrics: { ...metrics, ...Object.fromEntries(predictions), turnover },
    ruined,
  }));
  return { ...finish, scores, warnings: [{ day: job.from, warnings: riskWarnings }, ...finish.warnings] };
}

function hold({ context, job }: Course, portfolios: Portfolios, hasFan: boolean): Histories {
  const { market } = context;
  const last = lastDay(job);
  const warnings: Warning[] = [];
  const scores = heldScores(context, portfolios, job.from, job.to, warnings);
  const isValued = hasFan || job.exports.valuations;
  const valuations = isValued ? [...dailyValuations(market, portfolios, holdingFrom(job, job.from), last)] : [];
  const conduct = new Conduct();
  for (const { asset, day } of endedAssets(market, heldAssets(portfolios, market.assets.length), last)) {
    conduct.ended.set(asset, day);
  }
  return {
    journals: valuations.map(({ nav, ...totals }) => ({ nav, totals })),
    scores,
    effectiveNames: new Float64Array(),
    conduct,
    warnings: [{ day: job.from, warnings }],
  };
}
