import type { Rounder } from "../mandate/search/rounder.js";
import type { Space } from "../mandate/space.js";
import type { Rng } from "../math/random.js";
import type { ChordRules } from "./chord-rules.js";
import { ChordSheet } from "./chord-sheet.js";
import type { ChunkBuilder } from "./chunk.js";
import type { Mover } from "./mover.js";
import type { Probes, Series } from "./probes.js";

/** A weight below this has not moved off zero, and two that are closer than this are the same. */
const NO_WEIGHT = 1e-12;
const FILLING = { attempts: 10, sweeps: 8 };

/** The general chain's law for the commonest mandates, many times faster: chords are solved for, in a kernel. */
export class ChordChain implements Mover {
  /** Its sweeps are cheap beside a draw's other costs, so a wider spacing gives as many effective draws a second. */
  readonly aimedCorrelation = 0.19;
  readonly rules: ChordRules;
  private readonly space: Space;
  private readonly rng: Rng;
  private sheet: ChordSheet;
  private held = 0;
  private steps = 0;

  constructor(space: Space, rules: ChordRules, rng: Rng) {
    this.space = space;
    this.rules = rules;
    this.rng = rng;
    this.sheet = new ChordSheet(space, rules);
  }

  /** Where `values` hold fewer than `leastNames`, others join them at a weight of zero. */
  place(values: Float64Array, leastNames = 0): void {
    if (!this.sheet.isCurrent) this.sheet = new ChordSheet(this.space, this.rules);
    this.held = this.sheet.place(values, leastNames);
    this.sheet.functions.seed(this.rng.bits(), this.rng.bits());
  }

  values(): Float64Array {
    const { block, functions } = this.sheet;
    const values = new Float64Array(this.space.mandate.size);
    functions.drawBlock(1, 0);
    for (let k = 0; k < this.held; k++) values[block.assets[k]] = block.amounts[k];
    return values;
  }

  /**
   * From a portfolio that meets the mandate, one of `names` names that has room to move and can be rounded; undefined
   * if none is soon found. No asset may have a floor, as the names that join start at zero.
   */
  widen(values: Float64Array, names: number, rounder: Rounder): Float64Array | undefined {
    this.place(values, names);
    const { block, functions, weights } = this.sheet;
    for (let attempt = 0; attempt < FILLING.attempts; attempt++) {
      const before = weights.slice(0, this.held);
      functions.drawBlock(1, this.stepsIn(FILLING.sweeps));
      const allMoved = before.every((weight, k) => weights[k] > NO_WEIGHT && Math.abs(weights[k] - weight) > NO_WEIGHT);
      if (allMoved && rounder.round(block.assets, block.amounts, this.held)) return this.values();
    }
    return undefined;
  }

  run(sweeps: number): void {
    this.sheet.functions.walk(this.stepsIn(sweeps));
    this.steps += this.stepsIn(sweeps);
  }

  observe(probes: Probes, length: number, sweeps: number): Series {
    const { block, functions } = this.sheet;
    const series = probes.series(length);
    const steps = this.stepsIn(sweeps);
    for (let at = 0; at < length; at++) {
      functions.drawBlock(1, steps);
      probes.load(block.assets, block.amounts, this.held);
      probes.record(series, at, undefined);
    }
    this.steps += length * steps;
    return series;
  }

  fill(chunk: ChunkBuilder, sweeps: number): void {
    const { block, functions } = this.sheet;
    while (chunk.wanted > 0) {
      const count = block.fit(chunk.wanted, this.held);
      functions.drawBlock(count, this.stepsIn(sweeps));
      chunk.addBlock(block, this.held, count);
    }
  }

  work(): number {
    return this.steps * (0.3 + this.sheet.width / 400 + this.rules.sums.length / 100);
  }

  private stepsIn(sweeps: number): number {
    return Math.ceil((sweeps * this.held) / 2);
  }
}
