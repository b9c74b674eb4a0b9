// Pair moves and swaps for long-only weights that sum to 1, under floors and caps, bounds on linear sums, caps on the
// sums of the largest weights, and a cap on one quadratic form. Each of these gives a pair move its chord exactly.
import { amounts, assets, drawGross } from "./shared/block";
import { doubleAt, integerAt, placeOf, plusProduct, setDouble, setInteger } from "./shared/memory";
import { greater, lesser } from "./shared/order";
import { bits } from "./shared/random";

export { attachBlock, roundBlock } from "./shared/block";
export { seed } from "./shared/random";

/** Which names are held mixes slowest, and a swap that fails costs little. */
const SWAPS_A_STEP: i32 = 2;

let size = 0;
let held = 0;
let movable: usize = 0;
let floors: usize = 0;
let caps: usize = 0;
let names: usize = 0;
let weights: usize = 0;

let width = 0;
let matrix: usize = 0;
let slopes: usize = 0;
let pulls: usize = 0;
let most: f64 = 0;
let room: f64 = 0;

let rowCount = 0;
let coefficients: usize = 0;
let bounds: usize = 0;
let roomBelow: usize = 0;
let roomAbove: usize = 0;

let topCount = 0;
let topRules: usize = 0;
let sorted: usize = 0;

let turn = 0;

/**
 * `movable` has each asset's number in the market, and `floors` and `caps` go by asset too. `names` lists all assets,
 * the held ones first, and `weights` goes by that list.
 */
export function attachAssets(
  count: i32,
  movableAt: usize,
  floorsAt: usize,
  capsAt: usize,
  namesAt: usize,
  weightsAt: usize,
): void {
  size = count;
  movable = movableAt;
  floors = floorsAt;
  caps = capsAt;
  names = namesAt;
  weights = weightsAt;
}

/**
 * The form is wᵀVw − 2·wᵀ`pulls`, and is at most `cap`. `matrix` is V, a row per asset, `rowWidth` wide: a multiple of
 * 4, or 0 for no form. `slopes` is Vw − `pulls`.
 */
export function attachForm(rowWidth: i32, matrixAt: usize, slopesAt: usize, pullsAt: usize, cap: f64): void {
  width = rowWidth;
  matrix = matrixAt;
  slopes = slopesAt;
  pulls = pullsAt;
  most = cap;
}

/** Fills the form's matrix from the covariance of the market's `marketSize` assets. */
export function copyForm(covariance: usize, marketSize: i32): void {
  for (let i = 0; i < size; i++) {
    const row = placeOf(covariance, integerAt(movable, i) * marketSize);
    for (let j = 0; j < width; j++)
      setDouble(matrix, i * width + j, j < size ? doubleAt(row, integerAt(movable, j)) : 0);
  }
}

/** `count` coefficients per asset, the low and the high end of each sum, and how far each may fall and rise. */
export function attachSums(count: i32, coefficientsAt: usize, boundsAt: usize, belowAt: usize, aboveAt: usize): void {
  rowCount = count;
  coefficients = coefficientsAt;
  bounds = boundsAt;
  roomBelow = belowAt;
  roomAbove = aboveAt;
}

/** `count` pairs of how many of the largest weights, and the most that they sum to; and the weights, largest first. */
export function attachLargest(count: i32, rulesAt: usize, sortedAt: usize): void {
  topCount = count;
  topRules = rulesAt;
  sorted = sortedAt;
}

/** Starts from the money in each of the market's assets, in at least `leastNames` names, and gives their number. */
export function place(values: usize, leastNames: i32): i32 {
  let gross: f64 = 0;
  for (let i = 0; i < size; i++) gross += doubleAt(values, integerAt(movable, i));
  memory.fill(weights, 0, (<usize>size) << 3);
  memory.fill(sorted, 0, (<usize>size) << 3);
  held = 0;
  for (let i = 0, spare = size; i < size; i++) {
    const value = doubleAt(values, integerAt(movable, i));
    if (value > 0) setDouble(weights, held, value / gross);
    setInteger(names, value > 0 ? held++ : --spare, i);
  }
  held = max(held, leastNames);
  turn = 0;
  for (let k = 0; k < held && topCount > 0; k++) resort(0, doubleAt(weights, k));
  placeSums();
  placeForm();
  return held;
}

