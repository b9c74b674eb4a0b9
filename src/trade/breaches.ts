import type { ConstraintKey } from "../mandate/constraints.js";

/** The keys that a path can be in breach of. A set of them fits the bits of one integer. */
export const BREACH_KEYS = [
  "longOnly",
  "grossValue",
  "netValue",
  "longValue",
  "shortValue",
  "turnover",
  "maxWeight",
  "minWeight",
  "names",
  "trades",
  "closed",
  "forcedTrade",
  "minHolding",
  "positions",
  "largestWeights",
  "linear",
  "expectedReturn",
  "volatility",
  "trackingError",
  "riskFraction",
  "distance",
  "quadratic",
  "cost",
  "utility",
] as const satisfies readonly ConstraintKey[];

/** What an audit gives for a trade that may not stand. Every bit is set, so it survives being joined with others. */
export const REFUSED = -1;

/** 0 for a key that only ever forbids trades. */
export function breachBit(key: ConstraintKey): number {
  const at = (BREACH_KEYS as readonly ConstraintKey[]).indexOf(key);
  return at < 0 ? 0 : 1 << at;
}
