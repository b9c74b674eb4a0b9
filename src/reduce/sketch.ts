/** Quantiles are exact up to this many outcomes in a distribution. */
export const EXACT_OUTCOMES = 1_000_000;

/** Past a step of 2⁶ a sketch gives up memory rather than accuracy, until it keeps `MOST_KEPT` outcomes. */
const COARSE_LEVEL = 6;
const MOST_KEPT = 4_000_000;

/** Every 2^`level`-th of a chunk's outcomes in rising order, the first being chosen at random. */
export interface Run {
  readonly level: number;
  readonly values: Float64Array;
  /** Random bits. `values[k]` lasts j more levels if k + `phase` is a multiple of 2^j. */
  readonly phase: number;
}

/** The level at which a distribution of `count` outcomes is kept. It never falls as `count` grows. */
export function levelFor(count: number): number {
  const toFit = (room: number): number => Math.max(0, Math.ceil(Math.log2(count / room)));
  return Math.max(Math.min(toFit(EXACT_OUTCOMES), COARSE_LEVEL), toFit(MOST_KEPT));
}

/** What is left of a run at a level at or above its own. */
export function thinRun(run: Run, level: number): Run {
  if (level === run.level) return run;
  const step = 2 ** (level - run.level);
  const first = -run.phase & (step - 1);
  const values = new Float64Array(Math.max(0, Math.ceil((run.values.length - first) / step)));
  for (let k = 0; k < values.length; k++) values[k] = run.values[first + k * step];
  return { level, values, phase: (run.phase + first) / step };
}

/**
 * A systematic sample of each chunk's sorted outcomes, all at one step, so that every value kept stands for as many
 * outcomes as any other. The step follows from the total count and each chunk fixes its own starting point: what is
 * kept does not depend on the order of the chunks.
 *
 * Only ranks are used, so the shape of the distribution is of no account. Each chunk misplaces a rank by less than one
 * step, without bias and independently of the others: over C chunks the standard error is at most step · √C / 2.
 */
export class Sketch {
  level = 0;
  /** How many values are kept. */
  size = 0;
  /** At level 0 the runs stay as they came, so that a window and its pool share them. */
  private whole: Run[] = [];
  /** Past level 0 the values lie side by side, each with the highest level at which it is still kept. */
  private values = new Float64Array(0);
  private lasts = new Uint8Array(0);

  /** `count` is the number of outcomes that the sketch stands for, with those of this run. */
  add(run: Run, count: number): void {
    this.raise(Math.max(run.level, levelFor(count)));
    if (this.level > 0) {
      this.pack(run);
    } else {
      this.whole.push(run);
      this.size += run.values.length;
    }
  }

  /** The values that are kept at a level at or above the sketch's own, in no particular order. */
  pieces(level = this.level): Float64Array[] {
    if (this.level === 0) return this.whole.map((run) => thinRun(run, level).values);
    const kept = this.values.subarray(0, this.size);
    return [level === this.level ? kept : kept.filter((_, k) => this.lasts[k] >= level)];
  }

  private pack(run: Run): void {
    const { level, values, phase } = thinRun(run, this.level);
    this.reserve(this.size + values.length);
    const { lasts, size } = this;
    this.values.set(values, size);
    for (let k = 0; k < values.length; k++) lasts[size + k] = level + trailingZeros(k + phase);
    this.size += values.length;
  }

  private raise(level: number): void {
    if (level <= this.level) return;
    const { values, lasts, whole } = this;
    const packed = this.level > 0 ? this.size : 0;
    let size = 0;
    for (let k = 0; k < packed; k++) {
      if (lasts[k] < level) continue;
      values[size] = values[k];
      lasts[size++] = lasts[k];
    }
    this.size = size;
    this.level = level;
    this.whole = [];
    for (const run of whole) this.pack(run);
  }

  private reserve(size: number): void {
    if (size <= this.values.length) return;
    // Room that is never written takes no memory, and what is kept may pass its mark by a little.
    const room = Math.max(size, 2 * this.values.length, 1.05 * EXACT_OUTCOMES);
    const { values, lasts } = this;
    this.values = new Float64Array(room);
    this.values.set(values);
    this.lasts = new Uint8Array(room);
    this.lasts.set(lasts);
  }
}

function trailingZeros(bits: number): number {
  return 32 - Math.clz32(~bits & (bits - 1));
}
