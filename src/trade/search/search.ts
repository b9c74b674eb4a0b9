import { assetCost } from "../../mandate/costs.js";
import { breachBit, REFUSED } from "../breaches.js";
import type { Path } from "../path.js";
import type { Rules } from "../rules.js";
import type { Session } from "../sessions.js";
import type { Ticket } from "../ticket.js";
import { Balance } from "./balance.js";
import { Desk } from "./desk.js";
import { Duties } from "./duties.js";
import { Liking } from "./liking.js";
import { Mending } from "./mending.js";
import { Pairs } from "./pairs.js";
import { Pursuit } from "./pursuit.js";

/** The share of turnover that the money totals may use, in one try after another at a trade that harms no limit. */
const SHARES_FOR_TOTALS = [1, 0.5, 0];
const OVER_CAP = breachBit("maxWeight");

/**
 * The day's trade under any mandate. It mends single assets, then the money totals, then the other limits, and spends
 * what turnover is left on what the trader wants. A trade that leaves any limit worse off is thrown away.
 */
export class Search {
  private readonly rules: Rules;
  private readonly desk: Desk;
  private readonly duties: Duties;
  private readonly balance: Balance;
  private readonly mending: Mending;
  private readonly wish: Liking | Pursuit;

  constructor(rules: Rules, ticket: Ticket) {
    const { size } = rules.mandate;
    const desk = new Desk(rules, ticket);
    const pairs = new Pairs(desk, size);
    this.rules = rules;
    this.desk = desk;
    this.duties = new Duties(desk, pairs);
    this.balance = new Balance(desk, size);
    this.mending = new Mending(desk, pairs, size);
    this.wish = rules.goal ? new Pursuit(desk, pairs, rules, rules.goal) : new Liking(desk, pairs);
  }

  /** Fills the ticket with up to `budget` of money. */
  deal(path: Path, session: Session, budget: number): void {
    const { desk, wish } = this;
    const { book } = path;
    if (wish instanceof Pursuit) wish.expect(path.trader.scores);
    let cost = this.likelyCost(path, session, budget);
    for (let tries = 0; tries < SHARES_FOR_TOTALS.length && budget > 0; ) {
      this.build(path, session, budget, SHARES_FOR_TOTALS[tries], cost);
      if (this.accept()) return;
      // A trade that cost more than was allowed for is built again with more room, before anything else is given up.
      const paid = Math.abs(book.nav - desk.totals.nav);
      if (paid > cost) cost = 2 * paid;
      else tries++;
    }
    // No trade, which still has its breaches noted.
    desk.open(path, session, 0, 0, 0);
    this.accept();
  }

  /** Whether the trade on the ticket, however it was chosen, meets every rule but for the money totals and weight caps. */
  approves(path: Path, session: Session): boolean {
    const { book, firstNav } = path;
    const { rooms, fences, ticket } = this.desk;
    const { quotes, marks } = session;
    const nav = book.nav - ticket.cost;
    let gross = book.gross;
    for (let k = 0; k < ticket.count; k++) {
      const asset = ticket.assets[k];
      gross += (Math.abs(book.units[asset] + ticket.units[asset]) - Math.abs(book.units[asset])) * quotes[asset];
    }
    rooms.open(path, session);
    if ((this.auditAssets(path, nav, gross, 0) & ~OVER_CAP) !== 0) return false;
    fences.rebase(marks, book.units);
    for (let k = 0; k < ticket.count; k++) {
      const asset = ticket.assets[k];
      fences.propose(asset, rooms.holding(asset) * quotes[asset], -1, 0);
      fences.commit();
    }
    return fences.audit(book.nav / firstNav, nav / firstNav, 0) === 0;
  }

  private build(path: Path, session: Session, budget: number, forTotals: number, cost: number): void {
    const { desk, balance } = this;
    desk.open(path, session, budget, forTotals * budget, cost);
    // Costs paid on one side lower the other's ceiling too, and bringing it back takes turnover.
    const reserve = path.book.short > 0 && cost > 0 ? Math.min(cost + session.typicalQuote, budget / 4) : 0;
    desk.budget -= reserve;
    this.duties.mend();
    desk.totals.reachWith(desk.left);
    balance.restore(forTotals > 0);
    desk.rebalances = true;
    this.mending.mend();
    desk.ticket.mending = desk.spent;
    this.wish.pursue();
    desk.budget += reserve;
    balance.restore(false);
  }

  /** Checks the finished trade against the limits as they stood before it, and notes what is still in breach. */
  private accept(): boolean {
    const { totals, fences, ticket, path, session, drift } = this.desk;
    const { book } = path;
    let dearest = 0;
    for (let k = 0; k < ticket.count; k++) dearest = Math.max(dearest, session.quotes[ticket.assets[k]]);
    const bits =
      this.auditAssets(path, totals.nav, totals.gross, drift) |
      totals.audit(2 * dearest) |
      fences.audit(book.nav / path.firstNav, totals.nav / path.firstNav, drift);
    if (bits === REFUSED) return false;
    ticket.breaches = bits;
    ticket.cost = book.nav - totals.nav;
    totals.close();
    return true;
  }

  /** `Rooms.audit` of every asset that is held, traded or required. */
  private auditAssets({ book }: Path, nav: number, gross: number, drift: number): number {
    const { rooms, ticket } = this.desk;
    let bits = 0;
    for (let k = 0; k < ticket.count; k++) {
      if (book.units[ticket.assets[k]] === 0) bits |= rooms.audit(ticket.assets[k], nav, gross, drift);
    }
    for (let k = 0; k < book.count; k++) bits |= rooms.audit(book.held[k], nav, gross, drift);
    for (const asset of rooms.required) bits |= rooms.audit(asset, nav, gross, drift);
    return bits;
  }

  /** A generous guess at the day's costs, from what the whole of its turnover would cost in one holding. */
  private likelyCost({ book }: Path, { marks }: Session, budget: number): number {
    const { costs } = this.rules;
    if (costs.length === 0 || book.count === 0) return 0;
    const asset = book.held[0];
    const units = budget / 2 / marks[asset];
    const [up, down] = [units, -units].map((trade) =>
      Math.abs(assetCost(costs, asset, marks[asset], book.units[asset], book.units[asset] + trade)),
    );
    return Math.min(1.5 * (up + down), 0.01 * book.nav);
  }
}
