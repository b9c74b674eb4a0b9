/** Tests for the simple mandates that have quicker samplers than the general chain. */
import { unitsBelow } from "../mandate/domain.js";
import { MONEY_KEYS } from "../mandate/families/money.js";
import type { Limit } from "../mandate/mandate.js";
import type { Space } from "../mandate/space.js";

/** A book bought from cash, in which no asset has to be held. */
export function isFreshBook({ movable, low, high, base }: Space): boolean {
  return movable.length > 0 && base.every((value, i) => value === 0 && low[i] <= 0 && high[i] >= 0);
}

/** The least size in money of a position in a fresh book, long (`side` 1) or short (−1). */
export function leastSize(
  { holdAbove, holdBelow, tradeAbove, tradeBelow }: Space,
  asset: number,
  side: 1 | -1,
): number {
  return side > 0 ? Math.max(holdAbove[asset], tradeAbove[asset]) : -Math.min(holdBelow[asset], tradeBelow[asset]);
}

/** Whether `maxWeight` and `minWeight` are the only rules on single assets that bind in a fresh book. */
export function isBoundByWeights(space: Space): boolean {
  const { domain, money, prices } = space.mandate;
  const unhindered = (asset: number, side: 1 | -1, mostUnits: number, total: number): boolean => {
    const reach = Math.min(domain.maxWeight[asset] * money.gross.high, total) * (1 - 1e-10);
    // Any holding is limited to the whole units that the gross value buys, which is no rule of its own.
    const reaches = mostUnits * prices[asset] >= reach || mostUnits >= unitsBelow(money.gross.high / prices[asset], 0);
    return total === 0 || (reaches && leastSize(space, asset, side) <= domain.minWeight[asset] * money.gross.low);
  };
  return space.movable.every(
    (i) =>
      unhindered(i, 1, domain.units.high[i], money.long.high) &&
      unhindered(i, -1, -domain.units.low[i], money.short.high),
  );
}

/** The limits that a fresh book does not meet just by having the right totals and number of names. */
export function furtherLimits({ mandate }: Space): Limit[] {
  return mandate.limits.filter(
    ({ key, unit, low, high }) =>
      !(key in MONEY_KEYS && unit === "money") && key !== "names" && (low > -Infinity || high < Infinity),
  );
}
