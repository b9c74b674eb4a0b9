// The variance of portfolios under a risk model.
import { doubleAt, integerAt, pairAt, placeOf, plusProduct, setDouble, sumOfLanes } from "./shared/memory";

/**
 * Turns `units` into values, and writes each portfolio's NAV to `navs`, or its gross value where `cash` is NaN or
 * leaves no positive NAV.
 */
export function price(
  count: i32,
  offsets: usize,
  assets: usize,
  units: usize,
  prices: usize,
  cash: f64,
  navs: usize,
): void {
  for (let k = 0; k < count; k++) {
    let gross: f64 = 0;
    let net: f64 = 0;
    for (let at = integerAt(offsets, k), end = integerAt(offsets, k + 1); at < end; at++) {
      const value = doubleAt(units, at) * doubleAt(prices, integerAt(assets, at));
      setDouble(units, at, value);
      gross += abs(value);
      net += value;
    }
    setDouble(navs, k, net + cash > 0 ? net + cash : gross);
  }
}

/** Writes vᵀVv of each portfolio to `out`. Names go two at a time, one in each lane. */
export function denseVariances(
  count: i32,
  offsets: usize,
  assets: usize,
  values: usize,
  covariance: usize,
  size: i32,
  out: usize,
): void {
  for (let k = 0; k < count; k++) {
    const first = integerAt(offsets, k);
    const end = integerAt(offsets, k + 1);
    let total: f64 = 0;
    for (let a = first; a < end; a += 2) {
      const paired = a + 1 < end;
      const i = integerAt(assets, a);
      const j = paired ? integerAt(assets, a + 1) : i;
      const x = doubleAt(values, a);
      const y = paired ? doubleAt(values, a + 1) : 0;
      const upper = placeOf(covariance, i * size);
      const lower = placeOf(covariance, j * size);
      let even = f64x2.splat(0);
      let odd = even;
      for (let b = first; b < a; b += 2) {
        even = plusProduct(even, v128.load64_splat(placeOf(values, b)), pairAt(upper, lower, integerAt(assets, b)));
        odd = plusProduct(
          odd,
          v128.load64_splat(placeOf(values, b + 1)),
          pairAt(upper, lower, integerAt(assets, b + 1)),
        );
      }
      const cross = sumOfLanes(f64x2.mul(f64x2(x, y), f64x2.add(even, odd))) + x * y * doubleAt(upper, j);
      total += 2 * cross + x * x * doubleAt(upper, i) + y * y * doubleAt(lower, j);
    }
    setDouble(out, k, total);
  }
}

/** Writes vᵀ(LLᵀ + diag(specific))v of each portfolio to `out`. The rows of L are padded to a `width` that 4 divides. */
export function factorVariances(
  count: i32,
  offsets: usize,
  assets: usize,
  values: usize,
  loadings: usize,
  width: i32,
  specific: usize,
  out: usize,
): void {
  for (let k = 0; k < count; k++) {
    const first = integerAt(offsets, k);
    const end = integerAt(offsets, k + 1);
    let own: f64 = 0;
    for (let a = first; a < end; a++)
      own += doubleAt(values, a) * doubleAt(values, a) * doubleAt(specific, integerAt(assets, a));
    let common = f64x2.splat(0);
    for (let f = 0; f < width; f += 4) {
      let low = f64x2.splat(0);
      let high = low;
      for (let a = first; a < end; a++) {
        const value = v128.load64_splat(placeOf(values, a));
        const row = placeOf(loadings, integerAt(assets, a) * width + f);
        low = plusProduct(low, value, v128.load(row));
        high = plusProduct(high, value, v128.load(row, 16));
      }
      common = plusProduct(plusProduct(common, low, low), high, high);
    }
    setDouble(out, k, own + sumOfLanes(common));
  }
}

/** Overwrites each variance in money with the volatility as a share of NAV. */
export function volatilities(count: i32, variances: usize, navs: usize): void {
  for (let k = 0; k < count; k++) {
    const variance = doubleAt(variances, k);
    setDouble(variances, k, variance > 0 ? Math.sqrt(variance) / doubleAt(navs, k) : 0);
  }
}
