import type { ChunkBuilder } from "./chunk.js";
import type { Probes, Series } from "./probes.js";

/** A Markov chain that is uniform over the portfolios of one size, as the pilot and the draws see it. */
export interface Mover {
  /** The correlation to leave between draws; ⅓ would give an autocorrelation time of 2, and its estimate is noisy. */
  readonly aimedCorrelation: number;
  /** Starts from `values`, the money in every asset. */
  place(values: Float64Array): void;
  /** Where it stands, likewise. */
  values(): Float64Array;
  /** A sweep is about two moves for each free asset. */
  run(sweeps: number): void;
  /** Takes `length` records, `sweeps` apart. */
  observe(probes: Probes, length: number, sweeps: number): Series;
  /** Adds draws that are `sweeps` apart, until the chunk wants no more. */
  fill(chunk: ChunkBuilder, sweeps: number): void;
  /** The work done so far, in plain moves. */
  work(): number;
}
