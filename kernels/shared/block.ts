// Where a sampler leaves a block of portfolios, side by side: their assets, the money in each, and its whole units.
import { doubleAt, integerAt, setDouble } from "./memory";
import { uniformPair } from "./random";

export let assets: usize = 0;
export let amounts: usize = 0;
let units: usize = 0;
let prices: usize = 0;
let leastGross: f64 = 0;
let mostGross: f64 = 0;

/** `pricesAt` goes by asset, and the gross value lies between `low` and `high`. */
export function attachBlock(
  assetsAt: usize,
  amountsAt: usize,
  unitsAt: usize,
  pricesAt: usize,
  low: f64,
  high: f64,
): void {
  assets = assetsAt;
  amounts = amountsAt;
  units = unitsAt;
  prices = pricesAt;
  leastGross = low;
  mostGross = high;
}

/** Volume in `size` dimensions grows as gross^size, so that power of the gross value is uniform over its band. */
export function drawGross(size: i32): f64 {
  const least = leastGross / mostGross;
  const shortfall = <f64>size * (1 - least);
  if (shortfall > 0.1) {
    const floor = least ** size;
    return mostGross * (floor + (1 - floor) * f64x2.extract_lane(uniformPair(), 0)) ** (1 / <f64>size);
  }
  let share: f64;
  let odds: f64;
  do {
    const pair = uniformPair();
    share = least + (1 - least) * f64x2.extract_lane(pair, 0);
    odds = f64x2.extract_lane(pair, 1);
  } while (odds >= 1 - shortfall && odds >= share ** (size - 1));
  return share * mostGross;
}

/**
 * Rounds `count` portfolios of `size` names to their nearest units. Where that takes the gross value out of its band,
 * some names go to the unit on their other side, those that were nearly half way first. One that would vanish gets `least`
 * units on its side.
 */
export function roundBlock(count: i32, size: i32, least: f64): void {
  for (let first = 0; first < count * size; first += size) {
    let gross: f64 = 0;
    for (let at = first; at < first + size; at++) {
      const price = doubleAt(prices, integerAt(assets, at));
      let whole = nearest(doubleAt(amounts, at) / price);
      if (whole === 0) whole = copysign(least, whole);
      setDouble(units, at, whole);
      gross += abs(whole) * price;
    }
    for (let error = 0.375; error >= 0 && (gross < leastGross || gross > mostGross); error -= 0.125) {
      gross = turnRounding(first, size, gross, error);
    }
  }
}

/** Turns the names that rounding moved by over `error` of a unit the wrong way, until the gross value is in its band. */
function turnRounding(first: i32, size: i32, gross: f64, error: f64): f64 {
  const step: f64 = gross < leastGross ? 1 : -1;
  for (let at = first; at < first + size && (gross < leastGross || gross > mostGross); at++) {
    const price = doubleAt(prices, integerAt(assets, at));
    const whole = doubleAt(units, at);
    const next = gross + step * price;
    const wentWrongWay = step * (abs(doubleAt(amounts, at)) - abs(whole) * price) > error * price;
    const overshoots = step > 0 ? next > mostGross : next < leastGross;
    if (!wentWrongWay || overshoots || abs(whole) + step === 0) continue;
    setDouble(units, at, copysign(abs(whole) + step, whole));
    gross = next;
  }
  return gross;
}
