import type { Range } from "../mandate/constraints.js";
import type { Mandate } from "../mandate/mandate.js";
import { middleOf } from "../mandate/totals.js";
import { sum } from "../math/numbers.js";
import { cappedSimplex } from "./capped-simplex.js";

/** How a book's gross value is split between its sides. */
export interface Split {
  /** Long over gross. */
  readonly longShare: number;
  /** The gross values that meet the money limits at that share. */
  readonly gross: Range;
}

/** Past this many names, the volumes of a long-short book fall out of the range of a double. */
const MOST_NAMES = 150;
/** Volume grows as a side's value to the power of its names; over a narrow band it changes by less than this. */
const NARROW = 0.05;

/** The split of a long-only book, or of a long-short one whose bands are so narrow that their middle stands for them. */
export function splitOf({ money }: Mandate, names: number): Split | undefined {
  const { gross, net, long, short } = money;
  if (short.high === 0) return { longShare: 1, gross };
  if (names > MOST_NAMES || [long, short].some(({ low, high }) => !(names * (high - low) < NARROW * low)))
    return undefined;
  const longShare = middleOf(long) / (middleOf(long) + middleOf(short));
  let { low, high } = gross;
  for (const [band, share] of [
    [long, longShare],
    [short, 1 - longShare],
    [net, 2 * longShare - 1],
  ] as const) {
    if (Math.abs(share) < 1e-12) continue;
    low = Math.max(low, Math.min(band.low / share, band.high / share));
    high = Math.min(high, Math.max(band.low / share, band.high / share));
  }
  return low <= high ? { longShare, gross: { low, high } } : undefined;
}

/** A choice of a number of shorts is the odds of it or a smaller one, then its long and its short `Side`. */
export const CHOICE_FIELDS = 15;

/**
 * How to draw `size` signed weights between `floor` and `cap`: a choice for each number of shorts that leaves room, with
 * odds by volume. Empty where there is no room.
 */
export function sideChoices(size: number, longShare: number, floor: number, cap: number): Float64Array {
  const fits = (count: number, share: number): boolean =>
    count === 1 ? floor <= share && share <= cap : count * cap > share + 1e-9 && count * floor < share - 1e-9;
  const logVolume = (count: number, share: number): number =>
    Math.log(sumDensity(count, (share - count * floor) / (cap - floor)));
  const choice = (shorts: number, odds: number): number[] => [
    odds,
    ...cappedSimplex(size - shorts, longShare, floor, cap),
    ...cappedSimplex(shorts, longShare - 1, floor, cap),
  ];
  if (longShare === 1) return Float64Array.from(fits(size, 1) ? choice(0, 1) : []);

  const options: { shorts: number; logOdds: number }[] = [];
  for (let shorts = 1, logWays = Math.log(size); shorts < size; logWays += Math.log((size - shorts) / ++shorts)) {
    if (!fits(size - shorts, longShare) || !fits(shorts, 1 - longShare)) continue;
    options.push({ shorts, logOdds: logWays + logVolume(size - shorts, longShare) + logVolume(shorts, 1 - longShare) });
  }
  const top = Math.max(...options.map(({ logOdds }) => logOdds));
  if (!Number.isFinite(top)) return new Float64Array(0);
  const total = sum(options.map(({ logOdds }) => Math.exp(logOdds - top)));
  let sofar = 0;
  const choices = options.flatMap(({ shorts, logOdds }) => {
    sofar += Math.exp(logOdds - top);
    return choice(shorts, sofar / total);
  });
  return Float64Array.from(choices);
}

/** The density at `x` of a sum of `count` uniforms on (0, 1), by the Cox–de Boor recursion, which never subtracts. */
function sumDensity(count: number, x: number): number {
  if (count === 1) return 1;
  const whole = Math.floor(x);
  // After step m, entry j is the density of a sum of m at x − j.
  const densities = new Float64Array(whole + 2);
  densities[whole] = 1;
  for (let m = 2; m <= count; m++) {
    for (let j = 0; j <= whole; j++) {
      densities[j] = ((x - j) * densities[j] + Math.max(m - x + j, 0) * densities[j + 1]) / (m - 1);
    }
  }
  return densities[0];
}
