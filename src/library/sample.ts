import { setImmediate as pause } from "node:timers/promises";
import { MandateError, type Warning } from "../errors.js";
import type { SampleJob } from "../job/job.js";
import type { SamplerSummary } from "../sample/diagnostics.js";
import { DiagnosticsLog } from "../studies/formation.js";
import { prepare, Source } from "../studies/held/source.js";
import { chunkAt, chunkCount } from "../studies/shared/chunks.js";
import { requireKeys } from "./arguments.js";
import type { Market } from "./market.js";
import { type Portfolio, toPortfolios } from "./portfolio.js";
import { MANDATE_KEYS, type MandateRequest, openRequest } from "./request.js";

export interface SampleRequest extends MandateRequest {
  /** How many to draw; 1000 by default. */
  readonly portfolios?: number;
}

export interface Sample {
  readonly date: string;
  readonly portfolios: readonly Portfolio[];
  readonly diagnostics: SamplerSummary;
  readonly warnings: readonly Warning[];
}

/** Draws, on this thread, the very portfolios that a `sample` job with these keys writes. */
export async function samplePortfolios(
  market: Market,
  request: SampleRequest,
  { signal }: { readonly signal?: AbortSignal } = {},
): Promise<Sample> {
  signal?.throwIfAborted();
  requireKeys(request, [...MANDATE_KEYS, "portfolios"]);
  const context = await openRequest<SampleJob>(market, { ...request, study: "sample" });
  const {
    day,
    variants: [variant],
    portfolios: wanted,
  } = context.job;
  const count = variant.given?.[0].portfolios.count ?? wanted;
  const cohort = { variant: variant.name, day, ends: [day], count };
  const prepared = await prepare(cohort, context);
  if (prepared.unmet) throw new MandateError(prepared.unmet);

  const date = market.dates[day];
  const source = new Source(context, cohort, prepared);
  const log = new DiagnosticsLog();
  const chunks = chunkCount(context, variant, day, count);
  const drawn: Portfolio[][] = [];
  for (let index = 0; index < chunks; index++) {
    // Timers and sockets get their turn between chunks, and one of them may abort.
    await pause();
    signal?.throwIfAborted();
    const { portfolios, diagnostics, unmet } = source.draw(index, chunkAt(count, chunks, index));
    if (unmet) throw new MandateError(unmet);
    if (diagnostics) log.add(date, diagnostics);
    drawn.push(toPortfolios(portfolios, market.assets));
  }
  const warnings = context.warnings(prepared.riskWarnings, prepared.warnings, log.warnings());
  return { date, portfolios: drawn.flat(), diagnostics: log.summary(), warnings };
}
