// What is written down at each close: one path's history through a stage, and what all paths add up to.
import { doubleAt, setDouble } from "../shared/memory";
import { lesser } from "../shared/order";
import { book, settle, ticket } from "./ledger";

/** The figures that src/trade/ledger.ts reads, in its order. A double for each bit of a breach follows them. */
@unmanaged
class Conduct {
  tradingDays: f64;
  breachDays: f64;
  traded: f64;
  mending: f64;
}

let conduct = changetype<Conduct>(0);
/** Doubles by day. */
let navs: usize = 0;
let tradedSoFar: usize = 0;

export function placeJournal(conductAt: usize, navsAt: usize, tradedAt: usize): void {
  conduct = changetype<Conduct>(conductAt);
  navs = navsAt;
  tradedSoFar = tradedAt;
}

/** Settles the ticket if the path `trades`, and writes the day down. */
export function closeDay(day: i32, trades: bool): void {
  if (trades) {
    const perGross = 1 / book.gross;
    const mending = ticket.mending * perGross;
    noteBreaches(ticket.breaches);
    const traded = settle() * perGross;
    book.traded += traded;
    conduct.tradingDays += 1;
    conduct.traded += traded;
    conduct.mending += lesser(mending, traded);
  }
  setDouble(navs, day, book.nav);
  setDouble(tradedSoFar, day, book.traded);
}

function noteBreaches(bits: i32): void {
  const daysByBit = changetype<usize>(conduct) + offsetof<Conduct>();
  conduct.breachDays += <f64>(bits !== 0);
  for (let rest = bits; rest !== 0; rest &= rest - 1)
    setDouble(daysByBit, ctz(rest), doubleAt(daysByBit, ctz(rest)) + 1);
}
