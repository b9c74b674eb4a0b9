import { sum } from "../../math/numbers.js";
import { quantileOfSorted } from "../../math/quantile.js";
import type { Extent } from "./axes.js";

const BINS = 120;
const END_BINS = 2;
/** The interquartile range of a normal law, in standard deviations. */
const NORMAL_IQR = 1.34;

export type Point = [x: number, y: number];

/** All but the outer half percent at each end, which would leave little room for the rest. */
export function bulkOf(sorted: Float64Array): Extent {
  const tail = sorted.length > 100 ? 0.005 : 0;
  return [quantileOfSorted(sorted, tail), quantileOfSorted(sorted, 1 - tail)];
}

/**
 * The density of `count` outcomes within `[low, high]`, from them or from evenly spaced quantiles of them. Mass is
 * spread evenly between neighbouring values, binned, and smoothed by a Gaussian kernel of Silverman's width,
 * 0.9 · spread · count^(−1/5). The curve stops where the outcomes do, so that a cap shows as an edge.
 */
export function densityCurve(sorted: Float64Array, count: number, [low, high]: Extent): Point[] {
  const step = (high - low) / BINS;
  const masses = binMasses(sorted, low, step);
  const spread = (quantileOfSorted(sorted, 0.75) - quantileOfSorted(sorted, 0.25)) / NORMAL_IQR || (high - low) / 8;
  const widthInBins = Math.max(1.5, (0.9 * spread * count ** -0.2) / step);
  const kernel = Array.from({ length: 2 * BINS }, (_, distance) => Math.exp(-0.5 * (distance / widthInBins) ** 2));
  const lowFold = foldAt(masses, kernel);
  const highFold = foldAt(masses.toReversed(), kernel);
  const heights = masses.map((_, i) => {
    let height = 0;
    for (let j = 0; j < BINS; j++) {
      const folded = lowFold * kernel[i + j + 1] + highFold * kernel[2 * BINS - 1 - i - j];
      height += masses[j] * Math.max(0, kernel[Math.abs(i - j)] + folded);
    }
    return height;
  });
  const scale = sum(masses) / (step * sum(heights));
  return heights.map((height, i) => [low + (i * (high - low)) / (BINS - 1), scale * height]);
}

/**
 * How much of what the kernel carries past the first bin is folded back: from 1 at a wall, where outcomes crowd to the
 * very end, to −1 where they peter out, so that the curve ends at the height that the outermost bins have.
 */
function foldAt(masses: readonly number[], kernel: readonly number[]): number {
  const outermost = sum(masses.slice(0, END_BINS)) / END_BINS;
  const smoothed = sum(masses.map((mass, j) => mass * kernel[j])) / sum(kernel);
  return outermost >= smoothed ? 1 : (2 * outermost) / smoothed - 1;
}

function binMasses(sorted: Float64Array, low: number, step: number): number[] {
  const last = sorted.length - 1;
  let above = 0;
  const sharesBelow = Array.from({ length: BINS + 1 }, (_, i) => {
    // The outer edges stand a hair outside, so that ties at an end (ruined paths, say) fall in its bin.
    const edge = low + step * (i + (i === 0 ? -1e-6 : 1e-6));
    while (above <= last && sorted[above] < edge) above++;
    if (above === 0 || above > last) return above === 0 ? 0 : 1;
    return (above - (sorted[above] - edge) / (sorted[above] - sorted[above - 1])) / last;
  });
  return sharesBelow.slice(1).map((share, i) => share - sharesBelow[i]);
}
