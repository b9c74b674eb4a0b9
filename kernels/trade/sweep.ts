// The day's trade under a plain long-only mandate, as src/trade/sweep.ts describes it.
import { doubleAt, integerAt, setInteger } from "../shared/memory";
import { greater, lesser } from "../shared/order";
import { addTrade, book, clearTicket, held, marks, quotes, size, ticket, trades, units } from "./ledger";
import { linearCost, netMoney, tradedMoney } from "./ticket";

// Doubles by asset, but for `order` and `over`, which are lists of assets.
let caps: usize = 0;
let buyRates: usize = 0;
let sellRates: usize = 0;
let scores: usize = 0;
let order: usize = 0;
let over: usize = 0;
export let mostNames: i32 = 0;
/** The highest rate, or 0 if all are rebates. */
let dearestRate: f64 = 0;
let hasCosts = false;
/** The bit of a breach of the caps. */
let capBit: i32 = 0;

/** How many holdings `over` lists: those over their cap, and after `trim` those that still are. */
let overCount: i32 = 0;
let names: i32 = 0;
/** The share of NAV after costs that may be invested. */
let ceiling: f64 = 0;
/** What a buyer's score must beat a seller's by. */
let hurdle: f64 = 0;
// The rest are money.
let typicalQuote: f64 = 0;
let window: f64 = 0;
/** The least room that is worth filling: `leastMove` in src/trade/traders.ts. */
let leastRoom: f64 = 0;
/** A floor under gross value after the trade, so that a cap on it holds whatever that comes to. */
let capBase: f64 = 0;
/** What may be spent without passing the ceiling. */
let spare: f64 = 0;
/** Turnover not yet used. */
let left: f64 = 0;

export function placeSweep(
  capsAt: usize,
  buyRatesAt: usize,
  sellRatesAt: usize,
  scoresAt: usize,
  orderAt: usize,
  overAt: usize,
): void {
  caps = capsAt;
  buyRates = buyRatesAt;
  sellRates = sellRatesAt;
  scores = scoresAt;
  order = orderAt;
  over = overAt;
}

export function limitSweep(nameLimit: i32, lowestRate: f64, highestRate: f64, overCap: i32): void {
  mostNames = nameLimit;
  dearestRate = max(highestRate, 0);
  hasCosts = lowestRate !== 0 || highestRate !== 0;
  capBit = overCap;
}

/** To be called when the scores have been written anew. */
export function forgetScores(): void {
  book.worst = -1;
}

/** Mends, and then goes on as `rotate`. `share` is the ceiling, and `width` that of the window under it. */
export function beginSweep(typical: f64, budget: f64, share: f64, width: f64, margin: f64): f64 {
  typicalQuote = typical;
  left = budget;
  leastRoom = lesser(budget / 16, book.long / 1000);
  ceiling = share;
  window = width * book.nav;
  hurdle = margin;
  names = book.count;
  spare = ceiling * book.nav - book.long;
  const shrinkage = greater(window, typical) + ceiling * dearestRate * budget;
  capBase = book.long + greater(lesser(spare, 0), -budget) - shrinkage;
  const imbalance = abs(spare) - window;
  clearTicket();
  trim();
  ticket.mending = greater(2 * (budget - left), imbalance);
  if (spare < 0) raiseCash();
  return rotate();
}

/** `rotate` again, for new scores. A trade that is taken back uses no turnover and costs nothing. */
export function resumeSweep(): f64 {
  const budget = left + tradedMoney();
  const unused = rotate();
  left = budget - tradedMoney();
  spare = ceiling * (book.nav - linearCost(buyRates, sellRates)) - book.long - netMoney();
  return unused > 0 ? left : 0;
}

/**
 * Buys the best liked names out of spare cash and the least liked. Gives the turnover that is left if it ran out of
 * names first, and 0 otherwise.
 */
