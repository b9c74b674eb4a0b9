// Bounds on at most 64 linear sums of the weights. A move looks only at the sums that one of its two assets is in.
import { doubleAt, integerAt, placeOf, setDouble } from "../shared/memory";
import { greater } from "../shared/order";
import { held, names, size, weights } from "./names";

export let rowCount = 0;
let coefficients: usize = 0;
let bounds: usize = 0;
/** For each sum, how far it may fall and how far it may rise. */
let rooms: usize = 0;
/** For each asset, a bit for each sum that it is in. */
let memberships: usize = 0;

/** There are `count` coefficients for each asset, and a low and a high bound for each sum. */
export function attachSums(
  count: i32,
  coefficientsAt: usize,
  boundsAt: usize,
  roomsAt: usize,
  membershipsAt: usize,
): void {
  rowCount = count;
  coefficients = coefficientsAt;
  bounds = boundsAt;
  rooms = roomsAt;
  memberships = membershipsAt;
  for (let i = 0; i < size; i++) {
    let rows: u64 = 0;
    for (let r = 0; r < count; r++) if (coefficientOf(r, i) !== 0) rows |= (<u64>1) << r;
    store<u64>(placeOf(memberships, i), rows);
  }
}

export function placeSums(): void {
  for (let r = 0; r < rowCount; r++) {
    let total: f64 = 0;
    for (let k = 0; k < held; k++) total += doubleAt(weights, k) * coefficientOf(r, integerAt(names, k));
    setDouble(rooms, 2 * r, total - doubleAt(bounds, 2 * r));
    setDouble(rooms, 2 * r + 1, doubleAt(bounds, 2 * r + 1) - total);
  }
}

/** A bit for each sum that a move between two assets may change. */
export function rowsOf(i: i32, j: i32): u64 {
  return load<u64>(placeOf(memberships, i)) | load<u64>(placeOf(memberships, j));
}

/** What a sum gains for each unit of weight that goes from asset i to asset j. */
export function riseOf(row: i32, i: i32, j: i32): f64 {
  return coefficientOf(row, j) - coefficientOf(row, i);
}

export function roomBelow(row: i32): f64 {
  return doubleAt(rooms, 2 * row);
}

export function roomAbove(row: i32): f64 {
  return doubleAt(rooms, 2 * row + 1);
}

export function sumsAllow(i: i32, j: i32, amount: f64): bool {
  for (let rows = rowsOf(i, j); rows !== 0; rows &= rows - 1) {
    const row = <i32>ctz(rows);
    const rise = amount * riseOf(row, i, j);
    if (greater(rise - roomAbove(row), -rise - roomBelow(row)) > 1e-13) return false;
  }
  return true;
}

export function moveInSums(i: i32, j: i32, amount: f64): void {
  for (let rows = rowsOf(i, j); rows !== 0; rows &= rows - 1) {
    const row = <i32>ctz(rows);
    const rise = amount * riseOf(row, i, j);
    setDouble(rooms, 2 * row, roomBelow(row) + rise);
    setDouble(rooms, 2 * row + 1, roomAbove(row) - rise);
  }
}

function coefficientOf(row: i32, asset: i32): f64 {
  return doubleAt(coefficients, asset * rowCount + row);
}
