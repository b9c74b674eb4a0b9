import type { Range } from "../../mandate/constraints.js";
import type { Limit, Quantity } from "../../mandate/mandate.js";
import { excessOf } from "../breaches.js";
import { type Brief, pricedLimits } from "../brief.js";
import { chargesEveryKind, isAbrupt } from "../convexity.js";
import type { Jumps, Ladder } from "./ladder.js";

export function isCount(quantity: Quantity): boolean {
  return quantity.kind === "closed" || (quantity.kind === "sum" && quantity.scale === "count");
}

/** The count limits that some portfolio could break. */
export function countLimits(brief: Brief): { limit: Limit; price: number }[] {
  const { prices } = brief.mandate;
  return pricedLimits(brief).filter(({ limit: { quantity, low, high } }) => {
    if (quantity.kind !== "sum" || quantity.scale !== "count") return isCount(quantity);
    let least = quantity.offset;
    let most = quantity.offset;
    prices.forEach((price, i) => {
      if (price === 0) return;
      least += Math.min(quantity.up[i], quantity.down[i], 0);
      most += Math.max(quantity.up[i], quantity.down[i], 0);
    });
    return least < low || most > high;
  });
}

/** For each asset, whether anything in the brief jumps as it comes to be held or traded. */
export function jumpsOf(brief: Brief): Jumps[] {
  const { existing, setting } = brief.mandate;
  const jumps = Array.from(existing, () => ({ holding: false, trade: false }));
  const mark = (of: keyof Jumps, matters: (asset: number) => boolean): void => {
    for (let i = 0; i < jumps.length; i++) jumps[i][of] ||= matters(i);
  };
  for (const { limit } of countLimits(brief)) {
    const { quantity } = limit;
    if (quantity.kind === "sum") mark(quantity.of, (i) => quantity.up[i] !== 0 || quantity.down[i] !== 0);
    else mark("holding", (i) => existing[i] !== 0);
  }
  for (const term of setting.costs.filter(isAbrupt)) {
    const pays = (asset: number): boolean => term.rate[asset] !== 0;
    mark("trade", pays);
    if (!chargesEveryKind(term)) mark("holding", pays);
  }
  for (const rule of brief.soft.assetRules) {
    if ("least" in rule) mark(rule.of, (i) => rule.least.up[i] > 0 || rule.least.down[i] > 0);
  }
  return jumps;
}

/** The limits on counts, which depend only on the piece that each asset is in. */
export class Counts {
  /** `hardPrice` is the penalty for each count by which a hard limit is missed. */
  constructor(
    private readonly limits: readonly { limit: Limit; price: number }[],
    private readonly ladders: readonly Ladder[],
    private readonly existing: Float64Array,
    private readonly hardPrice: number,
  ) {}

  totals(pieces: Uint8Array): number[] {
    return this.limits.map(({ limit: { quantity } }) => {
      let total = quantity.kind === "sum" ? quantity.offset : 0;
      for (let i = 0; i < this.existing.length; i++) total += this.share(quantity, i, pieces[i]);
      return total;
    });
  }

  /** The totals once `asset` has gone from one piece to another. */
  after(totals: readonly number[], asset: number, from: number, to: number): number[] {
    return this.limits.map(
      ({ limit: { quantity } }, k) => totals[k] + this.share(quantity, asset, to) - this.share(quantity, asset, from),
    );
  }

  /** By how much the hard limits are missed, in all. */
  excess(totals: readonly number[]): number {
    let excess = 0;
    for (let k = 0; k < totals.length; k++) if (this.limits[k].price === Infinity) excess += this.miss(k, totals[k]);
    return excess;
  }

  /** The price of the soft limits' breaches. */
  softPenalty(totals: readonly number[]): number {
    let penalty = 0;
    for (let k = 0; k < totals.length; k++) {
      if (this.limits[k].price < Infinity) penalty += this.limits[k].price * this.miss(k, totals[k]);
    }
    return penalty;
  }

  penalty(totals: readonly number[]): number {
    return this.softPenalty(totals) + this.hardPrice * this.excess(totals);
  }

  private miss(k: number, total: number): number {
    const miss = excessOf(total, this.limits[k].limit.low, this.limits[k].limit.high);
    return miss > 1e-10 ? miss : 0;
  }

  private share(quantity: Quantity, asset: number, piece: number): number {
    const { low, high }: Range = this.ladders[asset].pieces[piece];
    const weight = (low + high) / 2;
    if (quantity.kind !== "sum") return Number(weight === 0 && this.existing[asset] !== 0);
    const amount = quantity.of === "trade" ? weight - this.existing[asset] : weight;
    return amount > 0 ? quantity.up[asset] : amount < 0 ? quantity.down[asset] : 0;
  }
}
