// The arithmetic of a path's day. src/trade/ledger.ts lays out the memory, and src/trade/step.ts says what happens when.
export { coast } from "./trade/coast";
export { closeDay, placeJournal } from "./trade/journal";
export { addTrade, clearTicket, liquidate, openBook, placeLedger } from "./trade/ledger";
export { openDay, placeSessions } from "./trade/sessions";
export { beginSweep, endSweep, forgetScores, limitSweep, placeSweep, resumeSweep } from "./trade/sweep";
