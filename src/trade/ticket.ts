import type { Address } from "../math/kernel.js";
import { kernel, type TradeFunctions } from "./kernel.js";

/** The places of a ticket's figures, as kernels/trade/ledger.ts has them: two integers, and then doubles. */
const COUNT = 0;
const BREACHES = 1;
const COST = 1;
const MENDING = 2;
const FIGURES = 3;

export interface Trade {
  readonly asset: number;
  readonly units: number;
}

/** One day's trade while it is being put together, as the kernel keeps it. */
export class Ticket {
  private readonly figures: Float64Array;
  /** Whole units of every asset: positive to buy, negative to sell. */
  readonly units: Float64Array;
  /** The first `count` entries are the assets touched. A trade that was taken back leaves an entry of 0 units. */
  readonly assets: Int32Array;
  /** 1 for each asset among `assets`. */
  readonly isTouched: Int32Array;
  private readonly integers: Int32Array;
  private readonly functions: TradeFunctions = kernel.functions;

  /** `at` has room for `Ticket.doubles(size)`. */
  constructor(at: Address, size: number) {
    kernel.doubles(at, Ticket.doubles(size)).fill(0);
    this.figures = kernel.doubles(at, FIGURES);
    this.integers = kernel.integers(at, 2);
    this.units = kernel.doubles(at + 8 * FIGURES, size);
    this.assets = kernel.integers(at + 8 * (FIGURES + size), size);
    this.isTouched = kernel.integers(this.assets.byteOffset + 4 * size, size);
  }

  static doubles(size: number): number {
    return FIGURES + 2 * size;
  }

  get count(): number {
    return this.integers[COUNT];
  }

  /** The keys that are in breach after the trade, as the bits of `breachBit`. */
  get breaches(): number {
    return this.integers[BREACHES];
  }

  set breaches(bits: number) {
    this.integers[BREACHES] = bits;
  }

  /** How much of the trade mends limits, in money. */
  get mending(): number {
    return this.figures[MENDING];
  }

  set mending(money: number) {
    this.figures[MENDING] = money;
  }

  get cost(): number {
    return this.figures[COST];
  }

  set cost(money: number) {
    this.figures[COST] = money;
  }

  /** The trades that are not 0, in the order of the assets. */
  trades(): Trade[] {
    const touched = Array.from(this.assets.slice(0, this.count).sort(), (asset) => ({
      asset,
      units: this.units[asset],
    }));
    return touched.filter(({ units }) => units !== 0);
  }

  add(asset: number, units: number): void {
    this.functions.addTrade(asset, units);
  }

  clear(): void {
    this.functions.clearTicket();
  }
}
