// The day's trade under a plain long-only mandate, as src/trade/sweep.ts describes it.
import { doubleAt, integerAt, setInteger } from "../shared/memory";
import { greater, lesser } from "../shared/order";
import { addTrade, book, clearTicket, held, size, ticket, trades, units } from "./ledger";
import { linearCost, netMoney, tradedMoney } from "./ticket";

// Doubles by asset, but for `order` and `over`, which are lists of assets.
let caps: usize = 0;
let buyRates: usize = 0;
let sellRates: usize = 0;
let scores: usize = 0;
let order: usize = 0;
let over: usize = 0;
let marks: usize = 0;
let quotes: usize = 0;
let mostNames: i32 = 0;
/** The highest rate, or 0 if all are rebates. */
let dearestRate: f64 = 0;
let hasCosts = false;

/** How many holdings were over their cap before the day's trade. */
let overCount: i32 = 0;
let names: i32 = 0;
/** The share of NAV after costs that may be invested. */
let ceiling: f64 = 0;
/** What a buyer's score must beat a seller's by. */
let hurdle: f64 = 0;
// The rest are money.
let typicalQuote: f64 = 0;
let window: f64 = 0;
/** The least room that is worth filling. */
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
  nameLimit: i32,
  lowestRate: f64,
  highestRate: f64,
): void {
  caps = capsAt;
  buyRates = buyRatesAt;
  sellRates = sellRatesAt;
  scores = scoresAt;
  order = orderAt;
  over = overAt;
  mostNames = nameLimit;
  dearestRate = max(highestRate, 0);
  hasCosts = lowestRate !== 0 || highestRate !== 0;
}

/** Mends, and then goes on as `rotate`. `share` is the ceiling, and `width` that of the window under it. */
export function beginSweep(
  marksAt: usize,
  quotesAt: usize,
  typical: f64,
  budget: f64,
  least: f64,
  share: f64,
  width: f64,
  margin: f64,
): f64 {
  marks = marksAt;
  quotes = quotesAt;
  typicalQuote = typical;
  left = budget;
  leastRoom = least;
  ceiling = share;
  window = width * book.nav;
  hurdle = margin;
  names = <i32>book.count;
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
  const budget = left + tradedMoney(quotes);
  const unused = rotate();
  left = budget - tradedMoney(quotes);
  spare = ceiling * (book.nav - linearCost(quotes, buyRates, sellRates)) - book.long - netMoney(quotes);
  return unused > 0 ? left : 0;
}

/**
 * Buys the best liked names out of spare cash and the least liked. Gives the turnover that is left if it ran out of
 * names first, and 0 otherwise.
 */
function rotate(): f64 {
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
    const room = doubleAt(caps, buyer) * capBase - holding * price;
    if (!(room >= leastRoom && room >= price) || price > left) continue;
    const needed = room * (1 + ceiling * doubleAt(buyRates, buyer));
    let isExhausted = false;
    while (spare < needed && (skipped < 0 || names >= mostNames)) {
      // Whatever is sold is spent again, so a sale uses turnover twice.
      const allowed = 0.5 * (left - spare);
      if (seller < 0 || holdingOf(seller) < 1) seller = leastLiked(allowed);
      if (seller < 0) break;
      isExhausted = doubleAt(scores, buyer) - doubleAt(scores, seller) <= hurdle;
      const salePrice = doubleAt(quotes, seller);
      if (isExhausted || salePrice > allowed || spare + allowed < price) break;
      const wanted = needed - spare;
      sell(seller, wanted + salePrice <= allowed ? ceil(wanted / salePrice) : floor(allowed / salePrice));
    }
    if (skipped >= 0 && names < mostNames) {
      // A sale has made way for a better name than this one.
      rank = skipped - 1;
      skipped = -1;
      continue;
    }
    const bought = buy(buyer, room);
    if (left < 2 * typicalQuote) return 0;
    // What a name with room could not take is only change, and opens no other.
    if (bought > 0 && room - bought > price) return isExhausted ? left : 0;
    if (isExhausted && spare < typicalQuote) return left;
  }
  return left;
}

/**
 * Spends the change, and prices the ticket. Gives the share of NAV that is invested after it: negated if a name is
 * still over its cap, and NaN if so much was left unspent that the caps may not hold.
 */
