import type { ConstraintKey, Range } from "./constraints.js";
import { Holdings } from "./holdings.js";
import type { AssetRule, Mandate, Quantity } from "./mandate.js";
import { evaluate } from "./quantities.js";

/** A rule that a portfolio breaks. `wholeUnits` and `universe` are the two rules that every mandate has. */
export interface Breach extends Range {
  readonly key: ConstraintKey | "wholeUnits" | "universe";
  readonly label: string;
  readonly value: number;
  /** For a rule on single assets. */
  readonly asset?: number;
}

/** Tighter than the 1e-9 that is promised, to leave room for another program's rounding errors. */
const RELATIVE_SLACK = 1e-10;
const ABSOLUTE_SLACK = 1e-13;
const UNIT_SLACK = 1e-7;

export function isWithin(value: number, low: number, high: number): boolean {
  const slack = RELATIVE_SLACK * Math.abs(value) + ABSOLUTE_SLACK;
  return value >= low - slack && value <= high + slack;
}

/** Whether a rule does not let an asset stay at zero, so that it is judged even where it is not held. */
export function excludesZero(rule: AssetRule, asset: number): boolean {
  return "range" in rule && !isWithin(0, rule.range.low[asset], rule.range.high[asset]);
}

/** Judges portfolios on their units, each from scratch. It shares no state with any sampler or solver. */
export class Checker {
  private readonly mandate: Mandate;
  private readonly holdings: Holdings;

  constructor(mandate: Mandate) {
    const { prices, existing, setting, assetRules } = mandate;
    const mustMove = (asset: number): boolean => assetRules.some((rule) => excludesZero(rule, asset));
    this.mandate = mandate;
    this.holdings = new Holdings(prices, existing, setting.costs, mustMove);
  }

  /** Whether `units[at]` of `assets[at]`, for `count` entries from `first` on, meets the whole mandate. */
  passes(assets: Int32Array, units: Float64Array, count: number, first = 0): boolean {
    const { holdings } = this;
    const { assetRules, limits } = this.mandate;
    holdings.load(assets, units, count, first);
    if (this.nextBadUnits(0) >= 0) return false;
    for (let r = 0; r < assetRules.length; r++) if (this.nextBreaking(assetRules[r], 0) >= 0) return false;
    for (let r = 0; r < limits.length; r++) {
      if (!isWithin(evaluate(limits[r].quantity, holdings), limits[r].low, limits[r].high)) return false;
    }
    return true;
  }

  /** Every rule that the portfolio, given as units of every asset, breaks. */
  breaches(units: Float64Array): Breach[] {
    const { assetRules, limits } = this.mandate;
    const found: Breach[] = [];
    this.holdings.loadAll(units);
    for (let k = this.nextBadUnits(0); k >= 0; k = this.nextBadUnits(k + 1)) found.push(this.unitsBreach(k));
    for (const rule of assetRules) {
      for (let k = this.nextBreaking(rule, 0); k >= 0; k = this.nextBreaking(rule, k + 1)) {
        found.push(this.assetBreach(rule, k));
      }
    }
    for (const { key, label, low, high, quantity } of limits) {
      const value = evaluate(quantity, this.holdings);
      if (!isWithin(value, low, high)) found.push({ key, label, value, low, high });
    }
    return found;
  }

  /** The value of each of the mandate's limits. */
  measure(units: Float64Array): Float64Array {
    this.holdings.loadAll(units);
    return Float64Array.from(this.mandate.limits, ({ quantity }) => evaluate(quantity, this.holdings));
  }

  valueOf(quantity: Quantity, units: Float64Array): number {
    this.holdings.loadAll(units);
    return evaluate(quantity, this.holdings);
  }

  /** The first entry from `from` on that is held without a price, or traded in part of a unit; −1 if there is none. */
  private nextBadUnits(from: number): number {
    const { assets, units, traded, prices, count } = this.holdings;
    for (let k = from; k < count; k++) {
      const isPriced = prices[assets[k]] > 0 || units[k] === 0;
      if (!(isPriced && Math.abs(traded[k] - Math.floor(traded[k] + 0.5)) < UNIT_SLACK)) return k;
    }
    return -1;
  }

  /** The first entry from `from` on that breaks a rule; −1 if there is none. */
  private nextBreaking(rule: AssetRule, from: number): number {
    const { holdings } = this;
    const { assets, count } = holdings;
    const amounts = holdings.amounts(rule.of, rule.unit === "units");
    const factor = rule.unit === "weight" ? holdings.perGross : 1;
    if ("range" in rule) {
      const { low, high } = rule.range;
      for (let k = from; k < count; k++) if (!isWithin(amounts[k] * factor, low[assets[k]], high[assets[k]])) return k;
      return -1;
    }
    const { down, up } = rule.least;
    for (let k = from; k < count; k++) {
      const value = amounts[k] * factor;
      if (value !== 0 && !isWithin(Math.abs(value), (value > 0 ? up : down)[assets[k]], Infinity)) return k;
    }
    return -1;
  }

  private unitsBreach(entry: number): Breach {
    const { assets, units, traded, prices } = this.holdings;
    const asset = assets[entry];
    const name = this.mandate.setting.assets[asset];
    if (units[entry] !== 0 && prices[asset] === 0) {
      const label = `units of ${name}, which has no price`;
      return { key: "universe", label, value: units[entry], low: 0, high: 0, asset };
    }
    const [value, whole] = [traded[entry], Math.round(traded[entry])];
    return { key: "wholeUnits", label: `whole units traded of ${name}`, value, low: whole, high: whole, asset };
  }

  private assetBreach(rule: AssetRule, entry: number): Breach {
    const { holdings } = this;
    const asset = holdings.assets[entry];
    const factor = rule.unit === "weight" ? holdings.perGross : 1;
    const value = holdings.amounts(rule.of, rule.unit === "units")[entry] * factor;
    const label = `${rule.key} of ${this.mandate.setting.assets[asset]}`;
    return { key: rule.key, label, value, ...boundsOf(rule, asset, value), asset };
  }
}

/** The range that a rule gives an asset, on the side of zero that `value` is on. */
function boundsOf(rule: AssetRule, asset: number, value: number): Range {
  if ("range" in rule) return { low: rule.range.low[asset], high: rule.range.high[asset] };
  return value > 0 ? { low: rule.least.up[asset], high: Infinity } : { low: -Infinity, high: -rule.least.down[asset] };
}
