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

export function isWithin(value: number, low: number, high: number): boolean {
  if (value >= low && value <= high) return true;
  const slack = RELATIVE_SLACK * Math.abs(value) + ABSOLUTE_SLACK;
  return value >= low - slack && value <= high + slack;
}

/** Judges portfolios on their units, each from scratch. It shares no state with any sampler or solver. */
export class Checker {
  private readonly mandate: Mandate;
  private readonly holdings: Holdings;

  constructor(mandate: Mandate) {
    const { prices, existing, setting, assetRules } = mandate;
    const mustMove = (asset: number): boolean =>
      assetRules.some((rule) => "range" in rule && !isWithin(0, rule.range.low[asset], rule.range.high[asset]));
    this.mandate = mandate;
    this.holdings = new Holdings(prices, existing, setting.costs, mustMove);
  }

  /** Whether `units[at]` of `assets[at]`, for `count` entries from `first` on, meets the whole mandate. */
  passes(assets: Int32Array, units: Float64Array, count: number, first = 0): boolean {
    this.holdings.load(assets, units, count, first);
    return this.judge(undefined);
  }

  /** Every rule that the portfolio, given as units of every asset, breaks. */
  breaches(units: Float64Array): Breach[] {
    const found: Breach[] = [];
    this.holdings.loadAll(units);
    this.judge(found);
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

  /** Lists every breach in `found`; without it, stops at the first. */
  private judge(found: Breach[] | undefined): boolean {
    const { assetRules, limits } = this.mandate;
    if (!this.judgeUnits(found)) return false;
    for (let r = 0; r < assetRules.length; r++) if (!this.judgeAssets(assetRules[r], found)) return false;
    for (let r = 0; r < limits.length; r++) {
      const { key, label, low, high, quantity } = limits[r];
      const value = evaluate(quantity, this.holdings);
      if (isWithin(value, low, high)) continue;
      if (!found) return false;
      found.push({ key, label, value, low, high });
    }
    return true;
  }

  private judgeUnits(found: Breach[] | undefined): boolean {
    const { assets, units, traded, prices, count } = this.holdings;
    for (let k = 0; k < count; k++) {
      const asset = assets[k];
      const trade = traded[k];
      if ((trade | 0) === trade && prices[asset] > 0) continue;
      const whole = Math.round(trade);
      const unpriced = units[k] !== 0 && prices[asset] === 0;
      if (!unpriced && Math.abs(trade - whole) < 1e-7) continue;
      if (!found) return false;
      const name = this.mandate.setting.assets[asset];
      found.push(
        unpriced
          ? { key: "universe", label: `units of ${name}, which has no price`, value: units[k], low: 0, high: 0, asset }
          : { key: "wholeUnits", label: `whole units traded of ${name}`, value: trade, low: whole, high: whole, asset },
      );
    }
    return true;
  }

  private judgeAssets(rule: AssetRule, found: Breach[] | undefined): boolean {
    const { holdings } = this;
    const { assets, count } = holdings;
    const amounts = holdings.amounts(rule.of, rule.unit === "units");
    const factor = rule.unit === "weight" ? holdings.perGross : 1;
    if ("range" in rule) {
      const { low, high } = rule.range;
      for (let k = 0; k < count; k++) {
        const value = amounts[k] * factor;
        if (value >= low[assets[k]] && value <= high[assets[k]]) continue;
        if (!this.judgeAsset(rule, assets[k], value, low[assets[k]], high[assets[k]], found)) return false;
      }
      return true;
    }
    const { down, up } = rule.least;
    for (let k = 0; k < count; k++) {
      const value = amounts[k] * factor;
      const low = value > 0 ? up[assets[k]] : -Infinity;
      const high = value > 0 ? Infinity : -down[assets[k]];
      if (value !== 0 && !this.judgeAsset(rule, assets[k], value, low, high, found)) return false;
    }
    return true;
  }

  /** Whether to go on judging. */
  private judgeAsset(
    { key }: AssetRule,
    asset: number,
    value: number,
    low: number,
    high: number,
    found?: Breach[],
  ): boolean {
    if (isWithin(value, low, high)) return true;
    found?.push({ key, label: `${key} of ${this.mandate.setting.assets[asset]}`, value, low, high, asset });
    return found !== undefined;
  }
}
