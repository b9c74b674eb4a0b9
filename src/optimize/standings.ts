import { Checker } from "../mandate/checker.js";
import type { Range } from "../mandate/constraints.js";
import type { AssetRule, Limit, Mandate } from "../mandate/mandate.js";
import { ruleBreach } from "./breaches.js";

/** Where a portfolio stands against one limit. */
export interface Standing extends Range {
  readonly key: string;
  readonly label: string;
  readonly unit: Limit["unit"];
  readonly value: number;
  /** Whether it is at a bound, to within what whole units allow, or beyond one. */
  readonly binds: boolean;
}

/** A rule on single assets, with those that are held or traded at its bound, or beyond it. */
export interface RuleStanding {
  readonly key: string;
  readonly assets: readonly string[];
}

/** A value this many of the dearest traded units from a bound counts as at it. */
const NEAR_UNITS = 2;
/** How many traded assets are moved by that much, the dearest first. */
const MOST_MOVED = 40;

/** A limit binds where a few units of one traded asset would take it to a bound. */
export function limitStandings(mandate: Mandate, units: Float64Array): Standing[] {
  const { limits, existing, prices } = mandate;
  const checker = new Checker(mandate);
  const values = checker.measure(units);
  const reach = new Float64Array(limits.length);
  const traded = [...units.keys()].filter((i) => units[i] !== existing[i] && units[i] !== 0);
  for (const asset of traded.sort((a, b) => prices[b] - prices[a]).slice(0, MOST_MOVED)) {
    const moved = checker.measure(
      units.with(asset, units[asset] + NEAR_UNITS * Math.sign(units[asset] - existing[asset])),
    );
    for (let k = 0; k < limits.length; k++) reach[k] = Math.max(reach[k], Math.abs(moved[k] - values[k]));
  }
  return limits.map(({ key, label, unit, low, high }, k) => {
    const near = unit === "count" ? 0 : Math.max(reach[k], unit === "money" ? 0 : 1e-4 * Math.abs(values[k]));
    return {
      key,
      label,
      unit,
      low,
      high,
      value: values[k],
      binds: values[k] <= low + near || values[k] >= high - near,
    };
  });
}

export function ruleStandings(
  { assetRules, prices, existing, setting }: Mandate,
  units: Float64Array,
  gross: number,
): RuleStanding[] {
  const isAtBound = (rule: AssetRule, i: number): boolean => {
    const perUnit = { units: 1, money: prices[i], weight: prices[i] / gross }[rule.unit];
    const amount = (units[i] - (rule.of === "trade" ? existing[i] : 0)) * perUnit;
    const near = Math.max(NEAR_UNITS * perUnit, 1e-3 * Math.abs(amount));
    return amount !== 0 && [-1, 1].some((side) => ruleBreach(rule, i, amount + side * near) > 0);
  };
  // That an asset is not held, or not traded, says nothing of whether the rule kept it so.
  const keys = new Set(assetRules.map(({ key }) => key).filter((key) => key !== "longOnly" && key !== "tradable"));
  return [...keys].map((key) => {
    const assets = setting.assets.filter((_, i) => assetRules.some((rule) => rule.key === key && isAtBound(rule, i)));
    return { key, assets };
  });
}

/** The limits that bind, then the rules on single assets that do. */
export function bindingOf(
  standings: readonly Standing[],
  rules: readonly RuleStanding[],
): { key: string; label: string }[] {
  const onAssets = rules.filter(({ assets }) => assets.length > 0).map(({ key }) => ({ key, label: key }));
  return [...standings.filter(({ binds }) => binds), ...onAssets];
}
