// Caps on the sums of the largest weights.
import { doubleAt, setDouble } from "../shared/memory";
import { greater, lesser } from "../shared/order";
import { held, weights } from "./names";

export let topCount = 0;
let topRules: usize = 0;
let sorted: usize = 0;

/** `count` pairs of how many of the largest weights, and the most that they sum to; and the weights, largest first. */
export function attachLargest(count: i32, rulesAt: usize, sortedAt: usize): void {
  topCount = count;
  topRules = rulesAt;
  sorted = sortedAt;
}

export function placeLargest(): void {
  memory.fill(sorted, 0, (<usize>held) << 3);
  for (let k = 0; k < held && topCount > 0; k++) resort(0, doubleAt(weights, k));
}

/**
 * The most that either of two weights may become while their sum stays: what the k − 1 largest of the others leave.
 * Where the k largest include both or neither, their sum does not change.
 */
export function capBesideLargest(first: f64, second: f64): f64 {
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

/** Replaces one of the sorted weights. */
export function resort(before: f64, after: f64): void {
  let at = 0;
  while (doubleAt(sorted, at) > before) at++;
  for (; at > 0 && doubleAt(sorted, at - 1) < after; at--) setDouble(sorted, at, doubleAt(sorted, at - 1));
  for (; at + 1 < held && doubleAt(sorted, at + 1) > after; at++) setDouble(sorted, at, doubleAt(sorted, at + 1));
  setDouble(sorted, at, after);
}
