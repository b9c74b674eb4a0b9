import { leastMove, MOST_CHANGES_OF_MIND, SPENT_ENOUGH } from "../traders.js";
import type { Desk } from "./desk.js";
import type { Goal, Pairs } from "./pairs.js";
import type { Side } from "./totals.js";

/** Spends the day's turnover on moving money from the least liked names to the best liked, net of linear costs. */
export class Liking implements Goal {
  hurdle = 0;
  private readonly desk: Desk;
  private readonly pairs: Pairs;
  /** Whether it only adds to the trades already on the ticket, however it likes them. */
  private extends = false;

  constructor(desk: Desk, pairs: Pairs) {
    this.desk = desk;
    this.pairs = pairs;
  }

  pursue(): void {
    const { desk, pairs } = this;
    const { trader } = desk.path;
    for (let changes = 0; ; changes++) {
      pairs.throttled = false;
      this.spend(false);
      if (desk.spent >= SPENT_ENOUGH * desk.budget || trader.weighsCosts) return;
      if (pairs.throttled) break;
      if (changes === MOST_CHANGES_OF_MIND || !trader.reconsider()) return;
    }
    // With no more trades to be had, a random trader keeps its turnover up by making those it has larger.
    this.spend(true);
  }

  slope(asset: number, direction: number): number {
    const { desk } = this;
    const { scores, weighsCosts } = desk.path.trader;
    if (this.extends && desk.ticket.units[asset] * direction <= 0) return Number.NaN;
    return direction * scores[asset] - (weighsCosts ? desk.costOf(asset, direction) / desk.session.quotes[asset] : 0);
  }

  wants(asset: number, shrinks: boolean): boolean {
    const { desk } = this;
    if (shrinks) return true;
    const holding = desk.rooms.holding(asset);
    return holding === 0 || (desk.reach(asset, Math.sign(holding)) >= this.least() && desk.isWorthGrowing(asset));
  }

  take(side: Side, shrink: number, grow: number): boolean {
    const most = this.desk.most(side, shrink, grow);
    return most > 0 && this.pairs.takeLargest(side, shrink, grow, this.least(), most);
  }

  private spend(extending: boolean): void {
    const { desk, pairs } = this;
    const enough = Math.max(4 * desk.session.typicalQuote, 0.005 * desk.budget);
    if (desk.left <= enough && desk.spent > 0) return;
    this.extends = extending;
    this.hurdle = extending ? -Infinity : 0;
    pairs.rank(this);
    let moves = desk.mostMoves;
    while (moves-- > 0 && pairs.move(this) && desk.left > enough);
  }

  private least(): number {
    const { budget, left, totals } = this.desk;
    return Math.min(left / 4, leastMove(budget, totals.gross));
  }
}
