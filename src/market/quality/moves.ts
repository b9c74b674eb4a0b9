import type { Market } from "../market.js";
import { during, type Finding, median, type Series } from "./finding.js";

/** The least ratio of one price to the next, either way up, that is looked into; and the least that is a `jump`. */
const LEAST = { odd: 1.2, jump: 1.4 };
/** A move is odd from this many of the asset's daily standard deviations, or from fewer if it halves or doubles the price. */
const ODD_DEVIATIONS = { any: 8, twofold: 5 };
/** The days on each side of a move that tell how much the asset usually moves. */
const NEIGHBOURS = 20;
const STALE_DAYS = 5;
/** The market's move is the median of at least this many assets' ratios, and is believed only between these two. */
const MARKET = { fewestAssets: 5, low: 0.75, high: 1.3 };
const TICK = 0.01;

// Moves and deviations are log returns.
/** A little under log 2. */
const TWOFOLD = 0.6;
/** A spike leaves less than this share of its move after the next day. */
const SPIKE_REMAINDER = 0.4;
/** The day after a split is calm: it moves by less than this, or than this many deviations. */
const CALM = { move: 0.08, deviations: 4 };
/** How far a move may miss a split's ratio: `deviations`, kept from `least` to `most`; but `uneven` for 3 for 2 and 4 for 3. */
const SPLIT_TOLERANCE = { deviations: 3, least: 0.03, most: 0.06, uneven: 0.015 };
/** A daily deviation is at least `least`, and is `assumed` where there are too few moves to tell. */
const DEVIATION = { least: 0.004, assumed: 0.01, fewestMoves: 3 };
/** A normal variable's standard deviation over the median of its size: 1 / Φ⁻¹(3/4). */
const MEDIAN_TO_DEVIATION = 1.4826;

/** New shares for old ones. Those for one share also come the other way up, as reverse splits. */
const SPLITS: readonly (readonly [number, number])[] = [
  ...[2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 1000].flatMap((n) => [
    [n, 1] as const,
    [1, n] as const,
  ]),
  [3, 2],
  [4, 3],
];

/** The median log return of all assets between two days, or 0 in a market too small to have one. */
export class MarketMoves {
  private readonly known = new Map<number, number>();

  constructor(private readonly market: Market) {}

  between(from: number, to: number): number {
    const { dates, assets, prices } = this.market;
    const key = from * dates.length + to;
    let move = this.known.get(key);
    if (move === undefined) {
      const ratios = assets.map(
        (_, asset) => prices[to * assets.length + asset] / prices[from * assets.length + asset],
      );
      const priced = ratios.filter((ratio) => ratio > 0);
      const middle = priced.length < MARKET.fewestAssets ? 1 : median(priced);
      // If all prices halve at once, it is the file that is wrong.
      move = middle > MARKET.low && middle < MARKET.high ? Math.log(middle) : 0;
      this.known.set(key, move);
    }
    return move;
  }
}

/** Moves far beyond the asset's usual ones, after the market's: spikes, what look like splits, and other jumps. */
export function findOddMoves(series: Series, market: MarketMoves): Finding[] {
  const { asset, dates, days, prices } = series;
  const ownMove = (i: number): number => Math.log(prices[i] / prices[i - 1]) - market.between(days[i - 1], days[i]);
  const findings: Finding[] = [];
  for (let i = nextLargeMove(prices, 1); i < prices.length; i = nextLargeMove(prices, i + 1)) {
    const ratio = prices[i] / prices[i - 1];
    // From 0.02 to 0.03 is one tick.
    if (Math.abs(Math.abs(prices[i] - prices[i - 1]) - TICK) < 1e-12) continue;
    const move = ownMove(i);
    const deviation = usualMove(prices, i) * Math.sqrt(days[i] - days[i - 1]);
    const oddFrom = Math.abs(move) > TWOFOLD ? ODD_DEVIATIONS.twofold : ODD_DEVIATIONS.any;
    if (Math.abs(move) < oddFrom * deviation) continue;
    const next = i + 1 < prices.length ? ownMove(i + 1) : 0;
    const place = { asset, ...during(dates, days[i], days[i]) };
    const change = `${prices[i - 1]} to ${prices[i]}`;
    if (Math.abs(move + next) < SPIKE_REMAINDER * Math.max(Math.abs(move), Math.abs(next))) {
      findings.push({ code: "spike", ...place, what: `${change} and back to ${prices[i + 1]}` });
      i++;
      continue;
    }
    // A split leaves the price as calm as before, and a crash seldom does.
    const isCalm = Math.abs(next) < Math.max(CALM.move, CALM.deviations * deviation);
    const split = isCalm ? nearestSplit(move, deviation) : undefined;
    if (split !== undefined) {
      findings.push({ code: "split", ...place, what: `${change}, like an unadjusted ${split.join("-for-")} split` });
    } else if (Math.max(ratio, 1 / ratio) >= LEAST.jump) {
      findings.push({
        code: "jump",
        ...place,
        what: `${change} (${ratio > 1 ? "+" : ""}${Math.round(100 * (ratio - 1))}%)`,
      });
    }
  }
  return findings;
}

export function findStaleRuns({ asset, dates, days, prices }: Series): Finding[] {
  const findings: Finding[] = [];
  for (let start = nextStandstill(prices, 0); start < prices.length; ) {
    let end = start;
    while (end < prices.length && prices[end] === prices[start]) end++;
    const what = `${prices[start]} on ${end - start} days running`;
    findings.push({ code: "stale", asset, ...during(dates, days[start], days[end - 1]), what });
    start = nextStandstill(prices, end);
  }
  return findings;
}

/** Where the first long run of one price starts, from the `from`-th on, or else the number of prices. */
function nextStandstill(prices: Float64Array, from: number): number {
  let start = from;
  for (let i = from + 1; i < prices.length; i++) {
    if (prices[i] !== prices[start]) start = i;
    else if (i - start + 1 === STALE_DAYS) return start;
  }
  return prices.length;
}

/** The first price from the `from`-th on that is far from the one before it, or else the number of prices. */
function nextLargeMove(prices: Float64Array, from: number): number {
  let i = from;
  while (i < prices.length && prices[i] < LEAST.odd * prices[i - 1] && prices[i - 1] < LEAST.odd * prices[i]) i++;
  return i;
}

/** The standard deviation of the daily log returns around the `i`-th price, from their median size. */
function usualMove(prices: Float64Array, i: number): number {
  const sizes: number[] = [];
  for (let j = Math.max(1, i - NEIGHBOURS); j <= Math.min(prices.length - 1, i + NEIGHBOURS); j++) {
    // Days without a move would make a penny stock's every tick look odd.
    if (j !== i && j !== i + 1 && prices[j] !== prices[j - 1]) {
      sizes.push(Math.abs(Math.log(prices[j] / prices[j - 1])));
    }
  }
  if (sizes.length < DEVIATION.fewestMoves) return DEVIATION.assumed;
  return Math.max(DEVIATION.least, MEDIAN_TO_DEVIATION * median(sizes));
}

function nearestSplit(move: number, deviation: number): readonly [number, number] | undefined {
  const miss = ([after, before]: readonly [number, number]): number => Math.abs(move + Math.log(after / before));
  const split = SPLITS.reduce((best, other) => (miss(other) < miss(best) ? other : best));
  const { deviations, least, most, uneven } = SPLIT_TOLERANCE;
  // Bad news takes a quarter or a third off a price often enough, so those ratios must be met closely.
  const tolerance = Math.min(...split) > 1 ? uneven : Math.min(most, Math.max(least, deviations * deviation));
  return miss(split) <= tolerance ? split : undefined;
}
