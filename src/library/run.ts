import { unlessAborted } from "../engine/abort.js";
import { InputError } from "../errors.js";
import type { LoadedJob } from "../job/loaded.js";
import type { JobInput } from "../job/schema/job.js";
import type { RunOptions as PipelineOptions } from "../run/options.js";
import type { RunResult as PipelineResult } from "../run/pipeline.js";
import { unknownOptions } from "./arguments.js";
import { type Market, partsOf } from "./market.js";

/** The keys of a job file. Paths are relative to the working folder, and a strategy's `signal` may be a function. */
export type Job = JobInput & Required<Pick<JobInput, "study">>;

export interface RunOptions extends PipelineOptions {
  /** For a job given as an object, in place of `data.prices` and `data.assets`. */
  readonly market?: Market;
}

const RUN_OPTIONS = Object.keys({
  out: true,
  threads: true,
  seed: true,
  cache: true,
  cacheBytes: true,
  redis: true,
  redisTimeout: true,
  market: true,
  signal: true,
  onProgress: true,
  onNotice: true,
} satisfies Record<keyof RunOptions, true>);

export type RunResult = Pick<
  PipelineResult,
  "exitCode" | "out" | "files" | "headline" | "verdicts" | "warnings" | "unmet" | "expect" | "run"
>;

/**
 * Runs a job, given as a file's path or an object, as `dartfolio run` does. An unmet mandate or a failed `expect` rule
 * does not reject, since results are still written: see `exitCode`.
 */
export async function runJob(job: string | Job, options: RunOptions = {}): Promise<RunResult> {
  const { market, ...rest } = options;
  rest.signal?.throwIfAborted();
  if (typeof job === "string" && market !== undefined) {
    throw new InputError("A job file names its own prices. Leave the market out, or give the job as an object.");
  }
  const pipeline = await import("../run/run.js");
  const source = typeof job === "string" ? job : await unlessAborted(load(job, options), rest.signal);
  const result = await pipeline.runJob(source, rest);
  const { exitCode, out, files, headline, verdicts, unmet, expect, run } = result;
  const warnings = [...unknownOptions(options, RUN_OPTIONS), ...result.warnings];
  return { exitCode, out, files, headline, verdicts, warnings, unmet, expect, run };
}

async function load(job: Job, { market, seed }: RunOptions): Promise<LoadedJob> {
  const { loadJobObject } = await import("../job/load.js");
  const loaded = await loadJobObject(job, { seed, ...(market && partsOf(market)) });
  return { ...loaded, warnings: [...(market?.warnings ?? []), ...loaded.warnings] };
}
