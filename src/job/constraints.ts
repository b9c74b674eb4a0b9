/** Turns each constraint from the way a file states it into the plain data that a mandate is compiled from. */
import type { Constraints, Range } from "../mandate/constraints.js";
import { leastUnits, maxWeight, positions, tradable } from "./asset-constraints.js";
import { expectedReturn, quadratic, trackingError, volatility } from "./forecast-constraints.js";
import { resolveLinear } from "./linear.js";
import type { Place } from "./mistakes.js";
import type { MandateScope } from "./references.js";
import { purchase, type Stated, type StatedConstraints, sale, weight } from "./schema/constraints.js";
import type { StatedRange } from "./schema/values.js";
import { type Scope, toRange } from "./scope.js";

type Resolver<Key extends keyof Constraints> = (
  stated: Stated[Key],
  place: Place,
  scope: MandateScope,
) => Constraints[Key] | Promise<Constraints[Key]>;

const RESOLVERS: { readonly [Key in keyof Required<Constraints>]: Resolver<Key> } = {
  longOnly: asStated,
  allowance: asStated,
  grossValue: numberOrRange,
  netValue: numberOrRange,
  longValue: numberOrRange,
  shortValue: numberOrRange,
  turnover: toRange,
  maxWeight,
  minWeight: (stated, place, { universe }) => universe.perAsset(stated, 0, place, weight),
  names: numberOrRange,
  trades: numberOrRange,
  closed: (stated, place, scope) => needing("existing", numberOrRange(stated), place, scope),
  tradable,
  lowerTrade: (stated, place, { universe }) => universe.perAsset(stated, -Infinity, place, sale),
  upperTrade: (stated, place, { universe }) => universe.perAsset(stated, Infinity, place, purchase),
  forcedTrade: (stated, place, { universe }) => universe.perAsset(stated, 0, place),
  minTrade: leastUnits,
  minHolding: leastUnits,
  positions,
  positionTolerance: asStated,
  largestWeights,
  linear: (stated, place, scope) =>
    stated.map((entry, k) => resolveLinear(entry, place.at(k), scope.references, scope)),
  expectedReturn,
  volatility,
  trackingError,
  riskFraction: (stated, place, { universe, references }) => {
    references.risk(undefined, place);
    return universe.perAsset(stated, Infinity, place);
  },
  distance: (stated, place, { universe }) =>
    stated.map(({ from, bounds }, k) => ({
      from: universe.perAsset(from, 0, place.at(k, "from")),
      bounds: toRange(bounds),
    })),
  quadratic,
  cost: (stated, place, scope) => needing("costs", toRange(stated), place, scope),
  utility: (stated, place, scope) => needing("objective", stated, place, scope),
  soft: asStated,
};

export async function resolveConstraints(
  stated: StatedConstraints,
  place: Place,
  scope: MandateScope,
): Promise<Constraints> {
  const resolve = <Key extends keyof Constraints>(key: Key): ReturnType<Resolver<Key>> =>
    RESOLVERS[key](stated[key] as Stated[Key], place.at(key), scope);
  const resolved: [string, unknown][] = [];
  for (const key of Object.keys(stated) as (keyof Constraints)[]) resolved.push([key, await resolve(key)]);
  return Object.fromEntries(resolved);
}

function asStated<Value>(stated: Value): Value {
  return stated;
}

function numberOrRange(stated: number | StatedRange): number | Range {
  return typeof stated === "number" ? stated : toRange(stated);
}

function needing<Value>(
  key: "existing" | "costs" | "objective",
  value: Value,
  place: Place,
  { stated, study }: Scope,
): Value {
  // A path trades from what it holds, whether or not the job states a book.
  const isImplied = key === "existing" && study === "strategy";
  if (stated[key] === undefined && !isImplied) {
    place.refuseWithout(key, `This needs the job's ${key}, and it has none. Add ${key}, or remove this constraint.`);
  }
  return value;
}

function largestWeights(stated: Stated["largestWeights"], place: Place): Constraints["largestWeights"] {
  const rules = Object.entries(stated).map(([key, bounds]) => {
    if (!/^[1-9]\d*$/.test(key)) {
      place.at(key).refuse("Each key here says how many weights are summed, as in { 4: 15% }.");
    }
    return { count: Number(key), bounds: toRange(bounds) };
  });
  return rules.sort((a, b) => a.count - b.count);
}
