// One path's book and the day's ticket. Every path's accounts are kept here, whoever chooses its trades.
import { doubleAt, integerAt, setDouble, setInteger } from "../shared/memory";

/** The fields of src/trade/book.ts, in its order. */
@unmanaged
export class Book {
  count: i32;
  /** The holding with the least score, as the sweep last found it; −1 once the holdings have changed. */
  worst: i32;
  cash: f64;
  long: f64;
  short: f64;
  nav: f64;
  idleLong: f64;
  idleShort: f64;
  gross: f64;
  /** The sum so far of each day's buys plus sells, as a share of gross value. */
  traded: f64;
}

/** The fields of src/trade/ticket.ts, in its order. */
@unmanaged
export class Ticket {
  count: i32;
  breaches: i32;
  cost: f64;
  mending: f64;
}

export let size: i32 = 0;
export let book = changetype<Book>(0);
/** Doubles by asset, and a list of the assets held. */
export let units: usize = 0;
export let held: usize = 0;
export let ticket = changetype<Ticket>(0);
/** Doubles by asset, a list of the assets touched, and an integer by asset that is 1 for those. */
export let trades: usize = 0;
export let touched: usize = 0;
let isTouched: usize = 0;
/** The day's prices, by asset. */
export let marks: usize = 0;
export let quotes: usize = 0;

export function placeLedger(
  assets: i32,
  bookAt: usize,
  unitsAt: usize,
  heldAt: usize,
  ticketAt: usize,
  tradesAt: usize,
  touchedAt: usize,
  isTouchedAt: usize,
): void {
  size = assets;
  book = changetype<Book>(bookAt);
  units = unitsAt;
  held = heldAt;
  ticket = changetype<Ticket>(ticketAt);
  trades = tradesAt;
  touched = touchedAt;
  isTouched = isTouchedAt;
}

export function meetPrices(marksAt: usize, quotesAt: usize): void {
  marks = marksAt;
  quotes = quotesAt;
}

/** Starts a book from its units alone. A `cash` of NaN stands for gross − net. */
export function openBook(marksAt: usize, cash: f64): void {
  let count = 0;
  for (let asset = 0; asset < size; asset++) if (doubleAt(units, asset) !== 0) setInteger(held, count++, asset);
  book.count = count;
  book.worst = -1;
  book.cash = book.idleLong = book.idleShort = book.traded = 0;
  marks = marksAt;
  value();
  book.cash = Number.isNaN(cash) ? 2 * book.short : cash;
  book.nav += book.cash;
}

export function value(): void {
  const count = book.count;
  let net: f64 = 0;
  let gross: f64 = 0;
  for (let k = 0; k < count; k++) {
    const asset = integerAt(held, k);
    const worth = doubleAt(units, asset) * doubleAt(marks, asset);
    net += worth;
    gross += abs(worth);
  }
  book.long = 0.5 * (gross + net);
  book.short = 0.5 * (gross - net);
  book.gross = gross;
  book.nav = net + book.cash;
}

/** Turns a holding into cash with no trade. The book must be valued afterwards. */
export function liquidate(asset: i32, proceeds: f64): void {
  const money = doubleAt(units, asset) * proceeds;
  book.cash += money;
  if (money > 0) book.idleLong += money;
  else book.idleShort -= money;
  setDouble(units, asset, 0);
  drop(asset);
}

export function addTrade(asset: i32, trade: f64): void {
  setDouble(trades, asset, doubleAt(trades, asset) + trade);
  if (integerAt(isTouched, asset)) return;
  setInteger(isTouched, asset, 1);
  setInteger(touched, ticket.count, asset);
  ticket.count += 1;
}

export function clearTicket(): void {
  for (let k = 0, count = ticket.count; k < count; k++) {
    const asset = integerAt(touched, k);
    setDouble(trades, asset, 0);
    setInteger(isTouched, asset, 0);
  }
  ticket.count = ticket.breaches = 0;
  ticket.cost = ticket.mending = 0;
}

/** Fills the ticket, which empties it, and pays for it and its cost out of cash. Gives its buys plus sells, in money. */
export function settle(): f64 {
  let traded: f64 = 0;
  let netChange: f64 = 0;
  let grossChange: f64 = 0;
  for (let k = 0, count = ticket.count; k < count; k++) {
    const asset = integerAt(touched, k);
    const trade = doubleAt(trades, asset);
    const price = doubleAt(quotes, asset);
    const before = doubleAt(units, asset);
    const after = before + trade;
    traded += abs(trade) * price;
    netChange += trade * price;
    grossChange += (abs(after) - abs(before)) * price;
    setDouble(units, asset, after);
    setDouble(trades, asset, 0);
    setInteger(isTouched, asset, 0);
    if (before * after !== 0) continue;
    if (after !== 0) hold(asset);
    else if (before !== 0) drop(asset);
  }
  book.long += 0.5 * (grossChange + netChange);
  book.short += 0.5 * (grossChange - netChange);
  book.gross += grossChange;
  book.cash -= netChange + ticket.cost;
  book.nav -= ticket.cost;
  ticket.count = 0;
  return traded;
}

function hold(asset: i32): void {
  setInteger(held, book.count++, asset);
  book.worst = -1;
}

function drop(asset: i32): void {
  let place = 0;
  while (integerAt(held, place) !== asset) place++;
  book.count -= 1;
  book.worst = -1;
  setInteger(held, place, integerAt(held, book.count));
}
