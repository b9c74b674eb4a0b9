// A cap on one quadratic form of the weights.
import { doubleAt, integerAt, placeOf, plusProduct, setDouble } from "../shared/memory";
import { held, movable, names, size, weights } from "./names";

export let width = 0;
/** How far the form may rise. */
export let room: f64 = 0;
let matrix: usize = 0;
let slopes: usize = 0;
let pulls: usize = 0;
let most: f64 = 0;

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

export function placeForm(): void {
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

/** Moving x from asset i to asset j raises the form by x · (2 · slope + x · curve). */
export function slopeOf(i: i32, j: i32): f64 {
  return doubleAt(slopes, j) - doubleAt(slopes, i);
}

export function curveOf(i: i32, j: i32): f64 {
  return doubleAt(matrix, i * width + i) + doubleAt(matrix, j * width + j) - 2 * doubleAt(matrix, i * width + j);
}

export function formRise(i: i32, j: i32, amount: f64): f64 {
  return amount * (2 * slopeOf(i, j) + amount * curveOf(i, j));
}

export function moveInForm(i: i32, j: i32, amount: f64): void {
  room -= formRise(i, j, amount);
  const step = f64x2.splat(amount);
  let from = placeOf(matrix, i * width);
  let to = placeOf(matrix, j * width);
  for (let at = slopes, end = placeOf(slopes, width); at < end; at += 32, from += 32, to += 32) {
    v128.store(at, plusProduct(v128.load(at), step, f64x2.sub(v128.load(to), v128.load(from))));
    v128.store(at, plusProduct(v128.load(at, 16), step, f64x2.sub(v128.load(to, 16), v128.load(from, 16))), 16);
  }
}
