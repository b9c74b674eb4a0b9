import type { Market } from "../market/market.js";
import { markAsset } from "./marks.js";
import { kernel, SPAN } from "./path-block.js";

/** The first day, the number of days after it, and the haircut after a final price. */
export type Stretch = readonly [from: number, days: number, haircut: number];

/** Gives the kernel the prices of the `held` assets over a stretch, unless it has them from the chunk before. */
export function putPrices(market: Market, stretch: Stretch, held: readonly number[]): void {
  const { owner } = kernel;
  if (!(owner instanceof PriceTable && owner.covers(market, stretch, held))) new PriceTable(market, stretch, held);
}

/**
 * The first day's prices, and for each span of days after it a table with a row for each held asset, small enough to
 * stay in the processor's cache.
 */
class PriceTable {
  private readonly market: WeakRef<Market>;
  private readonly stretch: Stretch;
  private readonly held: ReadonlySet<number>;

  constructor(market: Market, stretch: Stretch, held: readonly number[]) {
    const [from, days, haircut] = stretch;
    const assetCount = market.assets.length;
    const spanLength = held.length * SPAN;
    const spanCount = Math.ceil(days / SPAN);
    kernel.clear();
    const [first, rows] = [kernel.reserve(8 * assetCount), kernel.reserve(4 * assetCount)];
    const later = kernel.reserve(8 * spanCount * spanLength);
    const [firstPrices, rowOffsets] = [kernel.doubles(first, assetCount), kernel.integers(rows, assetCount)];
    const laterPrices = kernel.doubles(later, spanCount * spanLength);
    const room = new Float64Array(1 + spanCount * SPAN);
    const marks = room.subarray(0, 1 + days);
    for (let row = 0; row < held.length; row++) {
      markAsset(market, held[row], from, haircut, marks);
      firstPrices[held[row]] = marks[0];
      rowOffsets[held[row]] = 8 * row * SPAN;
      dealIntoSpans(room, laterPrices, row * SPAN, spanLength);
    }
    kernel.functions.attachPrices(first, rows, later, spanCount, spanLength);
    kernel.owner = this;
    this.market = new WeakRef(market);
    this.stretch = stretch;
    this.held = new Set(held);
  }

  covers(market: Market, stretch: Stretch, held: readonly number[]): boolean {
    const isSame = this.market.deref() === market && this.stretch.every((term, k) => term === stretch[k]);
    return isSame && held.every((asset) => this.held.has(asset));
  }
}

/** Copies the `marks` after the first to `out`, each span of them `step` further on than the last. */
function dealIntoSpans(marks: Float64Array, out: Float64Array, start: number, step: number): void {
  for (let at = start, day = 1; day < marks.length; at += step, day += SPAN) {
    for (let t = 0; t < SPAN; t++) out[at + t] = marks[day + t];
  }
}
