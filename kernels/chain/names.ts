// The assets that may be held, numbered by their order, and the weights of those that are.
import { doubleAt, integerAt, setDouble, setInteger } from "../shared/memory";

export let size = 0;
export let held = 0;
export let movable: usize = 0;
export let floors: usize = 0;
export let caps: usize = 0;
export let names: usize = 0;
export let weights: usize = 0;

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

/** Takes the weights from the money in each of the market's assets, and adds names at zero up to `leastNames`. */
export function placeNames(values: usize, leastNames: i32): void {
  let gross: f64 = 0;
  for (let i = 0; i < size; i++) gross += doubleAt(values, integerAt(movable, i));
  memory.fill(weights, 0, (<usize>size) << 3);
  held = 0;
  for (let i = 0, spare = size; i < size; i++) {
    const value = doubleAt(values, integerAt(movable, i));
    if (value > 0) setDouble(weights, held, value / gross);
    setInteger(names, value > 0 ? held++ : --spare, i);
  }
  held = max(held, leastNames);
}
