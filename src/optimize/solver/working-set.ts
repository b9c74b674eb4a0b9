import { clamp } from "../../math/numbers.js";
import { nextStop } from "./ladder.js";
import type { Lagrangian } from "./lagrangian.js";
import { blockOf } from "./local-model.js";
import { Probes } from "./term.js";

/** The length of the chord that stands in for a one-sided derivative. */
const NUDGE = 1e-8;
/** Variables this near to a kink or a bound are put on it. */
const SNAP = 1e-13;

/** The variables that move in the next step, each within one smooth stretch of its piece. */
export class WorkingSet {
  readonly probes: Probes;
  readonly slopes: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** Whether variables that could help were left for a later step. */
  partial = false;
  /** How many directions were looked at. */
  probed = 0;
  private readonly pushes: Float64Array;
  private readonly block: number;
  private turn = 0;

  constructor(variables: number) {
    this.block = blockOf(variables);
    this.probes = new Probes(2 * variables);
    this.slopes = new Float64Array(2 * variables);
    this.lows = new Float64Array(2 * variables);
    this.highs = new Float64Array(2 * variables);
    this.pushes = new Float64Array(2 * variables);
  }

  /**
   * Takes the variables that lie between stops, and those on a stop that gain by leaving it. Returns the steepest
   * slope among them.
   */
  choose(lagrangian: Lagrangian, pieces: Uint8Array, tolerance: number): number {
    const { probes, slopes, pushes, lows, highs } = this;
    const { x } = lagrangian.point;
    this.probeAll(lagrangian, pieces, true);
    lagrangian.slopes(probes, slopes);
    let steepest = 0;
    let free = 0;
    for (let k = 0; k < probes.count; k++) {
      const at = x[probes.variables[k]];
      const between = at > lows[k] && at < highs[k];
      const push = between ? Math.abs(slopes[k]) : at === lows[k] ? -slopes[k] : slopes[k];
      pushes[k] = between ? Infinity : push > tolerance ? push : 0;
      // At a kink that points upward both directions gain: take the steeper.
      if (k > 0 && probes.variables[k - 1] === probes.variables[k]) pushes[pushes[k] > pushes[k - 1] ? k - 1 : k] = 0;
      if (between) free++;
      if (push > steepest) steepest = push;
    }
    this.ration(free);
    return steepest;
  }

  /** Takes only the variables that lie between stops, up to `most` of them. */
  chooseFree(lagrangian: Lagrangian, pieces: Uint8Array, most: number): void {
    this.probeAll(lagrangian, pieces, false);
    const { variables, count } = this.probes;
    for (let k = 0; k < count; k++) this.pushes[k] = Math.abs(lagrangian.point.x[variables[k]]) + SNAP;
    this.keep(most);
  }

  private probeAll({ problem, point }: Lagrangian, pieces: Uint8Array, withStopped: boolean): void {
    const { x } = point;
    this.probes.count = 0;
    for (let i = 0; i < x.length; i++) {
      const { kinks, pieces: ranges } = problem.ladders[i];
      const { low, high } = ranges[pieces[i]];
      if (low === high) continue;
      let below = nextStop(kinks, x[i], low);
      let above = nextStop(kinks, x[i], high);
      let stopped = x[i] === low || x[i] === high;
      for (let k = 0; k < kinks.length; k++) stopped ||= kinks[k] === x[i];
      if (!stopped && Math.min(x[i] - below, above - x[i]) < SNAP) {
        x[i] = x[i] - below < SNAP ? below : above;
        below = nextStop(kinks, x[i], low);
        above = nextStop(kinks, x[i], high);
        stopped = true;
      }
      if (!stopped) this.add(i, x[i], below, above);
      else if (withStopped) {
        if (below < x[i]) this.add(i, x[i], below, x[i]);
        if (above > x[i]) this.add(i, x[i], x[i], above);
      }
    }
    this.probed = this.probes.count;
  }

  private add(variable: number, at: number, low: number, high: number): void {
    this.lows[this.probes.count] = low;
    this.highs[this.probes.count] = high;
    this.probes.add(variable, high - at > at - low ? Math.min(at + NUDGE, high) : Math.max(at - NUDGE, low));
  }

  /** Releases no more variables than are free already, and keeps the whole within one block. */
  private ration(free: number): void {
    const { pushes, slopes, probes } = this;
    const released = clamp(free, 12, this.block >> 1 || 1);
    if (free + released > this.block && free > this.block / 2) {
      // The steepest move each time; so that the same ones do not trade back and forth, so does a third of the rest.
      this.turn++;
      for (let k = 0; k < probes.count; k++) {
        const boost = isFavoured(k, this.turn) ? 30 : 1;
        if (pushes[k] === Infinity) pushes[k] = boost * Math.abs(slopes[k]) + Number.MIN_VALUE;
      }
    }
    this.keep(Math.min(free + released, this.block));
  }

  /** Keeps the `most` probes of greatest push, in their order. */
  private keep(most: number): void {
    const { pushes, slopes, lows, highs, probes } = this;
    let wanted = 0;
    for (let k = 0; k < probes.count; k++) if (pushes[k] > 0) wanted++;
    this.partial = wanted > most;
    const least = this.partial ? pushes.slice(0, probes.count).sort()[probes.count - most] : Number.MIN_VALUE;
    let ties = most;
    for (let k = 0; k < probes.count; k++) if (pushes[k] > least) ties--;
    let kept = 0;
    for (let k = 0; k < probes.count; k++) {
      if (!(pushes[k] > least || (pushes[k] === least && ties-- > 0))) continue;
      probes.variables[kept] = probes.variables[k];
      probes.targets[kept] = probes.targets[k];
      slopes[kept] = slopes[k];
      lows[kept] = lows[k];
      highs[kept++] = highs[k];
    }
    probes.count = kept;
  }
}

/** True for a third of the probes, and another third on each turn. It is a hash, so the solver needs no random stream. */
function isFavoured(probe: number, turn: number): boolean {
  return (Math.imul(probe + turn * 7919, 0x9e3779b1) >>> 16) % 3 === 0;
}
