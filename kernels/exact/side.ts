// Uniform points y in the unit cube whose sum is given; src/sample/capped-simplex.ts has the method.
// Numbers go two at a time, so whatever writes an odd count of them spoils the next one.
import { doubleAt, placeOf, plusProduct, setDouble, sumOfLanes } from "../shared/memory";
import { uniformPair } from "../shared/random";

/** A side is these numbers: its count of names, Σy, rate, mass, tail, origin and width. */
export const SIDE_FIELDS: i32 = 7;

/** A product of this many pairs of uniforms cannot underflow. */
const PAIRS_A_PRODUCT: i32 = 16;

/** Writes gross · (origin + width · y) for each name of a side, and gives their count. */
export function drawSide(side: usize, gross: f64, out: usize, scratch: usize): i32 {
  const count = <i32>doubleAt(side, 0);
  const sum = doubleAt(side, 1);
  const rate = doubleAt(side, 2);
  if (count === 1) setDouble(out, 0, 0);
  else if (rate === 0) drawFlat(out, count, sum);
  else drawTilted(out, count, sum, rate, doubleAt(side, 3), <i32>doubleAt(side, 4), scratch);
  stretch(out, count, gross * doubleAt(side, 5), gross * doubleAt(side, 6));
  return count;
}

/** All but one are uniforms, and the last is what they leave, if it fits. */
function drawFlat(out: usize, count: i32, sum: f64): void {
  let rest: f64;
  do {
    let totals = f64x2.splat(0);
    for (let k = 0; k < count - 1; k += 2) {
      const pair = inline.always(uniformPair());
      v128.store(placeOf(out, k), pair);
      totals = f64x2.add(totals, pair);
    }
    rest = sum - sumOfLanes(totals) + (count & 1 ? 0 : doubleAt(out, count - 1));
  } while (rest <= 0 || rest >= 1);
  setDouble(out, count - 1, rest);
}

/**
 * All but `tail` are exponentials of `rate` cut off at 1: −ln(t) / rate, with t uniform from 1 − `mass` to 1. Their sum
 * needs only the product of the t, so a draw that is thrown away takes next to no logarithms.
 */
function drawTilted(out: usize, count: i32, sum: f64, rate: f64, mass: f64, tail: i32, scratch: usize): void {
  const head = count - tail;
  let rest: f64;
  do {
    rest = sum + fillUniforms(scratch, head, mass) / rate;
  } while (rest <= 0 || rest >= tail || (head > 0 && !isKept(rate * rest, tail)) || !drawTail(out, tail, rest));
  const scale = f64x2.splat(-1 / rate);
  for (let k = 0; k < head; k += 2) {
    v128.store(placeOf(out, tail + k), f64x2.mul(scale, inline.always(logPair(v128.load(placeOf(scratch, k))))));
  }
}

/** Writes `count` uniforms from 1 − `mass` to 1, and gives the logarithm of their product. */
function fillUniforms(out: usize, count: i32, mass: f64): f64 {
  const one = f64x2.splat(1);
  const fall = f64x2.splat(-mass);
  let logs = f64x2.splat(0);
  for (let k = 0; k < count; ) {
    let products = one;
    for (const end = min(count, k + 2 * PAIRS_A_PRODUCT); k < end; k += 2) {
      const pair = plusProduct(one, fall, inline.always(uniformPair()));
      v128.store(placeOf(out, k), pair);
      products = f64x2.mul(products, pair);
    }
    if (k > count) products = f64x2.div(products, f64x2(1, doubleAt(out, count)));
    logs = f64x2.add(logs, logPair(products));
  }
  return sumOfLanes(logs);
}

/** True with the odds of the gamma density of shape `tail` at `x`, over that at its mode. */
function isKept(x: f64, tail: i32): bool {
  const mode = <f64>(tail - 1);
  const logs = logPair(f64x2.replace_lane(uniformPair(), 1, tail > 1 ? x / mode : 1));
  return f64x2.extract_lane(logs, 0) < mode * f64x2.extract_lane(logs, 1) - x + mode;
}

/** Writes `count` exponentials scaled to `sum`, and says whether none is over 1. */
function drawTail(out: usize, count: i32, sum: f64): bool {
  for (let k = 0; k < count; k += 2) v128.store(placeOf(out, k), inline.always(logPair(inline.always(uniformPair()))));
  setDouble(out, count, 0);
  let totals = f64x2.splat(0);
  let least = totals;
  for (let k = 0; k < count; k += 2) {
    totals = f64x2.add(totals, v128.load(placeOf(out, k)));
    least = f64x2.pmin(least, v128.load(placeOf(out, k)));
  }
  const scale = sum / sumOfLanes(totals);
  if (scale * min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) > 1) return false;
  stretch(out, count, 0, scale);
  return true;
}

/** ln x for x > 0, to 1e-12: x = m · 2^e with m within √2 of 1, and ln m = 2 · atanh((m − 1) / (m + 1)). */
function logPair(x: v128): v128 {
  const rootHalf = f64x2.splat(Math.SQRT1_2);
  const exponent = i64x2.shr_s(i64x2.sub(x, rootHalf), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const square = f64x2.mul(s, s);
  let series = plusProduct(f64x2.splat(2 / 11.0), square, f64x2.splat(2 / 13.0));
  series = plusProduct(f64x2.splat(2 / 9.0), square, series);
  series = plusProduct(f64x2.splat(2 / 7.0), square, series);
  series = plusProduct(f64x2.splat(2 / 5.0), square, series);
  series = plusProduct(f64x2.splat(2 / 3.0), square, series);
  series = plusProduct(f64x2.splat(2), square, series);
  const powers = f64x2.convert_low_i32x4_s(i32x4.shuffle(exponent, exponent, 0, 2, 0, 2));
  return plusProduct(f64x2.mul(s, series), powers, f64x2.splat(Math.LN2));
}

function stretch(out: usize, count: i32, origin: f64, width: f64): void {
  for (let at = out, end = placeOf(out, count); at < end; at += 16) {
    v128.store(at, plusProduct(f64x2.splat(origin), f64x2.splat(width), v128.load(at)));
  }
}
