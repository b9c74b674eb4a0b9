import type { Ledger } from "./ledger.js";
import type { Path } from "./path.js";
import type { Rules } from "./rules.js";
import { Search } from "./search/search.js";
import type { Session } from "./sessions.js";
import { Sweep } from "./sweep.js";

/** Turns what a trader likes into a trade that the rules allow: by one sweep where that will do, else by a search. */
export class Dealer {
  private readonly rules: Rules;
  private readonly ledger: Ledger;
  private readonly sweep: Sweep | undefined;
  private search: Search | undefined;

  constructor(rules: Rules, ledger: Ledger) {
    this.rules = rules;
    this.ledger = ledger;
    this.sweep = Sweep.under(rules, ledger);
    this.search = undefined;
  }

  /** `Sweep.coast`, for a path that needs no more written down than the kernel writes. */
  coast(path: Path, first: number): number {
    const { totals, fills } = path.journal;
    return this.sweep && !totals && !fills ? this.sweep.coast(path, first) : first;
  }

  /** Fills the ledger's ticket for the path whose book it holds, valued at the session's marks. */
  deal(path: Path, session: Session): void {
    const { book, pace, firstNav } = path;
    const budget = Math.min(pace * book.gross, (this.rules.mostTraded * book.nav) / firstNav);
    const { sweep } = this;
    const { idleLong, idleShort } = book;
    const isSwept = sweep?.deal(path, session, budget);
    if (isSwept && sweep?.knowsAllRules) return;
    this.search ??= new Search(this.rules, this.ledger.ticket);
    if (isSwept && this.search.approves(path, session)) return;
    book.setIdle(idleLong, idleShort);
    this.search.deal(path, session, budget);
  }
}
