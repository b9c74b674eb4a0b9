import { type Bands, TOTALS } from "../bands.js";
import type { Book } from "../book.js";
import { REFUSED } from "../breaches.js";

/** 1 is the long side of a book and −1 the short. Buying grows the first; selling grows the second. */
export type Side = 1 | -1;
export const SIDES: readonly Side[] = [1, -1];

/** Rounding error, as a share of NAV. */
const HAIR = 1e-13;

/** The money on each side of a book as the day's trade is built, and the ceilings that the trade aims for. */
export class Totals {
  long = 0;
  short = 0;
  /** After the costs so far. */
  nav = 0;
  /** Shares of `nav`. */
  private longCeiling = 0;
  private shortCeiling = 0;
  private book!: Book;
  private bands!: Bands;

  get gross(): number {
    return this.long + this.short;
  }

  /** The gross value once both sides are at their ceilings. */
  get aimedGross(): number {
    return (this.longCeiling + this.shortCeiling) * this.nav;
  }

  open(book: Book, bands: Bands): void {
    this.book = book;
    this.bands = bands;
    this.long = book.long;
    this.short = book.short;
    this.nav = book.nav;
    bands.aim((book.long + book.idleLong) / book.nav, (book.short + book.idleShort) / book.nav);
    this.longCeiling = bands.longCeiling;
    this.shortCeiling = bands.shortCeiling;
  }

  ceiling(side: Side): number {
    return side > 0 ? this.longCeiling : this.shortCeiling;
  }

  /** The money that a side can still take; negative where it is over its ceiling. */
  spare(side: Side): number {
    return this.ceiling(side) * this.nav - (side > 0 ? this.long : this.short);
  }

  window(side: Side): number {
    return (side > 0 ? this.bands.longWindow : this.bands.shortWindow) * this.nav;
  }

  /** `spare`, or 0 where the side is within its window. */
  imbalance(side: Side): number {
    const spare = this.spare(side);
    return spare < -HAIR * this.nav || spare > this.window(side) ? spare : 0;
  }

  /**
   * Brings the ceilings close enough to be reached by trading `money`. Both sides go the same share of their way, and
   * since the limits are convex, none of them is further away anywhere on that line.
   */
  reachWith(money: number): void {
    if (Math.abs(this.imbalance(1)) + Math.abs(this.imbalance(-1)) <= money) return;
    const long = this.spare(1);
    const short = this.spare(-1);
    const given = (1 - money / (Math.abs(long) + Math.abs(short))) / this.nav;
    this.longCeiling -= given * long;
    this.shortCeiling -= given * short;
  }

  /** Notes that a position worth `before` is now worth `after`, at a `cost`. */
  move(before: number, after: number, cost: number): void {
    this.long += Math.max(after, 0) - Math.max(before, 0);
    this.short += Math.max(-after, 0) - Math.max(-before, 0);
    this.nav -= cost;
  }

  /** The keys in breach after the trade, as bits; `REFUSED` if it has borrowed, or strayed by over `rounding` money. */
  audit(rounding: number): number {
    const { book, bands, nav } = this;
    const long = this.long / nav;
    const short = this.short / nav;
    if (!(nav > 0) || long - short > Math.max(bands.mostNet, book.net / book.nav) + HAIR) return REFUSED;
    const bits = bands.breaches(long, short);
    if (bits === 0) return 0;
    for (const total of TOTALS) {
      const before = bands.excess(total, book.long / book.nav, book.short / book.nav);
      if (bands.excess(total, long, short) > before + rounding / nav) return REFUSED;
    }
    return bits;
  }

  /** Carries over to the next trade what rounding and delistings have left out of each side. */
  close(): void {
    const { book, bands, nav } = this;
    book.setIdle(
      Math.max(0, Math.min(bands.longCeiling * nav - this.long, book.idleLong + this.window(1))),
      Math.max(0, Math.min(bands.shortCeiling * nav - this.short, book.idleShort + this.window(-1))),
    );
  }
}
