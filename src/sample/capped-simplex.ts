/**
 * How to draw, exactly and uniformly, the weights of one side of a book: `count` of them, each between a floor and a
 * cap, with a given total.
 *
 * Measured from whichever end their mean is nearer, the weights are origin + width·y, with y in the unit cube and Σy
 * fixed. Exponentials of any one rate, given their sum, are uniform, whether or not they are cut off at 1. So all but
 * `tail` of the y are drawn cut off, at the rate that makes the wanted sum the likeliest, and are kept with the odds that
 * `tail` plain exponentials would make up the rest. Those are then scaled to the rest, and must each come to at most 1.
 */

/** The numbers that the kernel needs, in its order. */
export type Side = [
  count: number,
  sum: number,
  rate: number,
  mass: number,
  tail: number,
  origin: number,
  width: number,
];

/** Needs count · floor < |total| < count · cap, or one name. A negative `total` gives negative weights. */
export function cappedSimplex(count: number, total: number, floor: number, cap: number): Side {
  if (count <= 1) return [count, 0, 0, 0, 0, total, 0];
  const sign = Math.sign(total);
  const fromCap = Math.abs(total) / count > (floor + cap) / 2;
  const origin = sign * (fromCap ? cap : floor);
  const width = sign * (fromCap ? floor - cap : cap - floor);
  const sum = (total - count * origin) / width;
  // Within a standard deviation of the cube's own mean, a plain cube costs less than the logarithms of a tilt.
  if (count / 2 - sum < Math.sqrt(count / 12) && sum > 1) return [count, sum, 0, 0, 1, origin, width];
  const rate = rateFor(Math.min(sum / count, 0.49));
  const mass = -Math.expm1(-rate);
  return [count, sum, rate, mass, bestTail(count, sum, rate, mass), origin, width];
}

/** The rate at which an exponential cut off at 1 has this mean, which is under ½; by bisection. */
function rateFor(mean: number): number {
  let [low, high] = [0, 1 / mean];
  for (let step = 0; step < 20; step++) {
    const rate = (low + high) / 2;
    if (1 / rate - 1 / Math.expm1(rate) > mean) low = rate;
    else high = rate;
  }
  return high;
}

/** The tail with which most draws are kept: a long one matches the sum more often, and passes the cap more often too. */
function bestTail(count: number, sum: number, rate: number, mass: number): number {
  // Each is the logarithm of the share kept, less that of the volume to be drawn from, which is the same for all.
  let best = { tail: 1, logKept: -Infinity };
  let logFactorial = 0;
  for (let tail = 1; tail < count; logFactorial += Math.log(tail++)) {
    const logMode = tail > 1 ? (tail - 1) * (Math.log((tail - 1) / rate) - 1) : 0;
    const logKept = (count - tail) * Math.log(rate / mass) - rate * sum + logFactorial - logMode;
    if (logKept > best.logKept) best = { tail, logKept };
  }
  return logFactorial - (count - 1) * Math.log(sum) >= best.logKept ? count : best.tail;
}
