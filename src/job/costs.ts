import type { PerAsset } from "../mandate/constraints.js";
import type { CostTerm } from "../mandate/setting.js";
import { listSome } from "../words.js";
import type { Place } from "./mistakes.js";
import { type StatedCost, TRADE_KINDS } from "./schema/terms.js";
import { size } from "./schema/values.js";
import type { Scope } from "./scope.js";

export function resolveCosts(existing: PerAsset | undefined, scope: Scope): CostTerm[] {
  const { costs = [] } = scope.stated;
  const terms: StatedCost[] = typeof costs === "number" ? [{ per: "value", rate: costs }] : costs;
  return terms.map((term, k) => resolveCost(term, existing, scope.review.at("costs", k), scope));
}

function resolveCost(stated: StatedCost, existing: PerAsset | undefined, place: Place, { universe }: Scope): CostTerm {
  const { per, power = 1, on = TRADE_KINDS } = stated;
  const term = {
    per,
    power,
    rate: universe.perAsset(stated.rate, 0, place.at("rate")),
    on: TRADE_KINDS.filter((kind) => on.includes(kind)),
  };
  if (power !== 1 && (per === "trade" || per === "gain")) {
    place.at("power").refuse(`A charge per ${per} has no power. Remove it, or charge per value or per unit.`);
  }
  if (per !== "gain") {
    if (stated.basis !== undefined) place.at("basis").refuse("Only a tax, with per: gain, has a basis. Remove it.");
    return term;
  }
  if (!on.includes("longSell")) place.at("on").refuse("Gains are taxed only on longSell. Add it, or remove this key.");
  if (stated.basis === undefined) {
    place.at("basis").refuseAsIncomplete("This is missing. A tax on gains needs the price paid for each asset.");
    return term;
  }
  const basis = universe.perAsset(stated.basis, 0, place.at("basis"), size);
  const unknown = universe.assets.filter((_, i) => existing && existing[i] > 0 && basis[i] === 0 && term.rate[i] !== 0);
  if (unknown.length > 0) {
    place.warn("no-basis", `With no basis for ${listSome(unknown)}, all that a sale brings in is taxed as a gain.`);
  }
  return { ...term, basis };
}
