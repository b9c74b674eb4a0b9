import type { Portfolios } from "../market/portfolios.js";

/** Gathers portfolios into flat arrays, which it keeps from chunk to chunk to spare the garbage collector. */
export class Collector {
  count = 0;
  /** How many portfolios hold each number of names. */
  private readonly tally: Int32Array;
  private offsets = new Int32Array(1);
  private assets = new Int32Array(0);
  private units = new Float64Array(0);

  constructor(mostNames: number) {
    this.tally = new Int32Array(mostNames + 1);
  }

  /** Starts afresh, with room for `capacity` portfolios. */
  restart(capacity: number): void {
    this.count = 0;
    this.tally.fill(0);
    this.offsets = new Int32Array(capacity + 1);
  }

  /** Adds `units[at]` of `assets[at]`, for `count` entries from `first` on. */
  add(assets: Int32Array, units: Float64Array, count: number, first: number): void {
    const start = this.offsets[this.count];
    if (start + count > this.assets.length) this.grow(start + count * (this.offsets.length - 1 - this.count));
    const { assets: allAssets, units: allUnits } = this;
    for (let k = 0; k < count; k++) {
      allAssets[start + k] = assets[first + k];
      allUnits[start + k] = units[first + k];
    }
    this.offsets[++this.count] = start + count;
    this.tally[count]++;
  }

  /** Number of names → how many portfolios hold that many. */
  sizes(): Record<string, number> {
    const sizes: Record<string, number> = {};
    this.tally.forEach((count, names) => {
      if (count > 0) sizes[names] = count;
    });
    return sizes;
  }

  /** Views that are good until the next `restart`. */
  portfolios(): Portfolios {
    const { count, offsets } = this;
    const [assets, units] = [this.assets.subarray(0, offsets[count]), this.units.subarray(0, offsets[count])];
    return { count, offsets: offsets.subarray(0, count + 1), assets, units };
  }

  /** A copy of the portfolios in the given order. */
  reordered(order: Int32Array): Portfolios {
    const { offsets, assets, units } = this;
    const copy = new Collector(this.tally.length - 1);
    copy.restart(order.length);
    copy.grow(offsets[this.count]);
    for (const k of order) copy.add(assets, units, offsets[k + 1] - offsets[k], offsets[k]);
    return copy.portfolios();
  }

  private grow(length: number): void {
    const [assets, units] = [new Int32Array(length), new Float64Array(length)];
    assets.set(this.assets);
    units.set(this.units);
    [this.assets, this.units] = [assets, units];
  }
}
