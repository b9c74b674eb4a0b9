import { assetCost } from "../../mandate/costs.js";
import type { CostTerm } from "../../mandate/setting.js";
import type { Path } from "../path.js";
import type { Rules } from "../rules.js";
import type { Session } from "../sessions.js";
import type { Ticket } from "../ticket.js";
import { Fences, type Refusal } from "./fences.js";
import { type Outlook, Rooms } from "./rooms.js";
import { type Side, Totals } from "./totals.js";

/** What became of a move that was tried. `small` is under a whole unit, or under a least size. */
export type Trial = "allowed" | "small" | Refusal;

/** How many sizes of a sale are tried for one that leaves little change. */
const EVENING_TRIES = 8;

/** One day's trade in the making: moves of one or two assets are tried against every rule, and then committed. */
export class Desk {
  readonly ticket: Ticket;
  readonly rooms: Rooms;
  readonly fences: Fences;
  readonly totals = new Totals();
  path!: Path;
  session!: Session;
  /** The day's turnover, and how much of it has been used, in money. */
  budget = 0;
  spent = 0;
  /** The most that costs and rounding are expected to move the gross value, as a share of it. */
  drift = 0;
  /** Whether each pair also brings its side back to the ceiling, or only keeps it as it is. */
  rebalances = false;
  private readonly costs: readonly CostTerm[];
  private readonly outlook: Outlook = { scaleLow: 1, scaleHigh: 1, grossLow: 0, grossHigh: 0 };
  /** The move on trial. An asset of −1 is a leg that it does not have. */
  private first = -1;
  private firstUnits = 0;
  private second = -1;
  private secondUnits = 0;

  constructor(rules: Rules, ticket: Ticket) {
    this.ticket = ticket;
    this.costs = rules.costs;
    this.rooms = new Rooms(rules, ticket, this.outlook);
    this.fences = new Fences(rules);
  }

  get left(): number {
    return this.budget - this.spent;
  }

  /** The most pair moves that a trader's wishes may take in a day. */
  get mostMoves(): number {
    return 24 + 6 * this.path.book.count;
  }

  /** Starts an empty trade that is expected to cost at most `cost`. Of its `budget`, `forTotals` may mend the totals. */
  open(path: Path, session: Session, budget: number, forTotals: number, cost: number): void {
    const { book } = path;
    const { totals, outlook } = this;
    this.path = path;
    this.session = session;
    this.budget = budget;
    this.spent = 0;
    this.ticket.clear();
    totals.open(book, path.bands);
    totals.reachWith(forTotals);
    this.rebalances = Math.abs(totals.imbalance(1)) + Math.abs(totals.imbalance(-1)) <= 4 * session.typicalQuote;
    const slack = totals.window(1) + totals.window(-1) + 2 * session.typicalQuote + (cost * book.gross) / book.nav;
    this.drift = slack / book.gross;
    outlook.grossLow = Math.max(Math.min(book.gross, totals.aimedGross) - slack, 1e-9 * book.gross);
    outlook.grossHigh = Math.max(book.gross, totals.aimedGross) + slack;
    outlook.scaleLow = Math.max(book.nav - cost, 1e-9 * book.nav) / path.firstNav;
    outlook.scaleHigh = (book.nav + cost) / path.firstNav;
    this.rooms.open(path, session);
    this.fences.open(session.marks, book.units, outlook);
  }

  /** What trading `units` more of an asset adds to the day's costs. */
  costOf(asset: number, units: number): number {
    const { costs } = this;
    if (costs.length === 0) return 0;
    const price = this.session.quotes[asset];
    const held = this.path.book.units[asset];
    const holding = this.rooms.holding(asset);
    return assetCost(costs, asset, price, held, holding + units) - assetCost(costs, asset, price, held, holding);
  }

  /** The money by which an asset can go in `direction`, leaving turnover aside. */
  reach(asset: number, direction: number): number {
    const units = this.rooms.reach(asset, direction);
    return units === 0 ? 0 : units * this.session.quotes[asset];
  }

  /** Whether a position has room enough to be worth one of a limited number of trades. */
  isWorthGrowing(asset: number): boolean {
    const { budget, totals, ticket } = this;
    const holding = this.rooms.holding(asset);
    if (!this.fences.capsTrades || holding === 0 || ticket.units[asset] !== 0) return true;
    return this.reach(asset, Math.sign(holding)) >= Math.min(budget / 2, totals.gross / (4 * this.path.book.count));
  }

  /** The most money that turnover allows a pair to take out of one position on this side. */
  affordable(side: Side): number {
    return (this.left - this.surplus(side)) / 2;
  }

  /** The most money that a pair can take out of `shrink` to put into `grow`. */
  most(side: Side, shrink: number, grow: number): number {
    const room = this.reach(grow, side) - this.surplus(side);
    return Math.min(this.reach(shrink, -side), room, this.affordable(side));
  }

  /** Tries taking up to `money` out of `shrink`, and putting what that frees into `grow`, on the same side. */
  tryPair(side: Side, shrink: number, grow: number, money: number): Trial {
    const { rooms } = this;
    const { quotes } = this.session;
    const most = rooms.fit(shrink, -side, Math.floor(money / quotes[shrink] + 1e-9));
    if (most === 0) return "small";
    const shrunk = this.evenedOut(side, shrink, grow, this.spendable(side, shrink, grow, most));
    if (shrunk === 0) return "small";
    const funds = this.fundsFrom(side, shrink, shrunk);
    const grown = this.unitsFor(side, grow, funds, this.left - shrunk * quotes[shrink]);
    // The last few units of a position may be worth less than one unit of any other.
    const closesCrumb = funds >= 0 && funds < quotes[grow] && rooms.holding(shrink) === side * shrunk;
    if (grown === 0 && !closesCrumb) return "small";
    return this.attempt(shrink, -side * shrunk, grown === 0 ? -1 : grow, side * grown, false);
  }

