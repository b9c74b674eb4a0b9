import type { Rng } from "../../math/random.js";
import { Checker } from "../checker.js";
import type { Range } from "../constraints.js";
import { unitsAbove, unitsBelow } from "../domain.js";
import type { Mandate } from "../mandate.js";
import { Space } from "../space.js";
import { Repairer } from "./repairer.js";

/**
 * Turns portfolios in money into whole units that pass the checker.
 *
 * Each position goes to its nearest whole trade. If that breaks the mandate, each goes to the whole trade just above or
 * below it instead, the error being carried to the next on its side, so that the totals stay within about one unit of
 * where they were. What is still broken is then repaired.
 */
export class Rounder {
  /** The portfolio last rounded: `units[k]` of `assets[k]` for the first `count` entries, none of them zero. */
  readonly assets: Int32Array;
  readonly units: Float64Array;
  count = 0;
  readonly checker: Checker;
  readonly keepsCounts: boolean;
  private readonly space: Space;
  private readonly repairer: Repairer;
  private readonly perPrice: Float64Array;
  /** How far inside its band a total is aimed, in money. */
  private readonly margin: number;

  /** With `keepsCounts`, nothing that is held or traded rounds to nothing. */
  constructor(space: Space, rng: Rng, keepsCounts: boolean) {
    const { size, prices } = space.mandate;
    const sorted = Float64Array.from(space.movable, (i) => prices[i]).sort();
    this.assets = new Int32Array(size);
    this.units = new Float64Array(size);
    this.space = space;
    this.checker = new Checker(space.mandate);
    this.repairer = new Repairer(space, rng, keepsCounts);
    this.keepsCounts = keepsCounts;
    this.perPrice = prices.map((price) => 1 / price);
    this.margin = sorted[Math.floor(0.75 * sorted.length)] ?? 0;
  }

  /** Rounds `amounts[k]` of `assets[k]`, for the first `count` entries, and repairs the result if it has to. */
  round(assets: Int32Array, amounts: Float64Array, count: number, effort = 1): boolean {
    if (this.roundToNearest(assets, amounts, count) && this.checker.passes(this.assets, this.units, count)) return true;
    return this.roundWithCare(assets, amounts, count, effort);
  }

  /** As `round`, where the nearest units are known not to do. */
  roundWithCare(assets: Int32Array, amounts: Float64Array, count: number, effort = 1): boolean {
    this.roundWithCarry(assets, amounts, count);
    if (this.checker.passes(this.assets, this.units, this.count)) return true;
    this.count = this.repairer.repair(this.assets, this.units, this.count, effort);
    return this.checker.passes(this.assets, this.units, this.count);
  }

  /** The keys that the portfolio last rounded still breaks. */
  broken(): string[] {
    return [...new Set(this.checker.breaches(this.allUnits()).map(({ key }) => key))];
  }

  /** The portfolio last rounded, as units of every asset. */
  allUnits(): Float64Array {
    const units = new Float64Array(this.units.length);
    for (let k = 0; k < this.count; k++) units[this.assets[k]] = this.units[k];
    return units;
  }

  /** False where it is plain already that this will not do. */
  private roundToNearest(assets: Int32Array, amounts: Float64Array, count: number): boolean {
    const { perPrice, assets: rounded, units } = this;
    const { prices, existing, money } = this.space.mandate;
    let gross = 0;
    for (let k = 0; k < count; k++) {
      const asset = assets[k];
      const trade = Math.floor(amounts[k] * perPrice[asset] - existing[asset] + 0.5);
      rounded[k] = asset;
      units[k] = existing[asset] + trade;
      if (units[k] === 0 || (trade === 0 && amounts[k] !== this.space.base[asset])) return false;
      gross += Math.abs(units[k]) * prices[asset];
    }
    this.count = count;
    return gross >= money.gross.low && gross <= money.gross.high;
  }

  private roundWithCarry(assets: Int32Array, amounts: Float64Array, count: number): void {
    const { space, perPrice } = this;
    const { prices, existing, money } = space.mandate;
    let gross = 0;
    let net = 0;
    for (let k = 0; k < count; k++) {
      gross += Math.abs(amounts[k]);
      net += amounts[k];
    }
    const grossPush = this.push(gross, money.gross);
    const netPush = this.push(net, money.net);
    let longCarry = this.push((gross + grossPush + net + netPush) / 2, money.long) + (grossPush + netPush) / 2;
    let shortCarry = -this.push((gross + grossPush - net - netPush) / 2, money.short) - (grossPush - netPush) / 2;
    let kept = 0;
    // The dear names go first, so that cheap ones are left to take up their error.
    for (let turn = 0; turn < 2 * count; turn++) {
      const k = turn < count ? turn : turn - count;
      const asset = assets[k];
      const isDear = prices[asset] > 2 * this.margin;
      if (turn < count ? !isDear : isDear) continue;
      const value = amounts[k];
      let units = existing[asset];
      if (value !== space.base[asset]) {
        const nudge = (value > 0 ? longCarry : shortCarry) * perPrice[asset];
        const clamped = nudge > 0.499 ? 0.499 : Math.max(nudge, -0.499);
        units += Math.floor(value * perPrice[asset] - units + clamped + 0.5);
        const vanishes = this.keepsCounts && (units === 0 || units === existing[asset]);
        if (vanishes || !space.allows(asset, units * prices[asset])) units = this.otherNeighbour(asset, value, units);
        if (value > 0) longCarry += value - units * prices[asset];
        else shortCarry += value - units * prices[asset];
      }
      if (units === 0) continue;
      this.assets[kept] = asset;
      this.units[kept++] = units;
    }
    this.count = kept;
  }

  /** What to add to a total that is near an end of its band, so that rounding will not carry it out. */
  private push(total: number, { low, high }: Range): number {
    const margin = Math.min(this.margin, (high - low) / 2);
    if (total > high - margin) return high - margin - total;
    return low !== 0 && total < low + margin ? low + margin - total : 0;
  }

  /** The whole trade on the other side of `value` from `units`, where the space allows it. */
  private otherNeighbour(asset: number, value: number, units: number): number {
    const { prices, existing } = this.space.mandate;
    const exact = value / prices[asset];
    const other = units > exact ? unitsBelow(exact, existing[asset]) : unitsAbove(exact, existing[asset]);
    return this.space.allows(asset, other * prices[asset]) ? other : units;
  }
}

/** Whole units of every asset close to `values`, in money, that pass the checker; or undefined if none were found. */
export function roundToUnits(mandate: Mandate, values: Float64Array, rng: Rng): Float64Array | undefined {
  const space = new Space(mandate);
  const rounder = new Rounder(space, rng, false);
  const allowed = values.map((value, i) => space.nearest(i, value));
  const held = Int32Array.from(values.keys()).filter((i) => allowed[i] !== 0);
  for (let attempt = 0; attempt < 6; attempt++) {
    rng.shuffle(held);
    const amounts = Float64Array.from(held, (i) => allowed[i]);
    if (rounder.round(held, amounts, held.length, 2 ** attempt)) return rounder.allUnits();
  }
  return undefined;
}
