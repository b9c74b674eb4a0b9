import { unitsAbove, unitsBelow } from "./domain.js";
import type { Mandate } from "./mandate.js";

/**
 * Where each asset may be in money, taken alone: between `low` and `high`, outside two gaps. One gap surrounds zero
 * (the minimum holding) and one the existing position (the minimum trade); the centre of each is allowed.
 * It is tighter than the mandate's domain, as it also has what the limits imply for a single asset.
 */
export class Space {
  readonly mandate: Mandate;
  /** e·p. */
  readonly base: Float64Array;
  /** low > high where the asset has nowhere to be. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The ends of the gaps, which are allowed themselves: shortest short, least long, least sale, least purchase. */
  readonly holdBelow: Float64Array;
  readonly holdAbove: Float64Array;
  readonly tradeBelow: Float64Array;
  readonly tradeAbove: Float64Array;
  /** The assets with low < high. */
  readonly movable: Int32Array;
  readonly hasShorts: boolean;

  constructor(mandate: Mandate) {
    const { domain, prices, existing, money } = mandate;
    const gap = (least: (i: number) => number, from: (i: number) => number, side: 1 | -1): Float64Array =>
      prices.map((price, i) => {
        const edge = from(i) + side * least(i);
        return price * (least(i) > 0 ? (side > 0 ? unitsAbove : unitsBelow)(edge, existing[i]) : edge);
      });
    const floor = (i: number): number => domain.minWeight[i] * money.gross.low;
    const zero = (): number => 0;
    const held = (i: number): number => existing[i];
    this.mandate = mandate;
    this.base = existing.map((units, i) => units * prices[i]);
    this.holdBelow = gap((i) => domain.minHolding.down[i], zero, -1).map((edge, i) => Math.min(edge, -floor(i)));
    this.holdAbove = gap((i) => domain.minHolding.up[i], zero, 1).map((edge, i) => Math.max(edge, floor(i)));
    this.tradeBelow = gap((i) => domain.minTrade.down[i], held, -1);
    this.tradeAbove = gap((i) => domain.minTrade.up[i], held, 1);
    // Outside the universe the bounds stay in units: all that matters there is whether they clash.
    this.low = domain.units.low.map((units, i) => units * (prices[i] || 1));
    this.high = domain.units.high.map((units, i) => units * (prices[i] || 1));
    this.capWeights();
    this.capBySums();
    for (let i = 0; i < prices.length; i++) if (prices[i] > 0) this.trimEnds(i);
    this.movable = Int32Array.from(prices.keys()).filter((i) => this.low[i] < this.high[i]);
    this.hasShorts = this.low.some((value) => value < 0);
  }

  allows(asset: number, value: number): boolean {
    if (!(value >= this.low[asset] && value <= this.high[asset])) return false;
    if (value > this.holdBelow[asset] && value < this.holdAbove[asset] && value !== 0) return false;
    return !(value > this.tradeBelow[asset] && value < this.tradeAbove[asset] && value !== this.base[asset]);
  }

  /** Whether a position that is held now can be sold off whole: a fractional one cannot. */
  canClose(asset: number): boolean {
    return this.base[asset] !== 0 && Number.isInteger(this.mandate.existing[asset]) && this.allows(asset, 0);
  }

  /** The first allowed value from `value` on, going up (`direction` 1) or down (−1); it may lie past the end. */
  next(asset: number, value: number, direction: 1 | -1): number {
    let at = direction > 0 ? Math.max(value, this.low[asset]) : Math.min(value, this.high[asset]);
    for (let round = 0; round < 3; round++) {
      const before = at;
      at = crossGap(at, direction, this.holdBelow[asset], 0, this.holdAbove[asset]);
      at = crossGap(at, direction, this.tradeBelow[asset], this.base[asset], this.tradeAbove[asset]);
      if (at === before) break;
    }
    return at;
  }

  /** The allowed value closest to `value`. */
  nearest(asset: number, value: number): number {
    if (this.allows(asset, value)) return value;
    if (value <= this.low[asset]) return this.low[asset];
    if (value >= this.high[asset]) return this.high[asset];
    const [down, up] = [this.next(asset, value, -1), this.next(asset, value, 1)];
    return value - down <= up - value ? down : up;
  }

  private narrow(asset: number, low: number, high: number): void {
    if (low > this.low[asset]) this.low[asset] = low;
    if (high < this.high[asset]) this.high[asset] = high;
  }

  private capWeights(): void {
    const { domain, money } = this.mandate;
    domain.maxWeight.forEach((cap, i) => {
      const most = domain.minWeight[i] > cap || cap === 0 ? 0 : cap * money.gross.high;
      this.narrow(i, -Math.min(most, money.short.high), Math.min(most, money.long.high));
    });
  }

  /** Where no term of a sum can be negative, none can be more than the sum's upper bound. */
  private capBySums(): void {
    const { limits, money } = this.mandate;
    for (const { quantity, high } of limits) {
      if (quantity.kind !== "sum" || high === Infinity) continue;
      const { of, scale, up, down, offset } = quantity;
      const centre = (i: number): number => (of === "trade" ? this.base[i] : 0);
      const room = high - offset;
      const canFall = (_: number, i: number): boolean =>
        (up[i] < 0 && this.high[i] > centre(i)) || (down[i] < 0 && this.low[i] < centre(i));
      if (room < 0 || up.some(canFall)) continue;
      const reach = (coefficient: number): number => {
        if (coefficient <= 0) return Infinity;
        if (scale === "count") return coefficient > room + 1e-9 ? 0 : Infinity;
        return room === 0 ? 0 : (room * (scale === "weight" ? money.gross.high : 1)) / coefficient;
      };
      for (let i = 0; i < up.length; i++) this.narrow(i, centre(i) - reach(down[i]), centre(i) + reach(up[i]));
    }
  }

  /** Moves the ends out of the gaps, and pins an asset that has room for one whole number of units only. */
  private trimEnds(asset: number): void {
    const price = this.mandate.prices[asset];
    const existing = this.mandate.existing[asset];
    this.low[asset] = snap(this.low[asset], unitsAbove(this.low[asset] / price, existing) * price);
    this.high[asset] = snap(this.high[asset], unitsBelow(this.high[asset] / price, existing) * price);
    const low = this.next(asset, this.low[asset], 1);
    const high = this.next(asset, this.high[asset], -1);
    const least = unitsAbove(low / price, existing);
    const most = unitsBelow(high / price, existing);
    this.low[asset] = least >= most ? least * price : low;
    this.high[asset] = least >= most ? most * price : high;
  }
}

/** `value`, or if that is inside a gap, the gap's centre or end that comes next in `direction`. */
function crossGap(value: number, direction: 1 | -1, below: number, centre: number, above: number): number {
  if (value <= below || value >= above || value === centre) return value;
  if (direction * (centre - value) > 0) return centre;
  return direction > 0 ? above : below;
}

/** An end that misses the worth of a whole number of units only by rounding error is put on it. */
function snap(value: number, whole: number): number {
  return Math.abs(whole - value) <= 1e-11 * Math.abs(value) ? whole : value;
}
