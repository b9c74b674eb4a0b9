import type { Unmet } from "../errors.js";
import { MONEY_KEYS } from "../mandate/families/money.js";
import type { Limit, Mandate } from "../mandate/mandate.js";
import { scaleOf } from "../mandate/tracking/scales.js";
import { spell } from "../mandate/wording.js";
import { listed } from "../words.js";
import { type SoftBreach, softBreaches } from "./breaches.js";
import { softened, without } from "./brief.js";
import { shortSearch } from "./search/starts.js";

/** How many loosened bounds a message spells out for one key. */
const MOST_BOUNDS = 3;

/**
 * The keys that make a mandate impossible, and what would work. It drops one key after another for as long as the rest
 * is still proved impossible.
 */
export function conflictIn(mandate: Mandate, isImpossible: (part: Mandate) => boolean): Unmet {
  const all = [...new Set([...mandate.limits, ...mandate.assetRules].map(({ key }) => key))];
  // Those that every mandate has go first, so that the keys left are ones that the user can think of changing.
  const isBasic = (key: string): boolean => key in MONEY_KEYS || key === "longOnly";
  const dropped: string[] = [];
  for (const key of all.toSorted((a, b) => Number(isBasic(b)) - Number(isBasic(a)))) {
    if (isImpossible(without(mandate, [...dropped, key]))) dropped.push(key);
  }
  const keys = all.filter((key) => !dropped.includes(key));
  const clash = keys.length > 1 ? `${listed(keys)} conflict` : `${keys[0]} cannot be met`;
  const remedies = keys.flatMap((key) => (key === "longOnly" ? [] : (remedy(mandate, key) ?? [])));
  const advice =
    remedies.length > 0
      ? `The nearest that would work is ${remedies.join("; or ")}.`
      : `Loosen ${keys.length > 1 ? "one of them" : "it"}.`;
  return {
    verdict: "impossible",
    keys,
    message: `The mandate is impossible on ${mandate.setting.date}: ${clash}. ${advice}`,
  };
}

/** The least loosening of one key that was found to let all the rest be met, in words. */
function remedy(mandate: Mandate, key: string): string | undefined {
  const own = mandate.limits.find((limit) => limit.key === key);
  const brief = softened(mandate, { [key]: own ? 1 / scaleOf(own, mandate) : 1 });
  const { gross } = brief.mandate.money;
  if (!(gross.low <= gross.high && gross.high < Infinity)) return undefined;
  const { values, feasible } = shortSearch(brief);
  if (!feasible) return undefined;
  const units = values.map((value, i) =>
    value === mandate.existing[i] * mandate.prices[i] ? mandate.existing[i] : value / mandate.prices[i],
  );
  const breaches = softBreaches(brief, units).filter(({ breach, value }) => breach > 1e-7 * Math.abs(value) + 1e-9);
  if (breaches.length === 0) return undefined;
  const bounds = breaches
    .sort((a, b) => b.breach - a.breach)
    .slice(0, MOST_BOUNDS)
    .map((breach) => loosened(mandate, breach));
  if (breaches.length > MOST_BOUNDS) bounds.push(`${breaches.length - MOST_BOUNDS} more changes to ${key}`);
  return listed(bounds);
}

function loosened({ limits, assetRules }: Mandate, { key, label, value, low, high }: SoftBreach): string {
  const ruleUnit = assetRules.find((rule) => rule.key === key)?.unit;
  const unit: Limit["unit"] =
    limits.find((limit) => limit.label === label)?.unit ?? (ruleUnit === "weight" ? "fraction" : "money");
  const outward = value > high ? 1 : -1;
  // Rounded outward to three digits of the change, or four of the value, so that the figure given does work.
  const size = Math.min(Math.abs(value) / 10, Math.abs(value - (outward > 0 ? high : low)));
  const step = unit === "count" ? 1 : 10 ** (Math.floor(Math.log10(Math.max(size, 1e-3 * Math.abs(value), 1e-9))) - 1);
  const rounded = outward * step * Math.ceil((outward * value) / step - 1e-9);
  return `${label} ${outward > 0 ? "up" : "down"} to ${spell(rounded, unit)}, from ${spell(outward > 0 ? high : low, unit)}`;
}