export function endSweep(): f64 {
  // Names that are held already may have cheaper units.
  for (let rank = 0; rank < size && spare > window; rank++) {
    const asset = integerAt(order, rank);
    const holding = holdingOf(asset);
    if (holding > 0) buy(asset, doubleAt(caps, asset) * capBase - holding * doubleAt(quotes, asset));
  }
  const cost = hasCosts ? linearCost(quotes, buyRates, sellRates) : 0;
  const gross = ceiling * (book.nav - cost) - spare;
  if (gross < capBase || gross <= 0) return NaN;
  ticket.cost = cost;
  book.idleLong = greater(0, lesser(spare, book.idleLong + window));
  let isOver = false;
  for (let k = 0; k < overCount; k++) {
    const asset = integerAt(over, k);
    isOver = isOver || holdingOf(asset) * doubleAt(marks, asset) > doubleAt(caps, asset) * gross;
  }
  return (isOver ? -gross : gross) / (book.nav - cost);
}

/** Sells what is over its cap. Where turnover does not reach, each name gets the same share of what it needs. */
function trim(): void {
  let found = 0;
  for (let k = 0, count = <i32>book.count; k < count; k++) {
    const asset = integerAt(held, k);
    setInteger(over, found, asset);
    found += <i32>(doubleAt(units, asset) * doubleAt(marks, asset) > doubleAt(caps, asset) * capBase);
  }
  overCount = found;
  let needed: f64 = 0;
  for (let k = 0; k < found; k++) {
    const excess = tradableExcess(integerAt(over, k));
    if (excess > 0) needed += excess;
  }
  let allowed = lesser(left, 0.5 * (left - lesser(spare, 0)));
  const share = needed <= allowed ? 1 : allowed / needed;
  for (let k = 0; k < found; k++) {
    const asset = integerAt(over, k);
    const price = doubleAt(quotes, asset);
    const wanted = ceil((share * tradableExcess(asset)) / price);
    const sold = wanted * price <= allowed ? wanted : floor(allowed / price);
    if (sold >= 1) allowed -= sell(asset, sold);
  }
}

/** NaN for an asset that cannot be traded today. */
function tradableExcess(asset: i32): f64 {
  return doubleAt(units, asset) * doubleAt(quotes, asset) - doubleAt(caps, asset) * capBase;
}

/** Sells the least liked holdings until the book is back under its ceiling. */
function raiseCash(): void {
  while (spare < 0) {
    const asset = leastLiked(left);
    if (asset < 0) return;
    const price = doubleAt(quotes, asset);
    const wanted = ceil(-spare / (price * (1 - ceiling * doubleAt(sellRates, asset))));
    sell(asset, greater(1, lesser(wanted, floor(left / price))));
  }
}

/** The worst holding of which a whole unit can be sold for at most `money`; −1 if there is none. */
function leastLiked(money: f64): i32 {
  let worst = -1;
  let worstScore = Infinity;
  for (let k = 0, count = <i32>book.count; k < count; k++) {
    const asset = integerAt(held, k);
    const score = doubleAt(scores, asset);
    if (score < worstScore && doubleAt(quotes, asset) <= money && holdingOf(asset) >= 1) {
      worst = asset;
      worstScore = score;
    }
  }
  return worst;
}

/** Sells `wanted` units, or as many whole ones as are held, and gives the money. */
function sell(asset: i32, wanted: f64): f64 {
  const holding = holdingOf(asset);
  const sold = wanted <= holding ? wanted : floor(holding);
  const money = sold * doubleAt(quotes, asset);
  inline.always(addTrade(asset, -sold));
  names -= <i32>(sold === holding);
  spare += money - ceiling * money * doubleAt(sellRates, asset);
  left -= money;
  return money;
}

/** Buys as many whole units as `room`, the spare cash and the turnover left allow, and gives the money. */
function buy(asset: i32, room: f64): f64 {
  const price = doubleAt(quotes, asset);
  const markUp = 1 + ceiling * doubleAt(buyRates, asset);
  const bought = floor(lesser(lesser(room, left) * markUp, spare) / (price * markUp));
  if (!(bought >= 1)) return 0;
  const money = bought * price;
  names += <i32>(holdingOf(asset) === 0);
  inline.always(addTrade(asset, bought));
  spare -= money * markUp;
  left -= money;
  return money;
}

function holdingOf(asset: i32): f64 {
  return doubleAt(units, asset) + doubleAt(trades, asset);
}
