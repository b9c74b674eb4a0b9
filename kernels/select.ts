// Narrowing many values down to the few among which some ranks lie, by equal buckets over their range.
import { doubleAt, integerAt, setDouble, setInteger } from "./shared/memory";

let counts: usize = 0;
let bucketCount = 0;
let least: f64 = 0;
let scale: f64 = 0;

/** Starts with empty buckets, for values from `low` up to `high`. */
export function begin(countsAt: usize, buckets: i32, low: f64, high: f64): void {
  counts = countsAt;
  bucketCount = buckets;
  least = low;
  scale = <f64>(buckets - 1) / (high - low);
  memory.fill(counts, 0, (<usize>buckets) << 2);
}

export function tally(values: usize, count: i32): void {
  for (let k = 0; k < count; k++) {
    const bucket = bucketOf(doubleAt(values, k));
    setInteger(counts, bucket, integerAt(counts, bucket) + 1);
  }
}

/** Empties the buckets in which none of the rising `ranks` lies, counts those among what is left, and gives its size. */
export function narrow(ranks: usize, rankCount: i32): i32 {
  let kept = 0;
  let dropped = 0;
  for (let bucket = 0, next = 0; bucket < bucketCount; bucket++) {
    const size = integerAt(counts, bucket);
    const first = next;
    for (; next < rankCount && integerAt(ranks, next) < kept + dropped + size; next++) {
      setInteger(ranks, next, integerAt(ranks, next) - dropped);
    }
    if (next > first) {
      kept += size;
    } else {
      dropped += size;
      setInteger(counts, bucket, 0);
    }
  }
  return kept;
}

/** Writes those of `values` whose buckets are left to `out`, after the `found` there, and gives how many there are now. */
export function gather(values: usize, count: i32, out: usize, found: i32): i32 {
  for (let k = 0; k < count; k++) {
    const value = doubleAt(values, k);
    if (integerAt(counts, bucketOf(value)) > 0) setDouble(out, found++, value);
  }
  return found;
}

/** A range too narrow for a finite scale gives NaN and infinity, which fall into the first bucket and the last. */
function bucketOf(value: f64): i32 {
  return min(<i32>((value - least) * scale), bucketCount - 1);
}
