import { type Address, Kernel } from "../math/kernel.js";

/** kernels/trade.ts. A `day` counts from the first of the sessions that are loaded. */
export interface TradeFunctions {
  placeLedger(size: number, ...arrays: Address[]): void;
  placeSessions(sessions: Address): void;
  placeJournal(conduct: Address, navs: Address, traded: Address): void;
  placeSweep(...arrays: Address[]): void;
  openBook(marks: Address, cash: number): void;
  openDay(day: number): 0 | 1;
  liquidate(asset: number, proceeds: number): void;
  addTrade(asset: number, units: number): void;
  clearTicket(): void;
  closeDay(day: number, trades: 0 | 1): void;
  limitSweep(mostNames: number, lowestRate: number, highestRate: number, capBit: number): void;
  forgetScores(): void;
  beginSweep(typicalQuote: number, budget: number, ceiling: number, window: number, hurdle: number): number;
  resumeSweep(): number;
  endSweep(): number;
  coast(first: number, end: number, terms: Address): number;
}

export const kernel = new Kernel<TradeFunctions>("trade");
