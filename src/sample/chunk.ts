import type { Rounder } from "../mandate/search/rounder.js";
import type { Portfolios } from "../market/portfolios.js";
import type { Rng } from "../math/random.js";
import type { Block } from "./block.js";
import { Collector } from "./collector.js";

/** Draws in a row that cannot be rounded, after which a size is given up. */
const MOST_FAILURES = 200;
/** The keys that the last few of them break are reported. */
const FAILURES_REPORTED = 10;

export interface BuiltChunk {
  /** Good until the next chunk is built. */
  readonly portfolios: Portfolios;
  /** Number of names → how many portfolios hold that many. */
  readonly sizes: Readonly<Record<string, number>>;
  /** Draws that could not be rounded to whole units. */
  readonly redrawn: number;
  /** The keys that rounding kept breaking, where a size was given up. */
  readonly broken: readonly string[];
}

/** Makes a chunk of portfolios in whole units, each passed by the checker, from what a sampler draws in money. */
export class ChunkBuilder {
  readonly rounder: Rounder;
  /** How many more portfolios of the current size are wanted. */
  wanted = 0;
  private readonly collector: Collector;
  private readonly broken = new Set<string>();
  private failures = 0;
  private redrawn = 0;

  constructor(rounder: Rounder) {
    this.rounder = rounder;
    this.collector = new Collector(rounder.assets.length);
  }

  /**
   * Each portfolio's size is drawn first, among `sizeCount`. The sizes are then sampled one after another, by a `fill`
   * that adds portfolios until none is wanted, and are put back in the order drawn.
   */
  build(rng: Rng, count: number, sizeCount: number, fill: (size: number) => void): BuiltChunk {
    const { collector, broken } = this;
    collector.restart(count);
    broken.clear();
    this.redrawn = 0;
    if (sizeCount === 1) this.fillSize(0, count, fill);
    const portfolios = sizeCount === 1 ? collector.portfolios() : this.fillSizes(rng, count, sizeCount, fill);
    return { portfolios, sizes: collector.sizes(), redrawn: this.redrawn, broken: [...broken] };
  }

  /** Keeps the portfolio that the rounder has, if it `passed`. */
  add(passed: boolean): void {
    const { rounder } = this;
    if (passed) this.keep(rounder.assets, rounder.units, rounder.count, 0);
    else this.fail();
  }

  /** Keeps those of a block's first `count` portfolios, of `size` names each, that can be rounded. */
  addBlock(block: Block, size: number, count: number): void {
    const { rounder } = this;
    const { assets, amounts, units } = block;
    block.round(count, size, rounder.keepsCounts);
    for (let first = 0; first < count * size && this.wanted > 0; first += size) {
      if (rounder.checker.passes(assets, units, size, first)) this.keep(assets, units, size, first);
      else this.add(rounder.roundWithCare(assets.subarray(first), amounts.subarray(first), size));
    }
  }

  private keep(assets: Int32Array, units: Float64Array, count: number, first: number): void {
    this.collector.add(assets, units, count, first);
    this.wanted--;
    this.failures = 0;
  }

  private fail(): void {
    this.redrawn++;
    if (++this.failures <= MOST_FAILURES - FAILURES_REPORTED) return;
    for (const key of this.rounder.broken()) this.broken.add(key);
    if (this.failures === MOST_FAILURES) this.wanted = 0;
  }

  private fillSize(size: number, count: number, fill: (size: number) => void): void {
    this.wanted = count;
    this.failures = 0;
    if (count > 0) fill(size);
  }

  private fillSizes(rng: Rng, count: number, sizeCount: number, fill: (size: number) => void): Portfolios {
    const { collector } = this;
    const places = Array.from({ length: sizeCount }, (): number[] => []);
    for (let place = 0; place < count; place++) places[rng.below(sizeCount)].push(place);
    const order = new Int32Array(count).fill(-1);
    places.forEach((own, size) => {
      const first = collector.count;
      this.fillSize(size, own.length, fill);
      for (let k = first; k < collector.count; k++) order[own[k - first]] = k;
    });
    return collector.reordered(order.filter((k) => k >= 0));
  }
}
