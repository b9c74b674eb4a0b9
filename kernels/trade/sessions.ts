// The closes of one stage. A `day` counts from its first.
import { book, meetPrices, size, value } from "./ledger";

/** The fields that src/trade/ledger.ts writes, in its order. The session's marks and then its quotes follow them. */
@unmanaged
export class Session {
  typicalQuote: f64;
  /** 1 or 0. */
  trades: f64;
  /** How many assets are given up on. */
  ended: f64;
}

let sessions: usize = 0;

export function placeSessions(sessionsAt: usize): void {
  sessions = sessionsAt;
}

export function sessionOn(day: i32): Session {
  return changetype<Session>(sessions + day * (offsetof<Session>() + 16 * size));
}

/** Values the book at the day's close, unless it is ruined. Gives whether the path trades. */
export function openDay(day: i32): bool {
  const session = sessionOn(day);
  const marks = changetype<usize>(session) + offsetof<Session>();
  meetPrices(marks, marks + 8 * size);
  if (book.nav > 0) value();
  return session.trades !== 0 && book.nav > 0 && book.count > 0;
}
