import type { Rng } from "../math/random.js";
import type { Session } from "./sessions.js";
import type { Views } from "./signals.js";

/** A trader who has used this share of the day's turnover is not asked to reconsider. */
export const SPENT_ENOUGH = 0.95;
/** How often in one day a trader may be asked to. */
export const MOST_CHANGES_OF_MIND = 3;

/**
 * No move that is a matter of choice is smaller than this, in money, unless it closes a position. It is `leastRoom` in
 * kernels/trade/sweep.ts.
 */
export function leastMove(budget: number, gross: number): number {
  return Math.min(budget / 16, gross / 1000);
}

/** Says which assets it likes. What it may then trade is the same for every trader, and is not its concern. */
export interface Trader {
  /** For every asset; more is better. */
  readonly scores: Float64Array;
  /** Every asset, the best liked first. */
  readonly order: Int32Array;
  /** Whether the scores are expected returns, so that a trade has to be worth its costs. */
  readonly weighsCosts: boolean;
  /** Whether the scores stand until it reconsiders, so that it need not look. */
  readonly isSteady: boolean;
  /** How often the scores have changed. */
  readonly changes: number;
  /** Brings the scores up to date, on a day that the path trades. */
  look(session: Session): void;
  /** Asked when nothing is left to trade: whether it has new scores now. */
  reconsider(): boolean;
}

/**
 * Has no skill. Its preferences are normal, and fade as an AR(1) process that keeps the share `memory` of them from one
 * trade to the next: 1 for a trader who never changes its mind, 0 for one who starts afresh every time.
 */
export class RandomTrader implements Trader {
  readonly scores: Float64Array;
  readonly order: Int32Array;
  readonly weighsCosts = false;
  readonly isSteady: boolean;
  changes = 0;
  private readonly rng: Rng;
  private readonly memory: number;

  constructor(size: number, memory: number, rng: Rng) {
    // One buffer for both: there is a trader for every path, and each buffer is dear to make and to collect.
    const buffer = new ArrayBuffer(12 * size);
    this.scores = new Float64Array(buffer, 0, size);
    this.order = new Int32Array(buffer, 8 * size, size);
    for (let asset = 0; asset < size; asset++) this.order[asset] = asset;
    this.rng = rng;
    this.memory = memory;
    this.isSteady = memory === 1;
    this.reconsider();
  }

  look(): void {
    if (this.memory === 0) this.reconsider();
    else if (this.memory < 1) this.fade(this.memory);
  }

  reconsider(): boolean {
    const { scores, order, memory } = this;
    if (memory > 0 && memory < 1) {
      this.fade(0);
      return true;
    }
    // Preferences that do not drift count only by their order, which a shuffle gives without drawing or sorting them.
    this.changes++;
    this.rng.shuffle(order);
    for (let rank = 0; rank < order.length; rank++) scores[order[rank]] = -rank;
    return true;
  }

  private fade(kept: number): void {
    const { scores, rng } = this;
    const fresh = Math.sqrt(1 - kept * kept);
    for (let asset = 0; asset < scores.length; asset++) scores[asset] = kept * scores[asset] + fresh * rng.normal();
    sortByScore(this.order, scores);
    this.changes++;
  }
}

/** Follows a signal. With a `shuffle`, it hands each asset's signal to another asset, and so has no skill either. */
export class SignalTrader implements Trader {
  scores: Float64Array;
  order: Int32Array;
  readonly weighsCosts = true;
  readonly isSteady = false;
  changes = 0;
  private readonly views: readonly (Views | undefined)[];
  private readonly shuffle: Int32Array | undefined;

  /** `views` has an entry for each session in which paths trade. */
  constructor(size: number, views: readonly (Views | undefined)[], shuffle?: Int32Array) {
    this.scores = new Float64Array(size);
    this.order = new Int32Array(size);
    this.views = views;
    this.shuffle = shuffle;
  }

  look({ index }: Session): void {
    const { shuffle } = this;
    const { scores, order, covered } = this.views[index] as Views;
    this.changes++;
    if (!shuffle) {
      this.scores = scores;
      this.order = order;
      return;
    }
    for (let rank = 0; rank < order.length; rank++) {
      const source = order[rank];
      let target = source;
      // Following the shuffle's cycle past the assets with no signal gives a uniform shuffle of those that have one,
      // and one that barely changes when an asset comes or goes.
      if (covered[source] === 1) {
        do target = shuffle[target];
        while (covered[target] === 0);
      }
      this.order[rank] = target;
      this.scores[target] = scores[source];
    }
  }

  reconsider(): boolean {
    return false;
  }
}

/** Ciura's gaps for Shell's sort. */
const GAPS = [701, 301, 132, 57, 23, 10, 4, 1];

/** Puts the highest score first, in place. An order that is nearly right already needs only the small gaps. */
function sortByScore(order: Int32Array, scores: Float64Array): void {
  for (const gap of GAPS) {
    if (gap > 1 && 16 * gap > order.length) continue;
    for (let k = gap; k < order.length; k++) {
      const asset = order[k];
      let at = k;
      for (; at >= gap && scores[order[at - gap]] < scores[asset]; at -= gap) order[at] = order[at - gap];
      order[at] = asset;
    }
  }
}