function placeSums(): void {
  for (let r = 0; r < rowCount; r++) {
    let total: f64 = 0;
    for (let k = 0; k < held; k++)
      total += doubleAt(weights, k) * doubleAt(coefficients, integerAt(names, k) * rowCount + r);
    setDouble(roomBelow, r, total - doubleAt(bounds, 2 * r));
    setDouble(roomAbove, r, doubleAt(bounds, 2 * r + 1) - total);
  }
}

function placeForm(): void {
  for (let j = 0; j < width; j++) {
    let slope = j < size ? -doubleAt(pulls, j) : 0;
    for (let k = 0; k < held; k++) slope += doubleAt(weights, k) * doubleAt(matrix, integerAt(names, k) * width + j);
    setDouble(slopes, j, slope);
  }
  room = most;
  for (let k = 0; k < held && width > 0; k++) {
    room -= doubleAt(weights, k) * (doubleAt(slopes, integerAt(names, k)) - doubleAt(pulls, integerAt(names, k)));
  }
}

/** Fills the block with `count` draws that are `steps` apart. The weights do not depend on the gross value. */
export function drawBlock(count: i32, steps: i32): void {
  for (let first = 0; first < count * held; first += held) {
    walk(steps);
    const gross = drawGross(held);
    for (let k = 0; k < held; k++) {
      setInteger(assets, first + k, integerAt(movable, integerAt(names, k)));
      setDouble(amounts, first + k, gross * doubleAt(weights, k));
    }
  }
}

/** Takes the held places in turn, `steps` times, each with its swaps and a pair move. */
export function walk(steps: i32): void {
  const swaps = held < size ? SWAPS_A_STEP : 0;
  for (let step = 0; step < steps; step++) {
    turn = turn + 1 < held ? turn + 1 : 0;
    for (let tried = 0; tried < swaps; tried++) swap(turn, held + below(inline.always(bits()), size - held));
    const random = inline.always(bits());
    const other = turn + 1 + below(random, held - 1);
    pairMove(turn, other < held ? other : other - held, (<f64>(<i64>(random >> 20)) + 0.5) / 17592186044416);
  }
}

/** Moves weight from place a to place b, by an amount that is `uniform` along their chord. */
function pairMove(a: i32, b: i32, uniform: f64): void {
  const i = integerAt(names, a);
  const j = integerAt(names, b);
  const from = doubleAt(weights, a);
  const to = doubleAt(weights, b);
  const cap = topCount > 0 ? capBesideLargest(from, to) : 1;
  let low = greater(doubleAt(floors, j) - to, from - lesser(doubleAt(caps, i), cap));
  let high = lesser(from - doubleAt(floors, i), lesser(doubleAt(caps, j), cap) - to);
  for (let r = 0; r < rowCount; r++) {
    const rise = riseOf(r, i, j);
    if (rise === 0) continue;
    const up = greater(doubleAt(roomAbove, r), 0) / rise;
    const down = -greater(doubleAt(roomBelow, r), 0) / rise;
    low = greater(low, lesser(up, down));
    high = lesser(high, greater(up, down));
  }
  if (width > 0) {
    // Twin assets have no curve; a tiny one leaves their chord to the bounds.
    const curve = greater(curveOf(i, j), 1e-20);
    const reach = 1 / curve;
    const slope = doubleAt(slopes, j) - doubleAt(slopes, i);
    const root = Math.sqrt(slope * slope + curve * greater(room, 0));
    low = greater(low, (-slope - root) * reach);
    high = lesser(high, (root - slope) * reach);
  }
  const amount = low + uniform * (high - low);
  setDouble(weights, a, from - amount);
  setDouble(weights, b, to + amount);
  if (topCount > 0) {
    resort(from, from - amount);
    resort(to, to + amount);
  }
  inline.always(transfer(i, j, amount));
}

