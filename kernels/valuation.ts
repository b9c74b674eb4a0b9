// The NAV paths of held portfolios.
import { doubleAt, integerAt, placeOf, plusProduct, setDouble, setInteger } from "./shared/memory";
import { measurePaths, paths, room, stride } from "./valuation/paths";

export { attachOutcomes, attachPaths, measurePaths } from "./valuation/paths";

const SPAN: i32 = 12;

let firstPrices: usize = 0;
let rowOfAsset: usize = 0;
let spans: usize = 0;
let spanCount = 0;
let spanLength = 0;

let offsets: usize = 0;
let entryRows: usize = 0;
let entryUnits: usize = 0;
let openings: usize = 0;

/** Each of `count` spans is a table of `length` prices, twelve for each asset; `rowsAt` has the assets' byte offsets. */
export function attachPrices(firstAt: usize, rowsAt: usize, spansAt: usize, count: i32, length: i32): void {
  firstPrices = firstAt;
  rowOfAsset = rowsAt;
  spans = spansAt;
  spanCount = count;
  spanLength = length;
}

/**
 * Writes each portfolio's cash and first NAV to `openingsAt`, and turns each of `assets` into the offset of its row. A
 * `cash` of NaN stands for gross − net.
 */
export function openPortfolios(
  count: i32,
  offsetsAt: usize,
  assets: usize,
  units: usize,
  cash: f64,
  openingsAt: usize,
): void {
  offsets = offsetsAt;
  entryRows = assets;
  entryUnits = units;
  openings = openingsAt;
  const prices = firstPrices;
  const rows = rowOfAsset;
  for (let k = 0; k < count; k++) {
    let gross: f64 = 0;
    let net: f64 = 0;
    for (let at = integerAt(offsets, k), end = integerAt(offsets, k + 1); at < end; at++) {
      const asset = integerAt(assets, at);
      const value = doubleAt(units, at) * doubleAt(prices, asset);
      gross += abs(value);
      net += value;
      setInteger(assets, at, integerAt(rows, asset));
    }
    const own = Number.isNaN(cash) ? gross - net : cash;
    setDouble(openings, 2 * k, own);
    setDouble(openings, 2 * k + 1, net + own);
  }
}

/** Measures all the portfolios that were opened, a block at a time. */
export function valuePortfolios(count: i32): void {
  for (let first = 0; first < count; first += room) {
    writePaths(first, min(room, count - first));
    measurePaths(first, min(room, count - first));
  }
}

/** Fills the block with the paths of `count` portfolios from `first` on. */
export function writePaths(first: i32, count: i32): void {
  for (let k = 0; k < count; k++) setDouble(paths, k * stride, doubleAt(openings, 2 * (first + k) + 1));
  for (let span = 0; span < spanCount; span++) {
    writeSpan(first, count, placeOf(spans, span * spanLength), placeOf(paths, 1 + span * SPAN));
  }
}

function writeSpan(first: i32, count: i32, table: usize, days: usize): void {
  const rows = entryRows;
  const units = entryUnits;
  for (let k = first; k < first + count; k++) {
    let a = f64x2.splat(doubleAt(openings, 2 * k));
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    for (let at = integerAt(offsets, k), end = integerAt(offsets, k + 1); at < end; at++) {
      const held = v128.load64_splat(placeOf(units, at));
      const row = table + <usize>integerAt(rows, at);
      a = plusProduct(a, held, v128.load(row));
      b = plusProduct(b, held, v128.load(row, 16));
      c = plusProduct(c, held, v128.load(row, 32));
      d = plusProduct(d, held, v128.load(row, 48));
      e = plusProduct(e, held, v128.load(row, 64));
      f = plusProduct(f, held, v128.load(row, 80));
    }
    const path = placeOf(days, (k - first) * stride);
    v128.store(path, a);
    v128.store(path, b, 16);
    v128.store(path, c, 32);
    v128.store(path, d, 48);
    v128.store(path, e, 64);
    v128.store(path, f, 80);
  }
}
