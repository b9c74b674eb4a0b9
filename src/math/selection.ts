import { type Address, Kernel } from "./kernel.js";
import { sortedCopy } from "./sort.js";

interface Selection {
  begin(counts: Address, buckets: number, low: number, high: number): void;
  tally(values: Address, count: number): void;
  narrow(ranks: Address, rankCount: number): number;
  gather(values: Address, count: number, out: Address, found: number): number;
}

const kernel = new Kernel<Selection>("select");

const VALUES_PER_BUCKET = 32;
/** How many values the kernel is handed at a time. */
const WINDOW = 8192;

/** Some values, none of them NaN, in any number of pieces. */
export interface Pieces {
  readonly pieces: readonly Float64Array[];
  readonly count: number;
  /** No value lies outside these. */
  readonly low: number;
  readonly high: number;
}

/**
 * What sorting would put at each of `ranks`, counted from 0. The values are counted into equal buckets, and only the
 * buckets in which a rank lies are sorted.
 */
export function valuesAtRanks({ pieces, count, low, high }: Pieces, ranks: readonly number[]): number[] {
  if (low === high) return ranks.map(() => low);
  const rising = Int32Array.from(ranks).sort();
  const buckets = Math.ceil(count / VALUES_PER_BUCKET);
  const { begin, tally, narrow, gather } = kernel.functions;
  kernel.clear();
  const [window, narrowed] = [kernel.reserve(8 * WINDOW), kernel.put(rising)];
  begin(kernel.reserve(4 * buckets), buckets, low, high);
  feed(pieces, window, (size) => tally(window, size));
  const out = kernel.reserve(8 * narrow(narrowed, rising.length));
  let found = 0;
  feed(pieces, window, (size) => {
    found = gather(window, size, out, found);
  });
  const sorted = sortedCopy(kernel.doubles(out, found));
  const places = kernel.integers(narrowed, rising.length);
  return ranks.map((rank) => sorted[places[rising.indexOf(rank)]]);
}

/** Copies all the values through the kernel's window, and says how many are there each time. */
function feed(pieces: readonly Float64Array[], address: Address, take: (size: number) => void): void {
  const window = kernel.doubles(address, WINDOW);
  for (const piece of pieces) {
    for (let first = 0; first < piece.length; first += WINDOW) {
      window.set(piece.length > WINDOW ? piece.subarray(first, first + WINDOW) : piece);
      take(Math.min(WINDOW, piece.length - first));
    }
  }
}
