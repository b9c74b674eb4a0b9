import type { Warning } from "../errors.js";
import type { AssetTable } from "../input/index.js";
import type { Market } from "../market/market.js";
import type { Portfolios } from "../market/portfolios.js";
import type { Job } from "./job.js";

/** What the command line's flags lay over a job. */
export interface JobOverrides {
  readonly seed?: number;
  /** The time that `data.maxAge` is measured from; the clock's by default. */
  readonly now?: Date;
}

/** What a job given as an object has in place of a file. */
export interface JobContext extends JobOverrides {
  /** What the job's paths are relative to; the working folder by default. */
  readonly folder?: string;
  readonly name?: string;
  /** In place of `data.prices`. */
  readonly market?: Market;
  /** In place of `data.assets`. */
  readonly assets?: AssetTable;
  /** In place of files under `portfolios`. */
  readonly portfolios?: Portfolios;
}

export interface InputFile {
  /** Relative to the job's folder, unless the job gives it in full. */
  readonly path: string;
  readonly sha256: string;
}

export interface LoadedJob {
  /** The job file's name without its folder and extension. */
  readonly name: string;
  readonly market: Market;
  readonly job: Job;
  /** About the job and its data, less those that it silences. */
  readonly warnings: readonly Warning[];
  /** The job in its file's own terms, with defaults filled in and dates settled: JSON that runs again as a job. */
  readonly resolved: Readonly<Record<string, unknown>>;
  /** Each variant's merged constraints in the file's own terms, for showing the mandate. */
  readonly mandates: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** Every file that was read, but for pipes. */
  readonly inputs: readonly InputFile[];
}
