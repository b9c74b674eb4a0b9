import type { Limit } from "../mandate/mandate.js";
import type { CostTerm, TradeKind } from "../mandate/setting.js";
import { isPositiveSemiDefinite } from "../risk/definite.js";
import type { RiskModel } from "../risk/model.js";

const KINDS_OF_TRADE = 4;

const known = new WeakMap<Float64Array, boolean>();

/** Risk models are positive semi-definite by the time they get here; a user's `quadratic` matrix need not be. */
export function curvesUp({ key }: Limit, model: RiskModel): boolean {
  if (key !== "quadratic" || model.kind !== "dense") return true;
  const positive = known.get(model.covariance) ?? isPositiveSemiDefinite(model.covariance, model.size);
  known.set(model.covariance, positive);
  return positive;
}

/** The kinds of trade that pay the term, each once: a job may name one twice. */
export function kindsCharged({ on }: CostTerm): TradeKind[] {
  return [...new Set(on)];
}

/** Whether buys and sells pay alike on both sides, so that nothing changes as a holding passes through zero. */
export function chargesEveryKind(term: CostTerm): boolean {
  return kindsCharged(term).length === KINDS_OF_TRADE;
}

/** Whether the cost leaps, or rises infinitely steeply, as a trade begins. */
export function isAbrupt({ per, power }: CostTerm): boolean {
  return per === "trade" || (per !== "gain" && power < 1);
}
