import type { Address } from "../math/kernel.js";
import { Book } from "./book.js";
import { BREACH_KEYS } from "./breaches.js";
import { kernel, type TradeFunctions } from "./kernel.js";
import type { Conduct, Journal } from "./path.js";
import type { Session } from "./sessions.js";
import { Ticket } from "./ticket.js";

/** How many doubles the classes of these names have in kernels/trade/. */
const FIGURES = { session: 3, conduct: 4, terms: 9 };

/** What a sweep works with. All but `terms` are by asset. */
interface SweepArrays {
  readonly caps: Float64Array;
  readonly buyRates: Float64Array;
  readonly sellRates: Float64Array;
  readonly scores: Float64Array;
  readonly order: Int32Array;
  readonly terms: Float64Array;
}

/**
 * The accounts of the path whose turn it is, and the stage of sessions that it is about to meet. They lie in the
 * kernel's memory, so making a ledger ends the use of any earlier one.
 */
export class Ledger {
  readonly book: Book;
  readonly ticket: Ticket;
  readonly forSweep: SweepArrays;
  readonly functions: TradeFunctions = kernel.functions;
  /** How many sessions are loaded, and the index of the first. */
  days = 0;
  private first = 0;
  /** For each session that is loaded: its figures, its marks and its quotes, in `stride` doubles. */
  private readonly sessions: Float64Array;
  private readonly stride: number;
  private readonly conduct: Float64Array;
  /** The path's journal through the sessions that are loaded. */
  private nav: Float64Array;
  private traded: Float64Array;

  /** `longest` is the most sessions that will be loaded at once. */
  constructor(size: number, longest: number) {
    this.stride = FIGURES.session + 2 * size;
    const arrays = layOut({
      book: Book.doubles(size),
      ticket: Ticket.doubles(size),
      sessions: this.stride * longest,
      conduct: FIGURES.conduct + BREACH_KEYS.length,
      nav: longest,
      traded: longest,
      caps: size,
      buyRates: size,
      sellRates: size,
      scores: size,
      order: size,
      over: size,
      terms: FIGURES.terms,
    });
    const { caps, buyRates, sellRates, scores, order, over, terms } = arrays;
    this.book = new Book(arrays.book.byteOffset, size);
    this.ticket = new Ticket(arrays.ticket.byteOffset, size);
    this.forSweep = { caps, buyRates, sellRates, scores, order: kernel.integers(order.byteOffset, size), terms };
    this.sessions = arrays.sessions;
    this.conduct = arrays.conduct.fill(0);
    this.nav = arrays.nav;
    this.traded = arrays.traded;

    const { functions, book, ticket } = this;
    const ofBook = addressesOf(arrays.book, book.units, book.held);
    const ofTicket = addressesOf(arrays.ticket, ticket.units, ticket.assets, ticket.isTouched);
    functions.placeLedger(size, ...ofBook, ...ofTicket);
    functions.placeSessions(this.sessions.byteOffset);
    functions.placeJournal(this.conduct.byteOffset, this.nav.byteOffset, this.traded.byteOffset);
    functions.placeSweep(...addressesOf(caps, buyRates, sellRates, scores, order, over));
  }

  /** Makes these consecutive sessions the ones that may be stepped through. */
  load(stage: readonly Session[]): void {
    const { sessions, stride } = this;
    this.first = stage[0].index;
    this.days = stage.length;
    this.nav = kernel.doubles(this.nav.byteOffset, stage.length);
    this.traded = kernel.doubles(this.traded.byteOffset, stage.length);
    stage.forEach(({ typicalQuote, trades, ended, marks, quotes }, day) => {
      sessions.set([typicalQuote, Number(trades), ended.length], day * stride);
      sessions.set(marks, day * stride + FIGURES.session);
      sessions.set(quotes, day * stride + FIGURES.session + marks.length);
    });
  }

  /** Starts a new book at the first session that is loaded. Left out, `cash` is gross − net. */
  open(units: Float64Array, cash = Number.NaN): void {
    this.book.units.set(units);
    this.functions.openBook(this.sessions.byteOffset + 8 * FIGURES.session, cash);
  }

  /** Turns a holding into cash with no trade, before the day is opened. */
  liquidate(asset: number, proceeds: number): void {
    this.functions.liquidate(asset, proceeds);
  }

  /** Values the book at the session's marks, unless it is ruined. Gives whether the path trades. */
  openDay({ index }: Session): boolean {
    return this.functions.openDay(index - this.first) === 1;
  }

  /** Where the path trades, fills the ticket and pays for it and its cost out of cash. Then writes the day down. */
  closeDay({ index }: Session, isTrading: boolean): void {
    this.functions.closeDay(index - this.first, isTrading ? 1 : 0);
  }

  /** Copies out what was written down of the path that has just been through the stage. */
  copyHistory({ nav, traded }: Journal): void {
    nav.set(this.nav, this.first);
    traded.set(this.traded, this.first);
  }

  /** Copies out what all the paths so far add up to. */
  copyConduct(to: Conduct): void {
    [to.tradingDays, to.breachDays, to.traded, to.mending] = this.conduct;
    to.breachDaysByKey.set(this.conduct.subarray(FIGURES.conduct));
  }
}

/** Clears the kernel, and gives an array in it of each length. All are reserved first, since that may empty a view. */
function layOut<Name extends string>(lengths: Record<Name, number>): Record<Name, Float64Array> {
  kernel.clear();
  const entries = Object.entries<number>(lengths);
  const places = entries.map(([, length]) => kernel.reserve(8 * length));
  const arrays = entries.map(([name, length], k) => [name, kernel.doubles(places[k], length)]);
  return Object.fromEntries(arrays);
}

function addressesOf(...arrays: ArrayBufferView[]): Address[] {
  return arrays.map(({ byteOffset }) => byteOffset);
}