function rotate(): f64 {
  // Each trade waits for what the last left of these two, and a local gets there sooner than a global does.
  let cash = spare;
  let turnover = left;
  let hasRunOut = true;
  let seller = -1;
  let skipped = -1;
  for (let rank = 0; rank < size; rank++) {
    const buyer = integerAt(order, rank);
    const holding = holdingOf(buyer);
    if (holding === 0 && names >= mostNames) {
      if (skipped < 0) skipped = rank;
      continue;
    }
    const price = doubleAt(quotes, buyer);
    const room = capOf(buyer) - holding * price;
    if (!(room >= greater(leastRoom, price)) || price > turnover) continue;
    const markUp = markUpOf(buyer);
    const needed = room * markUp;
    let isExhausted = false;
    while (cash < needed && (skipped < 0 || names >= mostNames)) {
      // Whatever is sold is spent again, so a sale uses turnover twice.
      const allowed = 0.5 * (turnover - cash);
      if (seller < 0 || holdingOf(seller) < 1) seller = leastLiked(allowed);
      if (seller < 0) break;
      isExhausted = doubleAt(scores, buyer) - doubleAt(scores, seller) <= hurdle;
      const salePrice = doubleAt(quotes, seller);
      if (isExhausted || salePrice > allowed || cash + allowed < price) break;
      const wanted = needed - cash;
      const sold = wanted + salePrice <= allowed ? ceil(wanted / salePrice) : floor(allowed / salePrice);
      const money = inline.always(sell(seller, sold));
      cash += inline.always(proceedsOf(seller, money));
      turnover -= money;
    }
    if (skipped >= 0 && names < mostNames) {
      // A sale has made way for a better name than this one.
      rank = skipped - 1;
      skipped = -1;
      continue;
    }
    const bought = inline.always(buy(buyer, lesser(room, turnover), cash));
    cash -= bought * markUp;
    turnover -= bought;
    const isSpent = turnover < 2 * typicalQuote;
    // What a name with room could not take is only change, and opens no other.
    const leavesChange = bought > 0 && room - bought > price;
    if (isSpent || leavesChange || (isExhausted && cash < typicalQuote)) {
      hasRunOut = isExhausted && !isSpent;
      break;
    }
  }
  spare = cash;
  left = turnover;
  return hasRunOut ? turnover : 0;
}

/**
 * Spends the change, and prices the ticket. Gives the share of NAV that is invested after it, or NaN if so much was
 * left unspent that the caps may not hold.
 */
export function endSweep(): f64 {
  // Names that are held already may have cheaper units.
  for (let rank = 0; rank < size && spare > window; rank++) {
    const asset = integerAt(order, rank);
    const holding = holdingOf(asset);
    if (holding <= 0) continue;
    const bought = buy(asset, lesser(capOf(asset) - holding * doubleAt(quotes, asset), left), spare);
    spare -= bought * markUpOf(asset);
    left -= bought;
  }
  const cost = hasCosts ? linearCost(buyRates, sellRates) : 0;
  const gross = ceiling * (book.nav - cost) - spare;
  if (gross < capBase || gross <= 0) return NaN;
  ticket.cost = cost;
  book.idleLong = greater(0, lesser(spare, book.idleLong + window));
  let isOver = false;
  for (let k = 0; k < overCount; k++) {
    const asset = integerAt(over, k);
    isOver = isOver || holdingOf(asset) * doubleAt(marks, asset) > doubleAt(caps, asset) * gross;
  }
  ticket.breaches = isOver ? capBit : 0;
  return gross / (book.nav - cost);
}

/** Sells what is over its cap. Where turnover does not reach, each name gets the same share of what it needs. */
function trim(): void {
  const needed = findOver();
  const found = overCount;
  let cash = spare;
  let turnover = left;
  let allowed = lesser(turnover, 0.5 * (turnover - lesser(cash, 0)));
  const share = needed <= allowed ? 1 : allowed / needed;
  overCount = 0;
  for (let k = 0; k < found; k++) {
    const asset = integerAt(over, k);
    const price = doubleAt(quotes, asset);
    const excess = tradableExcess(asset);
    const wanted = ceil((share * excess) / price);
    const sold = wanted * price <= allowed ? wanted : floor(allowed / price);
    let money: f64 = 0;
    if (sold >= 1) {
      money = inline.always(sell(asset, sold));
      cash += inline.always(proceedsOf(asset, money));
      turnover -= money;
      allowed -= money;
    }
    if (!(money >= excess)) setInteger(over, overCount++, asset);
  }
  spare = cash;
  left = turnover;
}

