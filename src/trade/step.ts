import { Dealer } from "./dealer.js";
import { Ledger } from "./ledger.js";
import { Conduct, Path, type PathStart } from "./path.js";
import type { Rules } from "./rules.js";
import type { Session } from "./sessions.js";
import type { Trade } from "./ticket.js";

/** A stage holds at most this many prices, so that they stay in the processor's cache from one path to the next. */
const STAGE_PRICES = 20_000;

export interface Ran {
  readonly conduct: Conduct;
  /** 1 / Σw² of each path on the last day. */
  readonly effectiveNames: Float64Array;
}

/**
 * Takes `count` paths through the sessions, filling in their journals. `rulesOn` is asked whenever the rules may have changed.
 * All the paths go through one stage before the next, so only one risk model is in use at a time.
 */
export function runPaths(
  sessions: readonly Session[],
  rulesOn: (session: Session) => Rules,
  count: number,
  startOf: (path: number) => PathStart,
): Ran {
  const size = sessions[0].marks.length;
  const longest = Math.min(sessions.length, Math.ceil(STAGE_PRICES / size));
  const ledger = new Ledger(size, longest);
  const conduct = new Conduct();
  const effectiveNames = new Float64Array(count);
  const paths: Path[] = [];
  let rules = rulesOn(sessions[0]);
  let dealer = new Dealer(rules, ledger);
  const restates = (session: Session): boolean => (rules.readsRisk ? session.refits : session.changesUniverse);
  for (let first = 0, end = 1; first < sessions.length; first = end++) {
    if (first > 0 && restates(sessions[first])) {
      rules = rulesOn(sessions[first]);
      dealer = new Dealer(rules, ledger);
    }
    while (end < sessions.length && end - first < longest && !restates(sessions[end])) end++;
    const stage = sessions.slice(first, end);
    ledger.load(stage);
    for (let k = 0; k < count; k++) {
      const path = paths[k]?.resume() ?? new Path(startOf(k), stage[0], rules, ledger);
      runStage(path, stage, ledger, dealer, conduct);
      if (end < sessions.length) paths[k] = path.suspend();
      else effectiveNames[k] = ledger.book.effectiveNames(sessions[end - 1].marks);
    }
  }
  ledger.copyConduct(conduct);
  return { conduct, effectiveNames };
}

/** Most days of a steady trader under a plain mandate need nothing from here, and the kernel coasts through those. */
function runStage(path: Path, stage: readonly Session[], ledger: Ledger, dealer: Dealer, conduct: Conduct): void {
  for (let day = dealer.coast(path, 0); day < stage.length; day = dealer.coast(path, day + 1)) {
    step(path, stage[day], ledger, dealer, conduct);
  }
  ledger.copyHistory(path.journal);
}

/** One close of one path, whoever trades it: value the book, take the day's trade, pay for it, and write it down. */
function step(path: Path, session: Session, ledger: Ledger, dealer: Dealer, conduct: Conduct): void {
  const { book, ticket } = ledger;
  const { totals, fills } = path.journal;
  if (session.ended.length > 0 && book.nav > 0) takeCash(session, ledger, conduct);
  const isTrading = ledger.openDay(session);
  if (isTrading) {
    path.trader.look(session);
    dealer.deal(path, session);
  }
  const trades = isTrading && (fills || path.owed) ? ticket.trades() : undefined;
  ledger.closeDay(session, isTrading);
  if (trades) noteFills(path, trades, session);
  if (totals) {
    totals.gross[session.index] = book.gross;
    totals.net[session.index] = book.net;
  }
}

function takeCash({ ended, day }: Session, ledger: Ledger, conduct: Conduct): void {
  for (const { asset, proceeds } of ended) {
    if (ledger.book.units[asset] === 0) continue;
    ledger.liquidate(asset, proceeds);
    if (!conduct.ended.has(asset)) conduct.ended.set(asset, day);
  }
}

function noteFills({ book, journal, owed }: Path, trades: readonly Trade[], { day, quotes }: Session): void {
  for (const { asset, units } of trades) {
    journal.fills?.push({ day, asset, units, price: quotes[asset], gross: book.gross });
    if (owed?.[asset]) owed[asset] = (owed[asset] - units) * owed[asset] > 0 ? owed[asset] - units : 0;
  }
}
