// Pair moves and swaps for long-only weights that sum to 1, under floors and caps, bounds on linear sums, caps on the
// sums of the largest weights, and a cap on one quadratic form. Each of these gives a pair move its chord exactly.
import { curveOf, formRise, moveInForm, placeForm, room, slopeOf, width } from "./chain/form";
import { capBesideLargest, placeLargest, resort, topCount } from "./chain/largest";
import { caps, floors, held, movable, names, placeNames, size, weights } from "./chain/names";
import { moveInSums, placeSums, riseOf, roomAbove, roomBelow, rowCount, rowsOf, sumsAllow } from "./chain/sums";
import { amounts, assets, drawGross } from "./shared/block";
import { doubleAt, integerAt, setDouble, setInteger } from "./shared/memory";
import { greater, lesser } from "./shared/order";
import { bits } from "./shared/random";

export { attachForm, copyForm } from "./chain/form";
export { attachLargest } from "./chain/largest";
export { attachAssets } from "./chain/names";
export { attachSums } from "./chain/sums";
export { attachBlock, roundBlock } from "./shared/block";
export { seed } from "./shared/random";

/** Which names are held mixes slowest, and a swap that fails costs little. */
const SWAPS_A_STEP: i32 = 2;

let turn = 0;

/** Starts from the money in each of the market's assets, in at least `leastNames` names, and gives their number. */
export function place(values: usize, leastNames: i32): i32 {
  placeNames(values, leastNames);
  placeLargest();
  placeSums();
  placeForm();
  turn = 0;
  return held;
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
  for (let rows = rowCount > 0 ? rowsOf(i, j) : 0; rows !== 0; rows &= rows - 1) {
    const row = <i32>ctz(rows);
    const rise = riseOf(row, i, j);
    if (rise === 0) continue;
    const up = greater(roomAbove(row), 0) / rise;
    const down = -greater(roomBelow(row), 0) / rise;
    low = greater(low, lesser(up, down));
    high = lesser(high, greater(up, down));
  }
  if (width > 0) {
    // Twin assets have no curve; a tiny one leaves their chord to the bounds.
    const curve = greater(curveOf(i, j), 1e-20);
    const reach = 1 / curve;
    const slope = slopeOf(i, j);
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
  if (rowCount > 0 && !inline.always(sumsAllow(i, j, amount))) return;
  setInteger(names, a, j);
  setInteger(names, b, i);
  inline.always(transfer(i, j, amount));
}

/** Brings the sums and the form up to date for `amount` gone from asset i to asset j. */
function transfer(i: i32, j: i32, amount: f64): void {
  if (rowCount > 0) inline.always(moveInSums(i, j, amount));
  if (width > 0) inline.always(moveInForm(i, j, amount));
}

/** A whole number below `count`, from 20 bits. A move and its reverse pick the same places, so the bias does no harm. */
function below(random: u64, count: i32): i32 {
  return <i32>(((random & 0xfffff) * <u64>count) >> 20);
}
