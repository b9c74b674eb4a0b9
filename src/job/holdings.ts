/** Units held: the job's `existing`, and a fund's `holdings`. */

import { readHoldings } from "../input/index.js";
import type { PerAsset } from "../mandate/constraints.js";
import { pricesOn } from "../market/market.js";
import { listSome } from "../words.js";
import type { Place } from "./mistakes.js";
import type { Scope } from "./scope.js";

export async function resolveHoldings(
  stated: string | Record<string, number>,
  place: Place,
  scope: Scope,
): Promise<PerAsset> {
  const { files, universe } = scope;
  if (typeof stated !== "string") return Float64Array.from(universe.spread(stated, place), (units) => units ?? 0);
  const read = await files.read(stated, place, readHoldings);
  const held = [...(read?.units ?? [])].filter(([, units]) => units !== 0);
  const units = new Float64Array(universe.assets.length);
  const names = held.map(([name]) => name);
  for (const [k, asset] of universe.find(names, () => place).entries()) if (asset >= 0) units[asset] = held[k][1];
  return units;
}

/** Refuses holdings that have no price yet on `day`. A gap on the day itself is bridged by the last price. */
export function requirePriced(held: Iterable<number>, day: number, place: Place, { market, schedule }: Scope): void {
  const isUnpriced = (asset: number): boolean => {
    for (let earlier = day; earlier >= 0; earlier--) if (pricesOn(market, earlier)[asset] > 0) return false;
    return true;
  };
  const unpriced = [...held].filter(isUnpriced).map((asset) => market.assets[asset]);
  if (unpriced.length === 0 || !schedule.isSound) return;
  place.refuse(
    `There is no price up to ${market.dates[day]} for ${listSome(unpriced)}. Add the prices, remove the positions, or start later.`,
  );
}

/** A path can wait for a price to come back. A trade on one date is worked out from that date's prices alone. */
export function checkExisting(existing: PerAsset, place: Place, scope: Scope): void {
  const { market, schedule, study } = scope;
  const held = heldIn(existing);
  if (study === "shadow") {
    requirePriced(held, schedule.from, place, scope);
    return;
  }
  for (const day of schedule.isSound ? schedule.formingDays : []) {
    const prices = pricesOn(market, day);
    const unpriced = held.filter((asset) => !(prices[asset] > 0)).map((asset) => market.assets[asset]);
    if (unpriced.length === 0) continue;
    place.refuse(
      `The job trades from this book on ${market.dates[day]}, when there is no price for ${listSome(unpriced)}. ` +
        "Add the prices, remove the positions, or choose other dates.",
    );
    return;
  }
}

export function heldIn(units: PerAsset): number[] {
  return [...units.keys()].filter((asset) => units[asset] !== 0);
}
