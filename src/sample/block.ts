import type { Range } from "../mandate/constraints.js";
import type { Address, Kernel } from "../math/kernel.js";

export interface BlockKernel {
  attachBlock(assets: Address, amounts: Address, units: Address, prices: Address, low: number, high: number): void;
  roundBlock(count: number, size: number, least: number): void;
  seed(high: number, low: number): void;
}

/** Few enough to stay in the processor's cache. */
const ENTRIES = 8192;

/** Portfolios of one size that a kernel has drawn, side by side: `amounts[at]` of money in `assets[at]`. */
export class Block {
  readonly assets: Int32Array;
  readonly amounts: Float64Array;
  /** After `round`: whole units, less than one from the amount, and not yet checked. */
  readonly units: Float64Array;
  private readonly functions: BlockKernel;

  /** It holds views of the kernel's memory, so nothing may be reserved there after it. */
  constructor(kernel: Kernel<BlockKernel>, prices: Float64Array, gross: Range) {
    const entries = Math.max(ENTRIES, prices.length);
    const pricesAt = kernel.put(prices);
    const [assets, amounts, units] = [4, 8, 8].map((bytes) => kernel.reserve(bytes * (entries + 1)));
    kernel.functions.attachBlock(assets, amounts, units, pricesAt, gross.low, gross.high);
    this.functions = kernel.functions;
    this.assets = kernel.integers(assets, entries);
    this.amounts = kernel.doubles(amounts, entries);
    this.units = kernel.doubles(units, entries);
  }

  /** A position under half a unit becomes one unit if counts are kept, and else NaN, which no checker passes. */
  round(count: number, size: number, keepsCounts: boolean): void {
    this.functions.roundBlock(count, size, keepsCounts ? 1 : Number.NaN);
  }

  /** As many of `wanted` portfolios of `size` names as there is room for. */
  fit(wanted: number, size: number): number {
    return Math.min(wanted, Math.floor(this.assets.length / size));
  }
}
