// Many days of one path in a row, for as long as none of them needs anything but a sweep.
import { greater, lesser } from "../shared/order";
import { closeDay } from "./journal";
import { book, ticket } from "./ledger";
import { openDay, sessionOn } from "./sessions";
import { beginSweep, endSweep, mostNames } from "./sweep";

/** The path's terms, as `Sweep.coast` in src/trade/sweep.ts writes them. */
@unmanaged
class Terms {
  /** The day's turnover is at most this share of gross value, and at most `mostTraded` at the first NAV. */
  pace: f64;
  mostTraded: f64;
  firstNav: f64;
  /** A trader who has more than this share of it left over may want to reconsider. */
  mostUnused: f64;
  /** The band of the share of NAV that is invested, and the window under its ceiling. */
  low: f64;
  high: f64;
  window: f64;
  /** How far outside the band is rounding error, and the bits of a breach beyond that. */
  slack: f64;
  moneyBits: f64;
}

/** Takes the days from `first` up to `end`. Gives the first that it leaves to src/trade/step.ts, or else `end`. */
export function coast(first: i32, end: i32, terms: Terms): i32 {
  for (let day = first; day < end; day++) {
    const session = sessionOn(day);
    if (session.ended > 0) return day;
    const trades = openDay(day);
    if (trades && !sweep(terms, session.typicalQuote)) return day;
    closeDay(day, trades);
  }
  return end;
}

/** Fills the ticket. False, with the book as it was, where the trader would be asked again or a search is needed. */
function sweep(terms: Terms, typicalQuote: f64): bool {
  if (book.short > 0 || book.count > mostNames) return false;
  const budget = lesser(terms.pace * book.gross, (terms.mostTraded * book.nav) / terms.firstNav);
  const unused = beginSweep(typicalQuote, budget, ceilingOf(terms), terms.window, 0);
  if (unused > terms.mostUnused * budget) return false;
  const invested = endSweep();
  if (greater(invested - terms.high, terms.low - invested) > terms.slack) ticket.breaches |= <i32>terms.moneyBits;
  return !Number.isNaN(invested);
}

/** As `Bands.aim` in src/trade/bands.ts. The usual band is no wider than its window, and needs no division. */
function ceilingOf(terms: Terms): f64 {
  const lowest = terms.low + terms.window;
  if (lowest >= terms.high) return terms.high;
  return lesser(greater((book.long + book.idleLong) / book.nav, lowest), terms.high);
}