/** Lists the holdings that are over their cap, and gives the money by which those that can be traded are. */
function findOver(): f64 {
  let found = 0;
  let needed: f64 = 0;
  for (let first = 0, count = book.count; first < count; first += 32) {
    // A bit for each of 32 holdings. Which ones are over is a toss-up, so a branch on each would mostly be guessed wrong.
    let bits = 0;
    for (let k = min(count, first + 32) - 1; k >= first; k--) {
      const asset = integerAt(held, k);
      bits = 2 * bits + <i32>(doubleAt(units, asset) * doubleAt(marks, asset) > capOf(asset));
    }
    for (; bits !== 0; bits &= bits - 1) {
      const asset = integerAt(held, first + ctz(bits));
      setInteger(over, found++, asset);
      needed += greater(0, tradableExcess(asset));
    }
  }
  overCount = found;
  return needed;
}

/** NaN for an asset that cannot be traded today. */
function tradableExcess(asset: i32): f64 {
  return doubleAt(units, asset) * doubleAt(quotes, asset) - capOf(asset);
}

/** Sells the least liked holdings until the book is back under its ceiling. */
function raiseCash(): void {
  while (spare < 0) {
    const asset = leastLiked(left);
    if (asset < 0) return;
    const price = doubleAt(quotes, asset);
    const wanted = ceil(-spare / (price * (1 - ceiling * doubleAt(sellRates, asset))));
    const money = sell(asset, greater(1, lesser(wanted, floor(left / price))));
    spare += proceedsOf(asset, money);
    left -= money;
  }
}

/** The worst holding of which a whole unit can be sold for at most `money`; −1 if there is none. */
function leastLiked(money: f64): i32 {
  if (book.worst < 0) book.worst = worstHolding();
  if (isSellable(book.worst, money)) return book.worst;
  let worst = -1;
  let worstScore = Infinity;
  for (let k = 0, count = book.count; k < count; k++) {
    const asset = integerAt(held, k);
    if (!isSellable(asset, money) || doubleAt(scores, asset) >= worstScore) continue;
    worst = asset;
    worstScore = doubleAt(scores, asset);
  }
  return worst;
}

function worstHolding(): i32 {
  let worst = integerAt(held, 0);
  for (let k = 1, count = book.count; k < count; k++) {
    const asset = integerAt(held, k);
    if (doubleAt(scores, asset) < doubleAt(scores, worst)) worst = asset;
  }
  return worst;
}

function isSellable(asset: i32, money: f64): bool {
  return doubleAt(quotes, asset) <= money && holdingOf(asset) >= 1;
}

/** Sells `wanted` units, or as many whole ones as are held, and gives the money. */
function sell(asset: i32, wanted: f64): f64 {
  const holding = holdingOf(asset);
  const sold = wanted <= holding ? wanted : floor(holding);
  inline.always(addTrade(asset, -sold));
  names -= <i32>(sold === holding);
  return sold * doubleAt(quotes, asset);
}

/** Buys as many whole units as are worth at most `most` and can be paid for out of `cash`, and gives the money. */
function buy(asset: i32, most: f64, cash: f64): f64 {
  const price = doubleAt(quotes, asset);
  const markUp = markUpOf(asset);
  const bought = floor(lesser(most * markUp, cash) / (price * markUp));
  if (!(bought >= 1)) return 0;
  names += <i32>(holdingOf(asset) === 0);
  inline.always(addTrade(asset, bought));
  return bought * price;
}

/** What a sale of `money` adds to `spare`. Its cost lowers NAV, and so the ceiling. */
function proceedsOf(asset: i32, money: f64): f64 {
  return hasCosts ? money - ceiling * money * doubleAt(sellRates, asset) : money;
}

/** What a purchase takes from `spare`, for each unit of money. */
function markUpOf(asset: i32): f64 {
  return 1 + ceiling * doubleAt(buyRates, asset);
}

/** In money. */
function capOf(asset: i32): f64 {
  return doubleAt(caps, asset) * capBase;
}

function holdingOf(asset: i32): f64 {
  return doubleAt(units, asset) + doubleAt(trades, asset);
}
