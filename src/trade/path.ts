import { Bands } from "./bands.js";
import type { Book } from "./book.js";
import { BREACH_KEYS } from "./breaches.js";
import type { Ledger } from "./ledger.js";
import type { Rules } from "./rules.js";
import type { Session } from "./sessions.js";
import type { Trader } from "./traders.js";

/** What many paths add up to. */
export class Conduct {
  /** Days on which a path traded, or could have. */
  tradingDays = 0;
  /** Those that ended with some limit in breach. */
  breachDays = 0;
  /** The same, for each of `BREACH_KEYS`. */
  readonly breachDaysByKey = new Float64Array(BREACH_KEYS.length);
  /** The sum of each day's buys plus sells, as a share of gross value. */
  traded = 0;
  /** The part of `traded` that mended limits. */
  mending = 0;
  /** The assets that some path gave up on, and the day. */
  readonly ended = new Map<number, number>();
}

/** One trade in one asset. `gross` is the path's gross value after the whole day's trade. */
export interface Fill {
  readonly day: number;
  readonly asset: number;
  readonly units: number;
  readonly price: number;
  readonly gross: number;
}

/** Where a path writes its history. Each series has an entry for every session. */
export interface Journal {
  /** After costs. It is 0 or less on the day of ruin, and stays there. */
  readonly nav: Float64Array;
  /** The sum so far of each day's buys plus sells, as a share of the gross value before them. */
  readonly traded: Float64Array;
  readonly totals?: { readonly gross: Float64Array; readonly net: Float64Array };
  readonly fills?: Fill[];
}

export interface PathStart {
  readonly units: Float64Array;
  /** Left out, it is gross − net. */
  readonly cash?: number;
  readonly trader: Trader;
  /** The most buys plus sells in one trade, as a share of gross value. */
  readonly pace: number;
  readonly journal: Journal;
}

/** One trader's book through time. Paths take turns at one ledger, and `book` is this one's only during its turn. */
export class Path {
  readonly book: Book;
  readonly firstNav: number;
  readonly bands: Bands;
  readonly trader: Trader;
  readonly pace: number;
  /** What is left of the forced trades. */
  readonly owed: Float64Array | undefined;
  readonly journal: Journal;
  private saved: Float64Array | undefined;

  constructor({ units, cash, trader, pace, journal }: PathStart, first: Session, rules: Rules, ledger: Ledger) {
    ledger.open(units, cash);
    this.book = ledger.book;
    this.firstNav = this.book.nav;
    this.bands = new Bands(rules.money, this.book, first.typicalQuote);
    this.trader = trader;
    this.pace = pace;
    this.owed = rules.forcedTrade?.slice();
    this.journal = journal;
    this.saved = undefined;
  }

  suspend(): Path {
    this.saved ??= new Float64Array(this.book.state.length);
    this.saved.set(this.book.state);
    return this;
  }

  resume(): Path {
    if (this.saved) this.book.state.set(this.saved);
    return this;
  }
}
