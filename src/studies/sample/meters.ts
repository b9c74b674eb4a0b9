import { excludesZero, isWithin } from "../../mandate/checker.js";
import type { Holdings } from "../../mandate/holdings.js";
import type { AssetRule, Mandate } from "../../mandate/mandate.js";
import { evaluate } from "../../mandate/quantities.js";
import { listSome } from "../../words.js";
import { groupsOf } from "../shared/groups.js";
import type { ConstraintUse } from "./results.js";

/** A value binds within this share of the width of its bounds, or of a lone bound's own size. */
const NEAR = 0.01;
const ASSETS_NAMED = 3;

type Bounds = Pick<ConstraintUse, "key" | "label" | "unit" | "low" | "high">;

/** What has been seen of one constraint. Plain data. */
export interface Reading extends Bounds {
  /** How many values: one for each portfolio, or under a rule on single assets one for each position or trade. */
  seen: number;
  sum: number;
  min: number;
  max: number;
  /** How many portfolios. */
  binding: number;
  breached: number;
}

/** Follows one constraint. */
class Meter {
  readonly reading: Reading;
  private readonly margin: number;
  private lastBinding = -1;
  private lastBreached = -1;

  constructor(bounds: Bounds) {
    const { unit, low, high } = bounds;
    const scale = [high - low, high, low].find(Number.isFinite) ?? 0;
    this.margin = unit === "count" ? 0 : NEAR * Math.abs(scale);
    this.reading = { ...bounds, seen: 0, sum: 0, min: Infinity, max: -Infinity, binding: 0, breached: 0 };
  }

  /** A portfolio binds or breaches once, however many of its values do. */
  see(value: number, portfolio: number): void {
    const { reading, margin } = this;
    reading.seen++;
    reading.sum += value;
    if (value < reading.min) reading.min = value;
    if (value > reading.max) reading.max = value;
    if (!isWithin(value, reading.low, reading.high)) {
      if (this.lastBreached !== portfolio) reading.breached++;
      this.lastBreached = portfolio;
    } else if (value <= reading.low + margin || value >= reading.high - margin) {
      if (this.lastBinding !== portfolio) reading.binding++;
      this.lastBinding = portfolio;
    }
  }
}

/** The meters of one asset rule: assets with the same bounds share one. */
class RuleMeters {
  readonly meters: Meter[];
  private readonly rule: AssetRule;
  /** Whether the bounds are on the size of a value, whatever its sign. */
  private readonly bySize: boolean;
  /** By asset, for positive and for negative values. */
  private readonly up: (Meter | undefined)[] = [];
  private readonly down: (Meter | undefined)[] = [];

  constructor(rule: AssetRule, mandate: Mandate) {
    this.rule = rule;
    this.bySize = "least" in rule || rule.key === "maxWeight";
    if ("range" in rule) {
      const { low, high } = rule.range;
      const lowOf = (asset: number): number => (this.bySize ? -Infinity : low[asset]);
      this.meters = this.group(mandate, "", [this.up, this.down], (asset) => [lowOf(asset), high[asset]]);
      return;
    }
    const { up, down } = rule.least;
    const least =
      (sizes: Float64Array) =>
      (asset: number): [number, number] => [sizes[asset] || -Infinity, Infinity];
    const [upSide, downSide] = rule.of === "trade" ? [" buys", " sells"] : [" long", " short"];
    this.meters = up.every((size, asset) => size === down[asset])
      ? this.group(mandate, "", [this.up, this.down], least(up))
      : [
          ...this.group(mandate, upSide, [this.up], least(up)),
          ...this.group(mandate, downSide, [this.down], least(down)),
        ];
  }

