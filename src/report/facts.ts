import type { Unmet, Warning } from "../errors.js";

/** What the page and the summary say of any run, whatever its study. */
export interface RunFacts {
  readonly study: string;
  readonly version: string;
  readonly seed: number;
  /** The job file as the user named it; left out for a job that was given as an object. */
  readonly jobFile?: string;
  /** The job in its file's own terms, with its defaults filled in. */
  readonly written: Readonly<Record<string, unknown>>;
  /** Each variant's merged constraints, in the file's own terms. */
  readonly mandates: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** The columns of the assets file that `linear` rules sum as numbers. */
  readonly numericColumns?: readonly string[];
  readonly inputs: readonly { readonly file: string; readonly sha256: string }[];
  readonly diagnostics: readonly SamplerFacts[];
  readonly warnings: readonly Warning[];
  readonly unmet: readonly UnmetMandate[];
  /** A whole sentence for each `expect` check that failed. */
  readonly failedRules?: readonly string[];
  readonly run: { readonly tasks: number; readonly reused: number; readonly threads: number; readonly seconds: number };
}

/** How one variant's portfolios were drawn, over all its dates. */
export interface SamplerFacts {
  readonly variant: string;
  readonly method: string;
  readonly portfolios?: number;
  readonly effectiveSampleSize?: number | null;
  readonly rHat?: number | null;
  /** Number of names → how many portfolios hold that many. */
  readonly sizes?: Readonly<Record<string, number>>;
}

export interface UnmetMandate extends Unmet {
  readonly variant?: string;
  readonly date?: string;
}
