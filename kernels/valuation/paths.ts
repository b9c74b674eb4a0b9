// A block of NAV paths, and their metrics.
import { integerAt, pairAt, placeOf, plusProduct, setDouble } from "../shared/memory";

export let paths: usize = 0;
export let stride = 0;
export let room = 0;

let horizons: usize = 0;
let horizonCount = 0;
let riskAversion: f64 = 0;
let out: usize = 0;
let width = 0;

/** There is room for `count` paths, which start `entriesApart`. */
export function attachPaths(pathsAt: usize, entriesApart: i32, count: i32): void {
  paths = pathsAt;
  stride = entriesApart;
  room = count;
}

/** For each of `count` rising horizons, `outAt` has four rows of `rowWidth`: return, volatility, utility and drawdown. */
export function attachOutcomes(horizonsAt: usize, count: i32, aversion: f64, outAt: usize, rowWidth: i32): void {
  horizons = horizonsAt;
  horizonCount = count;
  riskAversion = aversion;
  out = outAt;
  width = rowWidth;
}

// With z = (b − a) / (b + a), ½·ln(b / a) = z + z³/3 + z⁵/5 + …. Chebyshev economisation folds the later terms into
// these four, which are right to 1e-13 of the logarithm for z² up to WIDEST_SQUARE.
const C3: f64 = 0.333333333326094;
const C5: f64 = 0.2000000231381361;
const C7: f64 = 0.1428455967606431;
const C9: f64 = 0.11295115903410469;
const WIDEST_SQUARE: f64 = 0.01;

/** Variance from sums loses too many digits once it is a smaller share of the mean square than this. */
const LEAST_SPREAD: f64 = 1e-3;

const TRADING_DAYS: f64 = 252;

/**
 * Measures `count` paths two at a time, one in each lane, into the outcomes from `firstPlace` on. Where the short cuts
 * here do not hold (a day's move beyond about 20%, ruin, or next to no variance) the return is NaN, for the caller to
 * measure that path with care.
 */
export function measurePaths(firstPlace: i32, count: i32): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  for (let k = 0; k < count; k += 2) {
    const left = placeOf(paths, k * stride);
    const right = placeOf(left, stride);
    const first = pairAt(left, right, 0);
    let last = first;
    // All of these are of half log returns.
    let sum = zero;
    let squares = zero;
    let fall = zero;
    let deepest = zero;
    let widest = zero;
    let day = 0;
    for (let end = 0; end < horizonCount; end++) {
      for (const horizon = integerAt(horizons, end); day < horizon; day++) {
        const nav = pairAt(left, right, day + 1);
        const z = f64x2.div(f64x2.sub(nav, last), f64x2.add(nav, last));
        const square = f64x2.mul(z, z);
        const low = plusProduct(f64x2.splat(C3), square, f64x2.splat(C5));
        const high = plusProduct(f64x2.splat(C7), square, f64x2.splat(C9));
        const half = plusProduct(z, f64x2.mul(z, square), plusProduct(low, f64x2.mul(square, square), high));
        sum = f64x2.add(sum, half);
        squares = plusProduct(squares, half, half);
        fall = f64x2.pmin(f64x2.add(fall, half), zero);
        deepest = f64x2.pmin(deepest, fall);
        widest = f64x2.pmax(widest, square);
        last = nav;
      }
      const mean = f64x2.div(sum, f64x2.splat(<f64>day));
      const spread = f64x2.sub(squares, f64x2.mul(sum, mean));
      const variance = f64x2.mul(spread, f64x2.splat(day > 1 ? (4 * TRADING_DAYS) / <f64>(day - 1) : 0));
      const drift = f64x2.mul(mean, f64x2.splat(2 * TRADING_DAYS));
      const tame = v128.and(f64x2.gt(first, zero), f64x2.le(widest, f64x2.splat(WIDEST_SQUARE)));
      const varies = f64x2.ge(spread, f64x2.mul(squares, f64x2.splat(day === 1 ? 0 : LEAST_SPREAD)));
      const gain = f64x2.sub(f64x2.div(last, first), one);

      const at = 4 * end * width + firstPlace + k;
      v128.store(placeOf(out, at), v128.bitselect(gain, f64x2.splat(NaN), v128.and(tame, varies)));
      v128.store(placeOf(out, at + width), f64x2.sqrt(variance));
      v128.store(placeOf(out, at + 2 * width), plusProduct(drift, variance, f64x2.splat(-riskAversion)));
      setDouble(out, at + 3 * width, 0 - Math.expm1(2 * f64x2.extract_lane(deepest, 0)));
      setDouble(out, at + 3 * width + 1, 0 - Math.expm1(2 * f64x2.extract_lane(deepest, 1)));
    }
  }
}