  see({ count, assets, units, values, trades, existing, perGross }: Holdings, portfolio: number): void {
    const { rule, bySize } = this;
    const ofTrade = rule.of === "trade";
    const factor = rule.unit === "weight" ? perGross : 1;
    for (let k = 0; k < count; k++) {
      const asset = assets[k];
      const inUnits = ofTrade ? units[k] - existing[asset] : units[k];
      const value = rule.unit === "units" ? inUnits : (ofTrade ? trades[k] : values[k]) * factor;
      const meter = (value < 0 ? this.down : this.up)[asset];
      if (!meter) continue;
      // An asset left alone says nothing about a rule, unless the rule forbids that or demands it.
      const { low, high } = meter.reading;
      if (value === 0 && (bySize || (low <= 0 && high >= 0 && low < high))) continue;
      meter.see(bySize ? Math.abs(value) : value, portfolio);
    }
  }

  /** Whether the rule is broken by leaving the asset alone, as a `forcedTrade` is. */
  demands(asset: number): boolean {
    return excludesZero(this.rule, asset);
  }

  /** A meter for each set of assets with the same bounds. Each is entered in `slots` for its assets. */
  private group(
    { prices, setting }: Mandate,
    side: string,
    slots: readonly (Meter | undefined)[][],
    boundsOf: (asset: number) => [low: number, high: number],
  ): Meter[] {
    const { key, of, unit } = this.rule;
    const universe = [...prices.keys()].filter((asset) => prices[asset] > 0);
    const bounded = universe.filter((asset) => boundsOf(asset).some(Number.isFinite));
    const kind = key === "positions" ? ` ${positionsPart(of, "least" in this.rule)}` : "";
    return groupsOf(bounded, boundsOf).map((members) => {
      const names = members.map((asset) => setting.assets[asset]);
      const whose = members.length === universe.length ? "" : `: ${listSome(names, ASSETS_NAMED)}`;
      const [low, high] = boundsOf(members[0]);
      const meter = new Meter({
        key,
        label: key + kind + side + whose,
        unit: unit === "weight" ? "fraction" : unit,
        low,
        high,
      });
      for (const slot of slots) for (const asset of members) slot[asset] = meter;
      return meter;
    });
  }
}

function positionsPart(of: AssetRule["of"], isLeast: boolean): string {
  if (!isLeast) return of;
  return of === "trade" ? "minTrade" : "minHolding";
}

/** Follows every constraint of a mandate over a run of portfolios. */
export class Meters {
  private readonly mandate: Mandate;
  private readonly limits: Meter[];
  private readonly rules: RuleMeters[];

  /** Drawn portfolios always keep `longOnly`, so it is followed only where they come from files. */
  constructor(mandate: Mandate, isGiven: boolean) {
    this.mandate = mandate;
    this.limits = mandate.limits.map(({ key, label, unit, low, high }) => new Meter({ key, label, unit, low, high }));
    this.rules = mandate.assetRules
      .filter(({ key }) => isGiven || key !== "longOnly")
      .map((rule) => new RuleMeters(rule, mandate));
  }

  /** Whether `see` needs an entry for the asset even where it is not held. */
  watches(asset: number): boolean {
    return this.rules.some((rule) => rule.demands(asset));
  }

  see(holdings: Holdings, portfolio: number): void {
    const { limits, rules, mandate } = this;
    for (let k = 0; k < limits.length; k++) limits[k].see(evaluate(mandate.limits[k].quantity, holdings), portfolio);
    for (const rule of rules) rule.see(holdings, portfolio);
  }

  readings(): Reading[] {
    return [...this.limits, ...this.rules.flatMap(({ meters }) => meters)].map(({ reading }) => reading);
  }
}

export function mergeReadings(total: Reading, next: Reading): Reading {
  return {
    ...total,
    seen: total.seen + next.seen,
    sum: total.sum + next.sum,
    min: Math.min(total.min, next.min),
    max: Math.max(total.max, next.max),
    binding: total.binding + next.binding,
    breached: total.breached + next.breached,
  };
}

/** A rule on assets that no portfolio touched shows zeros. */
export function constraintUse(
  { seen, sum, min, max, binding, breached, ...bounds }: Reading,
  portfolios: number,
): ConstraintUse {
  const realised = seen > 0 ? { min, mean: sum / seen, max } : { min: 0, mean: 0, max: 0 };
  return { ...bounds, ...realised, binding: binding / portfolios, breached: breached / portfolios };
}
