import { Rounder } from "../mandate/search/rounder.js";
import type { Space } from "../mandate/space.js";
import { Tracker } from "../mandate/tracker.js";
import type { Rng } from "../math/random.js";
import type { Block } from "./block.js";
import { chordRulesOf } from "./chord-rules.js";
import { ExactSheet } from "./exact-sheet.js";
import { furtherLimits, isBoundByWeights, isFreshBook, leastSize } from "./plain.js";
import type { ExactPlan } from "./plan.js";
import { type Split, sideChoices, splitOf } from "./sides.js";
import { countBounds, keepsCounts, spreadCounts } from "./size-rule.js";

/** Below these shares of survivors, the general chain and the chain of exact chords are much quicker than rejection. */
const LEAST_SURVIVAL = 0.04;
const LEAST_SURVIVAL_BESIDE_CHORDS = 0.3;
const PILOT_SURVIVORS = 16;

/**
 * Independent draws for a book bought from cash: random names, uniform weights between the loosest floor and cap of any
 * asset, and rejection on whatever else the mandate asks.
 */
export class ExactSampler {
  private readonly floor: number;
  private readonly cap: number;
  private readonly space: Space;
  private readonly split: Split;
  private readonly choicesBySize: Float64Array[] = [];
  /** Left out where every draw meets the mandate. */
  private readonly tracker: Tracker | undefined;
  private sheet: ExactSheet;

  constructor(space: Space, split: Split) {
    const { mandate, movable, low, high } = space;
    const { domain, money } = mandate;
    const caps = Array.from(movable, (i) =>
      Math.min(domain.maxWeight[i], Math.max(high[i], -low[i]) / money.gross.low, 1),
    );
    const least = (i: number): number =>
      Math.min(leastSize(space, i, 1), low[i] < 0 ? leastSize(space, i, -1) : Infinity);
    const floors = Array.from(movable, (i) => Math.max(domain.minWeight[i], least(i) / money.gross.high));
    this.sheet = new ExactSheet(space, split.gross);
    this.floor = floors.reduce((a, b) => Math.min(a, b), 1);
    this.cap = caps.reduce((a, b) => Math.max(a, b), 0);
    this.space = space;
    this.split = split;
    const alike = caps.every((cap) => cap === this.cap) && floors.every((floor) => floor === this.floor);
    const settled = alike && isBoundByWeights(space) && furtherLimits(space).length === 0;
    this.tracker = settled ? undefined : new Tracker(mandate);
  }

  /** Holds the portfolios last drawn. */
  get block(): Block {
    return this.sheet.block;
  }

  /** Starts a new stream, and takes the kernel back from any other sampler. */
  restart(rng: Rng): void {
    if (!this.sheet.isCurrent) this.sheet = new ExactSheet(this.space, this.split.gross);
    this.sheet.restart(rng);
  }

  hasRoomFor(size: number): boolean {
    return this.choicesOf(size).length > 0;
  }

  /** Draws `count` portfolios of `size` names. Those that meet the mandate lead the block, and their number is given. */
  draw(count: number, size: number): number {
    const { tracker } = this;
    this.sheet.draw(count, size, this.choicesOf(size));
    if (!tracker) return count;
    const { assets, amounts } = this.block;
    let kept = 0;
    for (let first = 0; first < count * size; first += size) {
      if (!this.meets(tracker, size, first)) continue;
      assets.copyWithin(kept * size, first, first + size);
      amounts.copyWithin(kept * size, first, first + size);
      kept++;
    }
    return kept;
  }

  private choicesOf(size: number): Float64Array {
    this.choicesBySize[size] ??= sideChoices(size, this.split.longShare, this.floor, this.cap);
    return this.choicesBySize[size];
  }

  private meets(tracker: Tracker, size: number, first: number): boolean {
    const { assets, amounts } = this.block;
    for (let at = first; at < first + size; at++) if (!this.space.allows(assets[at], amounts[at])) return false;
    tracker.book.load(assets, amounts, size, first);
    return tracker.refresh() === 0;
  }
}

/** A plan for exact draws, where they apply and enough of them survive at every size. */
export function planExact(space: Space, rng: Rng): ExactPlan | undefined {
  const { mandate, movable } = space;
  const [names, trades] = [countBounds(mandate, "names"), countBounds(mandate, "trades")];
  const most = Math.min(names.high, trades.high, movable.length);
  const split = isFreshBook(space) && splitOf(mandate, most);
  if (!split) return undefined;
  const sampler = new ExactSampler(space, split);
  sampler.restart(rng);
  const spread = spreadCounts(space);
  const least = Math.max(names.low, trades.low, spread.length > 0 ? 1 : most);
  const wanted = Array.from({ length: Math.max(most - least + 1, 0) }, (_, k) => least + k);
  const sizes = wanted.filter((size) => size > 0 && sampler.hasRoomFor(size));
  const plan: ExactPlan = { method: "exact", sizes, split, keepsCounts: keepsCounts(space, spread, most) };
  const rounder = new Rounder(space, rng, plan.keepsCounts);
  const share = chordRulesOf(space) ? LEAST_SURVIVAL_BESIDE_CHORDS : LEAST_SURVIVAL;
  return sizes.length > 0 && sizes.every((size) => survives(sampler, rounder, size, share)) ? plan : undefined;
}

function survives(sampler: ExactSampler, rounder: Rounder, size: number, share: number): boolean {
  let survivors = 0;
  let rounds = false;
  // The head start of four survivors gives an unlucky beginning time to recover.
  for (let tries = 0; survivors < PILOT_SURVIVORS && share * tries < survivors + 4; tries++) {
    if (sampler.draw(1, size) === 0) continue;
    survivors++;
    rounds ||= rounder.round(sampler.block.assets, sampler.block.amounts, size);
  }
  return survivors === PILOT_SURVIVORS && rounds;
}