  /** Tries growing a side by up to `money` through one asset, or shrinking it by at least −`money`. */
  tryLeg(side: Side, asset: number, money: number, countsOnly: boolean): Trial {
    const units = money > 0 ? this.unitsFor(side, asset, money, this.left) : -this.unitsToFree(side, asset, -money);
    return units === 0 ? "small" : this.attempt(asset, side * units, -1, 0, countsOnly);
  }

  /** Keeps the move last tried, which must have been allowed. */
  commit(): void {
    this.fences.commit();
    this.enter(this.first, this.firstUnits);
    if (this.second >= 0) this.enter(this.second, this.secondUnits);
  }

  private surplus(side: Side): number {
    return this.rebalances ? this.totals.spare(side) : 0;
  }

  private fundsFrom(side: Side, shrink: number, units: number): number {
    const cost = this.totals.ceiling(side) * this.costOf(shrink, -side * units);
    return units * this.session.quotes[shrink] + this.surplus(side) - cost;
  }

  /** A tax credit frees more than the sale alone, which may be more than `grow` or the turnover left can take. */
  private spendable(side: Side, shrink: number, grow: number, units: number): number {
    const price = this.session.quotes[shrink];
    const credit = -this.totals.ceiling(side) * this.costOf(shrink, -side * units);
    if (credit <= 0) return units;
    const taken = Math.min(this.reach(grow, side), this.left - units * price);
    const over = units * price + credit + this.surplus(side) - taken;
    return over <= 0 ? units : this.rooms.fit(shrink, -side, units - Math.ceil(over / price));
  }

  /** Where a unit of `grow` is wider than the side's window, a few units fewer of `shrink` may leave little enough over. */
  private evenedOut(side: Side, shrink: number, grow: number, most: number): number {
    const price = this.session.quotes[grow];
    const window = this.totals.window(side);
    if (!this.rebalances || price <= window || this.rooms.holding(shrink) === side * most) return most;
    for (let units = most; units > most - EVENING_TRIES && units > 0.9 * most; units--) {
      const funds = this.fundsFrom(side, shrink, units);
      const grown = this.unitsFor(side, grow, funds, Infinity);
      const over = funds - grown * price - this.totals.ceiling(side) * this.costOf(grow, side * grown);
      if (over <= window && this.rooms.fit(shrink, -side, units) === units) return units;
    }
    return most;
  }

  /** The most units by which an asset can grow on `funds`, which also pay its side's share of the costs. */
  private unitsFor(side: Side, asset: number, funds: number, turnover: number): number {
    const price = this.session.quotes[asset];
    const free = Math.min(Math.floor(Math.min(funds, turnover) / price), this.rooms.reach(asset, side));
    if (!(free >= 1)) return 0;
    const share = this.totals.ceiling(side);
    const paid = (units: number): number => Math.floor((funds - share * this.costOf(asset, side * units)) / price);
    let units = Math.min(free, paid(free));
    // Fewer units cost less, which may leave enough for a few more.
    if (units < free - 1 && units >= 1) {
      const more = Math.min(free, paid(units));
      units = Math.max(units, Math.min(more, paid(more)));
    }
    return units < 1 ? 0 : this.rooms.fit(asset, side, units);
  }

  private unitsToFree(side: Side, asset: number, money: number): number {
    const price = this.session.quotes[asset];
    const cost = this.totals.ceiling(side) * Math.max(0, this.costOf(asset, -side * Math.ceil(money / price)));
    const units = Math.min(
      Math.ceil((money + cost) / price),
      Math.floor(this.left / price),
      this.rooms.reach(asset, -side),
    );
    return units >= 1 && units * price > cost ? this.rooms.fit(asset, -side, units) : 0;
  }

  private attempt(first: number, firstUnits: number, second: number, secondUnits: number, countsOnly: boolean): Trial {
    const { rooms, fences } = this;
    const { quotes } = this.session;
    this.first = first;
    this.firstUnits = firstUnits;
    this.second = second;
    this.secondUnits = secondUnits;
    const secondValue = second < 0 ? 0 : (rooms.holding(second) + secondUnits) * quotes[second];
    fences.propose(first, (rooms.holding(first) + firstUnits) * quotes[first], second, secondValue);
    const change = Math.abs(firstUnits) * quotes[first] - (second < 0 ? 0 : Math.abs(secondUnits) * quotes[second]);
    return fences.refusal(Math.min(this.drift, (2 * Math.abs(change)) / this.totals.gross), countsOnly) ?? "allowed";
  }

  private enter(asset: number, units: number): void {
    const price = this.session.quotes[asset];
    const holding = this.rooms.holding(asset);
    const traded = this.ticket.units[asset];
    this.totals.move(holding * price, (holding + units) * price, this.costOf(asset, units));
    this.spent += (Math.abs(traded + units) - Math.abs(traded)) * price;
    this.ticket.add(asset, units);
  }
}
