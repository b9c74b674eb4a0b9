// Sums over the day's ticket, in money.
import { doubleAt, integerAt } from "../shared/memory";
import { quotes, ticket, touched, trades } from "./ledger";

/** Buys plus sells. */
export function tradedMoney(): f64 {
  let total: f64 = 0;
  for (let k = 0, count = ticket.count; k < count; k++) total += abs(moneyOf(integerAt(touched, k)));
  return total;
}

/** Buys less sells. */
export function netMoney(): f64 {
  let total: f64 = 0;
  for (let k = 0, count = ticket.count; k < count; k++) total += moneyOf(integerAt(touched, k));
  return total;
}

/** The rates are shares of the money traded, by asset. */
export function linearCost(buyRates: usize, sellRates: usize): f64 {
  let total: f64 = 0;
  for (let k = 0, count = ticket.count; k < count; k++) {
    const asset = integerAt(touched, k);
    const money = moneyOf(asset);
    total += abs(money) * doubleAt(select<usize>(buyRates, sellRates, money > 0), asset);
  }
  return total;
}

function moneyOf(asset: i32): f64 {
  return doubleAt(trades, asset) * doubleAt(quotes, asset);
}
