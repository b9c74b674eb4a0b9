import type { Range } from "../mandate/constraints.js";
import type { Mandate } from "../mandate/mandate.js";
import { clamp } from "../math/numbers.js";
import { excessOf } from "../optimize/breaches.js";
import type { Book } from "./book.js";
import { breachBit } from "./breaches.js";

/** The most of its gross value that a path leaves uninvested through rounding, where the mandate would allow more. */
const IDLE_SHARE = 1e-4;
const PROJECTION_ROUNDS = 8;
/** As a share of NAV. */
export const ROUNDING_ERROR = 1e-12;

export const TOTALS = ["gross", "net", "long", "short"] as const;
export type Total = (typeof TOTALS)[number];

/** The four totals' limits in money, at the start of a path, and the key that each one's breach is put down to. */
export interface MoneyLimits {
  readonly ranges: Mandate["money"];
  /** In the order of `TOTALS`; 0 for a total that is only implied by the others. */
  readonly bits: readonly number[];
}

/**
 * One path's money limits as shares of its NAV, which is how they grow and shrink with it. Purchases are paid for out
 * of sales and cash, so net value is also capped at NAV, or at its first share where the path starts with a loan.
 *
 * Whole units cannot hit a total exactly. Each side therefore aims for a window just under a ceiling, placed so that
 * any two totals within the windows meet every limit.
 */
export class Bands {
  readonly gross: Range;
  readonly net: Range;
  readonly long: Range;
  readonly short: Range;
  /** The most net value that the path can pay for. */
  readonly mostNet: number;
  readonly longWindow: number;
  readonly shortWindow: number;
  /** Set by `aim`. */
  longCeiling = 0;
  shortCeiling = 0;
  /** Whether the path has no short side and may have none, so that all its limits come to one band, `long`. */
  readonly oneSided: boolean;
  /** The bits of a breach of that one band. */
  readonly oneSidedBits: number;
  private readonly bits: readonly number[];

  /** `unit` is about the price of one unit. */
  constructor({ ranges, bits }: MoneyLimits, book: Book, unit: number) {
    const share = ({ low, high }: Range): Range => ({ low: low / book.nav, high: high / book.nav });
    const idle = (IDLE_SHARE * book.gross) / book.nav;
    this.bits = bits;
    this.oneSidedBits = bits[0] | bits[1] | bits[2];
    this.oneSided = ranges.short.high === 0 && book.short === 0;
    this.mostNet = Math.max(1, book.net / book.nav);
    const net = share(ranges.net);
    // A band that the path cannot pay for at all is brought down to where it can, so that it stays invested.
    this.net = capped(net, this.mostNet, net.low > this.mostNet ? idle : Math.min(idle, (2 * unit) / book.nav));
    this.gross = this.oneSided ? this.net : share(ranges.gross);
    this.long = this.oneSided ? this.net : share(ranges.long);
    this.short = share(ranges.short);
    const shared = Math.min(widthOf(this.gross), widthOf(this.net)) / (this.oneSided ? 1 : 2);
    this.longWindow = Math.max(0, Math.min(idle, shared, widthOf(this.long)));
    this.shortWindow = Math.max(0, Math.min(idle, shared, widthOf(this.short)));
  }

  /** Sets the ceilings: the shares nearest to `long` and `short` that leave room for the windows under them. */
  aim(long: number, short: number): void {
    const { longWindow, shortWindow } = this;
    if (this.oneSided) {
      this.longCeiling = clamp(long, this.long.low + longWindow, this.long.high);
      return;
    }
    let longShare = long;
    let shortShare = short;
    // Alternating projections: gross and net are one rectangle, and long and short are another, turned by 45°.
    for (let round = 0; round < PROJECTION_ROUNDS; round++) {
      const gross = clamp(longShare + shortShare, this.gross.low + longWindow + shortWindow, this.gross.high);
      const net = clamp(longShare - shortShare, this.net.low + longWindow, this.net.high - shortWindow);
      longShare = clamp((gross + net) / 2, floorOf(this.long, longWindow), this.long.high);
      shortShare = clamp((gross - net) / 2, floorOf(this.short, shortWindow), this.short.high);
      if (Math.abs(longShare + shortShare - gross) + Math.abs(longShare - shortShare - net) < ROUNDING_ERROR) break;
    }
    this.longCeiling = longShare;
    this.shortCeiling = shortShare;
  }

  /** How far one total lies outside its limit, for the shares `long` and `short`. */
  excess(total: Total, long: number, short: number): number {
    const { low, high } = this[total];
    if (total === "gross") return excessOf(long + short, low, high);
    if (total === "net") return excessOf(long - short, low, high);
    return excessOf(total === "long" ? long : short, low, high);
  }

  /** The keys in breach at these shares, as bits. */
  breaches(long: number, short: number): number {
    const { bits } = this;
    if (this.oneSided) {
      return excessOf(long, this.long.low, this.long.high) > ROUNDING_ERROR ? this.oneSidedBits : 0;
    }
    let found = 0;
    for (let k = 0; k < TOTALS.length; k++) if (this.excess(TOTALS[k], long, short) > ROUNDING_ERROR) found |= bits[k];
    return found;
  }
}

export function moneyLimitsOf({ money, limits }: Mandate): MoneyLimits {
  const stated = (total: Total): boolean => limits.some(({ key }) => key === `${total}Value`);
  const bits = TOTALS.map((total) => (stated(total) ? breachBit(`${total}Value`) : 0));
  // Without a stated gross value, `netValue: 0` is a share of the portfolio's own.
  const neutral = limits.find(({ key, unit }) => key === "netValue" && unit === "fraction");
  const net = neutral ? { low: neutral.low * money.gross.low, high: neutral.high * money.gross.low } : money.net;
  return { ranges: { ...money, net }, bits };
}

/** Lowers the top of a band to `most`, and its bottom with it where less than `width` would be left. */
function capped(band: Range, most: number, width: number): Range {
  if (band.high <= most) return band;
  return { low: Math.min(band.low, most - Math.min(width, widthOf(band))), high: most };
}

/** A side that may be empty needs no window under its ceiling. */
function floorOf({ low }: Range, window: number): number {
  return low > 0 ? low + window : 0;
}

function widthOf({ low, high }: Range): number {
  return high - low;
}
