import { type Breach, Checker } from "../mandate/checker.js";
import type { AssetRule } from "../mandate/mandate.js";
import type { Brief } from "./brief.js";

/** A soft rule that a portfolio breaks. `breach` is in the rule's own unit, and `penalty` is price × breach. */
export interface SoftBreach extends Breach {
  readonly breach: number;
  readonly price: number;
  readonly penalty: number;
}

/** How far `value` lies outside its bounds; 0 within them. */
export function excessOf(value: number, low: number, high: number): number {
  if (value > high) return value - high;
  return value < low ? low - value : 0;
}

/** How far one asset's holding or trade, in the rule's unit, is from meeting the rule. */
export function ruleBreach(rule: AssetRule, asset: number, amount: number): number {
  if ("range" in rule) return excessOf(amount, rule.range.low[asset], rule.range.high[asset]);
  if (amount === 0) return 0;
  return Math.max((amount > 0 ? rule.least.up : rule.least.down)[asset] - Math.abs(amount), 0);
}

export function softBreaches({ soft, prices }: Brief, units: Float64Array): SoftBreach[] {
  if (soft.assetRules.length + soft.limits.length === 0) return [];
  return new Checker(soft)
    .breaches(units)
    .filter(({ key }) => key in prices)
    .map((found) => {
      const breach = excessOf(found.value, found.low, found.high);
      return { ...found, breach, price: prices[found.key], penalty: prices[found.key] * breach };
    });
}
