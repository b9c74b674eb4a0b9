/** Each function of the library states its request as a job, and so has a job's checks, defaults and messages. */
import type { Warning } from "../errors.js";
import type { Job } from "../job/job.js";
import type { JobInput } from "../job/schema/job.js";
import type { Portfolios } from "../market/portfolios.js";
import type { Context } from "../studies/study.js";
import { type Market, partsOf } from "./market.js";

/** The keys of a job that describe a mandate on one date. */
export type MandateRequest = Pick<JobInput, (typeof MANDATE_KEYS)[number]>;

export const MANDATE_KEYS = [
  "date",
  "constraints",
  "existing",
  "cashFlow",
  "costs",
  "alpha",
  "benchmarks",
  "risk",
  "objective",
  "riskAversion",
  "seed",
  "silence",
] as const;

export interface Opened<OwnJob extends Job> extends Context {
  readonly job: OwnJob;
  /** The job's own warnings and those given, each once, less the silenced. */
  warnings(...more: readonly (readonly Warning[])[]): Warning[];
}

export async function openRequest<OwnJob extends Job>(
  market: Market,
  request: JobInput & { readonly study: OwnJob["study"] },
  portfolios?: Portfolios,
): Promise<Opened<OwnJob>> {
  const { loadJobObject } = await import("../job/load.js");
  const loaded = await loadJobObject(request, { ...partsOf(market), portfolios });
  const job = loaded.job as OwnJob;
  return {
    market: loaded.market,
    job,
    warnings(...more): Warning[] {
      const kept = [loaded.warnings, ...more].flat().filter(({ code }) => !job.silence.includes(code));
      return [...new Map(kept.map((warning) => [warning.message, warning])).values()];
    },
  };
}
