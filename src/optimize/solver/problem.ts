import { type Brief, pricedLimits } from "../brief.js";
import { isAbrupt } from "../convexity.js";
import { Counts, countLimits, isCount, jumpsOf } from "./counts.js";
import { hullOf, type Ladder, ladderOf } from "./ladder.js";
import { Blend } from "./plain-terms.js";
import type { Term } from "./term.js";
import { type Row, Translator } from "./translator.js";

/**
 * How much of the brief a problem keeps. `hull` leaves out counts, thresholds and fixed charges; `convex` also leaves
 * out every bound that is not convex. All three have the same variables and rows.
 */
export type Fidelity = "exact" | "hull" | "convex";

/** A brief at one gross value, as a function of the weights to minimise. */
export interface Problem {
  readonly brief: Brief;
  readonly fidelity: Fidelity;
  readonly gross: number;
  /** The existing holdings, as weights of `gross`. */
  readonly existing: Float64Array;
  /** For each asset, then each auxiliary variable. */
  readonly ladders: readonly Ladder[];
  readonly objective: Term;
  /** The objective's typical slope. */
  readonly scale: number;
  readonly rows: readonly ScaledRow[];
  readonly counts: Counts;
  /** The penalty for rules that no weights can meet at this gross value. */
  readonly handicap: number;
}

export interface ScaledRow extends Row {
  /** The term's typical slope. */
  readonly scale: number;
  /** The price, made finite: for a hard row, far more than breaking it could gain. */
  readonly cap: number;
}

/** A hard row's price, in units of the objective's slope over its own. */
const HARD_PRICE = 1e4;

export function problemOf(brief: Brief, gross: number, fidelity: Fidelity): Problem {
  const { mandate, utility, soft, prices } = brief;
  const exact = fidelity === "exact";
  const existing = mandate.existing.map((units, i) => (units * mandate.prices[i]) / gross);
  const ladders = jumpsOf(brief).map((jumps, asset) => {
    const ladder = ladderOf(mandate, asset, gross, jumps);
    return exact ? ladder : hullOf(ladder);
  });
  const costs = mandate.setting.costs.filter((term) => exact || !isAbrupt(term));
  const translator = new Translator(mandate, gross, existing, ladders, costs);
  const loss = utility && translator.loss(utility, brief.ignoresCosts);
  const softRules = soft.assetRules.filter((rule) => exact || "range" in rule);
  const penalty = new Blend(softRules.map((rule) => [prices[rule.key], translator.ruleBreaches(rule)]));
  for (const { limit, price } of pricedLimits(brief)) if (!isCount(limit.quantity)) translator.addLimit(limit, price);

  // A row on one asset is a weight already.
  const scales = translator.rows.map(({ term, asset }) => (asset === undefined && translator.steepness(term)) || 1);
  const softScale = translator.rows.reduce(
    (most, { price }, r) => (price < Infinity ? Math.max(most, price * scales[r]) : most),
    translator.steepness(penalty),
  );
  const scale = loss?.steepness || softScale || 1;
  // No soft breach may ever be worth a hard one.
  const hardPrice = Math.max(HARD_PRICE * scale, 100 * softScale);
  const rows = translator.rows.map(({ term, low, high, price, asset }, r) => ({
    term,
    low: fidelity === "convex" && !term.concave ? -Infinity : low,
    high: fidelity === "convex" && !term.convex ? Infinity : high,
    price,
    asset,
    scale: scales[r],
    cap: Math.min(price, hardPrice / scales[r]),
  }));
  const counted = exact ? countLimits(brief) : [];
  const countPrice = counted.reduce(
    (most, { price }) => (price < Infinity ? Math.max(most, 100 * price) : most),
    hardPrice,
  );
  const counts = new Counts(counted, ladders, existing, countPrice);
  const objective = new Blend([
    [1, loss?.term],
    [1, penalty],
  ]);
  const handicap = hardPrice * ladders.reduce((total, { shortfall }) => total + shortfall, 0);
  return { brief, fidelity, gross, existing, ladders, objective, scale, rows, counts, handicap };
}