/** Hands the weight at place a to the asset at place b, which is not held, if that fits. */
function swap(a: i32, b: i32): void {
  const i = integerAt(names, a);
  const j = integerAt(names, b);
  const amount = doubleAt(weights, a);
  if (width > 0 && formRise(i, j, amount) > room) return;
  if (amount > doubleAt(caps, j) || amount < doubleAt(floors, j)) return;
  for (let r = 0; r < rowCount; r++) {
    const rise = amount * riseOf(r, i, j);
    if (greater(rise - doubleAt(roomAbove, r), -rise - doubleAt(roomBelow, r)) > 1e-13) return;
  }
  setInteger(names, a, j);
  setInteger(names, b, i);
  inline.always(transfer(i, j, amount));
}

/** Brings the sums and the form up to date for `amount` gone from asset i to asset j. */
function transfer(i: i32, j: i32, amount: f64): void {
  for (let r = 0; r < rowCount; r++) {
    const rise = amount * riseOf(r, i, j);
    setDouble(roomAbove, r, doubleAt(roomAbove, r) - rise);
    setDouble(roomBelow, r, doubleAt(roomBelow, r) + rise);
  }
  if (width === 0) return;
  room -= formRise(i, j, amount);
  const step = f64x2.splat(amount);
  let from = placeOf(matrix, i * width);
  let to = placeOf(matrix, j * width);
  for (let at = slopes, end = placeOf(slopes, width); at < end; at += 32, from += 32, to += 32) {
    v128.store(at, plusProduct(v128.load(at), step, f64x2.sub(v128.load(to), v128.load(from))));
    v128.store(at, plusProduct(v128.load(at, 16), step, f64x2.sub(v128.load(to, 16), v128.load(from, 16))), 16);
  }
}

function riseOf(row: i32, i: i32, j: i32): f64 {
  return doubleAt(coefficients, j * rowCount + row) - doubleAt(coefficients, i * rowCount + row);
}

function curveOf(i: i32, j: i32): f64 {
  return doubleAt(matrix, i * width + i) + doubleAt(matrix, j * width + j) - 2 * doubleAt(matrix, i * width + j);
}

function formRise(i: i32, j: i32, amount: f64): f64 {
  return amount * (2 * (doubleAt(slopes, j) - doubleAt(slopes, i)) + amount * curveOf(i, j));
}

/**
 * The most that either of two weights may become while their sum stays: what the k − 1 largest of the others leave.
 * Where the k largest include both or neither, their sum does not change.
 */
function capBesideLargest(first: f64, second: f64): f64 {
  let cap: f64 = 1;
  for (let rule = 0; rule < topCount; rule++) {
    let left = doubleAt(topRules, 2 * rule + 1);
    let skipLarger = greater(first, second);
    let skipSmaller = lesser(first, second);
    for (let at = 0, wanted = <i32>doubleAt(topRules, 2 * rule) - 1; wanted > 0 && at < held; at++) {
      const weight = doubleAt(sorted, at);
      if (weight === skipLarger) skipLarger = -1;
      else if (weight === skipSmaller) skipSmaller = -1;
      else {
        left -= weight;
        wanted--;
      }
    }
    cap = lesser(cap, left);
  }
  return greater(cap, greater(first, second));
}

function resort(before: f64, after: f64): void {
  let at = 0;
  while (doubleAt(sorted, at) > before) at++;
  for (; at > 0 && doubleAt(sorted, at - 1) < after; at--) setDouble(sorted, at, doubleAt(sorted, at - 1));
  for (; at + 1 < held && doubleAt(sorted, at + 1) > after; at++) setDouble(sorted, at, doubleAt(sorted, at + 1));
  setDouble(sorted, at, after);
}

/** A whole number below `count`, from 20 bits. A move and its reverse pick the same places, so the bias does no harm. */
function below(random: u64, count: i32): i32 {
  return <i32>(((random & 0xfffff) * <u64>count) >> 20);
}
