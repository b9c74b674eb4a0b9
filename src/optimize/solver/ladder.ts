import type { Range } from "../../mandate/constraints.js";
import { unitsAbove, unitsBelow } from "../../mandate/domain.js";
import type { Mandate } from "../../mandate/mandate.js";
import { excessOf } from "../breaches.js";

/** Where one variable may be. Within a piece nothing jumps, and between two kinks everything is smooth. */
export interface Ladder {
  /** Rising, and apart from each other. */
  readonly pieces: readonly Range[];
  /** In no order; some may lie outside the pieces. */
  readonly kinks: number[];
  /** By how much the weight rules must be missed at this gross value; the one piece is then the nearest point. */
  readonly shortfall: number;
}

/** Whether a count or a charge depends on the asset being held at all, or traded at all. */
export interface Jumps {
  readonly holding: boolean;
  readonly trade: boolean;
}

/** The least number of units that counts as a holding. */
const HAIR = 1e-6;

/** The weights open to `asset` when the portfolio's gross value is `gross`. */
export function ladderOf(mandate: Mandate, asset: number, gross: number, jumps: Jumps): Ladder {
  const price = mandate.prices[asset];
  const reachable = unitRanges(mandate, asset, jumps).map(({ low, high }) => ({
    low: (low * price) / gross,
    high: (high * price) / gross,
  }));
  const most = Math.min(mandate.domain.maxWeight[asset], 1);
  const least = mandate.domain.minWeight[asset];
  const allowed = least > 0 ? intersect(around(0, -least, least), [span(-most, most)]) : [span(-most, most)];
  const pieces = intersect(reachable, allowed);
  const kinks = [0, (mandate.existing[asset] * price) / gross];
  if (pieces.length > 0) return { pieces, kinks, shortfall: 0 };

  let nearest = { pieces: [span(kinks[1], kinks[1])], kinks, shortfall: 1 };
  for (const end of reachable.flatMap(({ low, high }) => [low, high])) {
    const shortfall = Math.min(...allowed.map((range) => distanceTo(range, end)));
    if (shortfall < nearest.shortfall) nearest = { pieces: [span(end, end)], kinks, shortfall };
  }
  return nearest;
}

/** The ladder with its gaps filled. */
export function hullOf(ladder: Ladder): Ladder {
  const { pieces } = ladder;
  return { ...ladder, pieces: [span(pieces[0].low, pieces[pieces.length - 1].high)] };
}

export function nearestPiece({ pieces }: Ladder, x: number): number {
  let nearest = 0;
  for (let k = 1; k < pieces.length; k++) if (distanceTo(pieces[k], x) < distanceTo(pieces[nearest], x)) nearest = k;
  return nearest;
}

/** The first kink beyond `x` on the way to `end`, or else `end`. */
export function nextStop(kinks: readonly number[], x: number, end: number): number {
  let stop = end;
  for (let k = 0; k < kinks.length; k++) {
    const kink = kinks[k];
    if (kink > x ? kink < stop : kink < x && kink > stop) stop = kink;
  }
  return stop;
}

export function span(low: number, high: number): Range {
  return { low, high };
}

/** The holdings, in units, that the rules other than those on weight allow. */
export function unitRanges({ domain, existing }: Mandate, asset: number, jumps: Jumps): Range[] {
  const { units, minHolding, minTrade } = domain;
  const before = existing[asset];
  let ranges = units.low[asset] <= units.high[asset] ? [span(units.low[asset], units.high[asset])] : [];
  if (jumps.holding || minHolding.down[asset] > 0 || minHolding.up[asset] > 0) {
    const short = unitsBelow(-Math.max(minHolding.down[asset], HAIR), before);
    const long = unitsAbove(Math.max(minHolding.up[asset], HAIR), before);
    // Whole trades cannot close a fractional position.
    const sides = around(0, short, long).filter((_, k) => k !== 1 || Number.isInteger(before));
    ranges = intersect(ranges, sides);
  }
  if (jumps.trade || minTrade.down[asset] > 0 || minTrade.up[asset] > 0) {
    const sold = unitsBelow(before - Math.max(minTrade.down[asset], 1), before);
    const bought = unitsAbove(before + Math.max(minTrade.up[asset], 1), before);
    ranges = intersect(ranges, around(before, sold, bought));
  }
  return ranges;
}

function distanceTo({ low, high }: Range, x: number): number {
  return excessOf(x, low, high);
}

function around(centre: number, below: number, above: number): Range[] {
  return [span(-Infinity, below), span(centre, centre), span(above, Infinity)];
}

function intersect(first: readonly Range[], second: readonly Range[]): Range[] {
  const shared: Range[] = [];
  for (const a of first) {
    for (const b of second) {
      const low = Math.max(a.low, b.low);
      const high = Math.min(a.high, b.high);
      if (low <= high) shared.push(span(low, high));
    }
  }
  return shared;
}
