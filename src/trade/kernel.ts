import { type Address, Kernel } from "../math/kernel.js";

/** kernels/trade.ts. */
export interface TradeFunctions {
  placeLedger(size: number, ...arrays: Address[]): void;
  openBook(marks: Address, cash: number): void;
  value(marks: Address): void;
  liquidate(asset: number, proceeds: number): void;
  addTrade(asset: number, units: number): void;
  clearTicket(): void;
  settle(quotes: Address): number;
  placeSweep(
    caps: Address,
    buyRates: Address,
    sellRates: Address,
    scores: Address,
    order: Address,
    over: Address,
    mostNames: number,
    lowestRate: number,
    highestRate: number,
  ): void;
  beginSweep(
    marks: Address,
    quotes: Address,
    typicalQuote: number,
    budget: number,
    leastRoom: number,
    ceiling: number,
    window: number,
    hurdle: number,
  ): number;
  resumeSweep(): number;
  endSweep(): number;
}

export const kernel = new Kernel<TradeFunctions>("trade");
