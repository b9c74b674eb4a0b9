import { ROUNDING_ERROR } from "./bands.js";
import { breachBit } from "./breaches.js";
import type { Ledger } from "./ledger.js";
import type { Path } from "./path.js";
import { type CostRates, costRates, type Rules } from "./rules.js";
import type { Session } from "./sessions.js";
import { MOST_CHANGES_OF_MIND, SPENT_ENOUGH, type Trader } from "./traders.js";

const PLAIN_KEYS = new Set(["longOnly", "maxWeight", "tradable", "names", "grossValue", "netValue", "longValue"]);
const OVER_CAP = breachBit("maxWeight");

/**
 * The day's trade under a long-only mandate of weight caps, a most number of names and money, with costs that are a
 * share of the money traded. No limit ties one asset to another, so a single pass is enough: sell what is over its cap,
 * then go down the trader's order, filling each name to its cap out of the least liked holding. The pass itself is in
 * kernels/trade/sweep.ts.
 */
export class Sweep {
  /** Whether the mandate has nothing else. If it has, a sweep's trade stands only on days when it happens to meet it all. */
  readonly knowsAllRules: boolean;
  private readonly ledger: Ledger;
  private readonly mostNames: number;
  private readonly mostTraded: number;
  /** The cost of a sale and a purchase together, as a share of the money moved; NaN where it differs among assets. */
  private readonly roundTrip: number;
  /** The trader whose scores the kernel has, and how often it had changed them by then. */
  private trader: Trader | undefined;
  private changes = 0;

  private constructor({ mandate, forcedTrade, mostTraded }: Rules, { buy, sell }: CostRates, ledger: Ledger) {
    const { caps, buyRates, sellRates } = ledger.forSweep;
    const isEven = [buy, sell].every((rates) => rates.every((rate) => rate === rates[0]));
    this.knowsAllRules =
      !forcedTrade &&
      [...mandate.assetRules, ...mandate.limits].every(({ key }) => PLAIN_KEYS.has(key)) &&
      !mandate.limits.some(({ key, low }) => key === "names" && low > 1);
    this.ledger = ledger;
    this.mostNames = Math.min(mandate.size, mandate.limits.find(({ key }) => key === "names")?.high ?? Infinity);
    this.mostTraded = mostTraded;
    this.roundTrip = isEven ? buy[0] + sell[0] : Number.NaN;
    this.trader = undefined;
    // A finite cap keeps 0 · ∞ out of the arithmetic.
    caps.set(mandate.domain.maxWeight.map((cap) => (cap < 1 ? cap : 2)));
    buyRates.set(buy);
    sellRates.set(sell);
    ledger.functions.limitSweep(this.mostNames, Math.min(...buy, ...sell), Math.max(...buy, ...sell), OVER_CAP);
  }

  /** Undefined where the rules leave no hope that a sweep will do. */
  static under(rules: Rules, ledger: Ledger): Sweep | undefined {
    const { constraints, size } = rules.mandate;
    const rates = costRates(rules.costs, size);
    return constraints.longOnly && rates && !rules.goal ? new Sweep(rules, rates, ledger) : undefined;
  }

  /** Fills the ticket with up to `budget` of money. False on a day that a sweep cannot serve. */
  deal({ book, bands, trader }: Path, session: Session, budget: number): boolean {
    const { ledger } = this;
    const { functions } = ledger;
    const hurdle = trader.weighsCosts ? this.roundTrip : 0;
    if (book.short > 0 || book.count > this.mostNames || Number.isNaN(hurdle)) return false;
    this.listenTo(trader);
    bands.aim((book.long + book.idleLong) / book.nav, 0);
    let unused = functions.beginSweep(session.typicalQuote, budget, bands.longCeiling, bands.longWindow, hurdle);
    for (let changes = 0; unused > (1 - SPENT_ENOUGH) * budget && changes < MOST_CHANGES_OF_MIND; changes++) {
      if (!trader.reconsider()) break;
      this.listenTo(trader);
      unused = functions.resumeSweep();
    }
    const invested = functions.endSweep();
    ledger.ticket.breaches |= bands.breaches(invested, 0);
    return !Number.isNaN(invested);
  }

  /**
   * Takes the path through the stage's days from `first` on without leaving the kernel, where nothing but the sweep has
   * a say. Gives the first day that needs more, or the stage's length.
   */
  coast({ trader, bands, pace, firstNav }: Path, first: number): number {
    if (!this.knowsAllRules || !trader.isSteady || !bands.oneSided) return first;
    const { functions, forSweep, days } = this.ledger;
    const { long, longWindow, oneSidedBits } = bands;
    this.listenTo(trader);
    // In the order of `Terms` in kernels/trade/coast.ts.
    const turnover = [pace, this.mostTraded, firstNav, 1 - SPENT_ENOUGH];
    forSweep.terms.set([...turnover, long.low, long.high, longWindow, ROUNDING_ERROR, oneSidedBits]);
    return functions.coast(first, days, forSweep.terms.byteOffset);
  }

  private listenTo(trader: Trader): void {
    if (trader === this.trader && trader.changes === this.changes) return;
    this.trader = trader;
    this.changes = trader.changes;
    this.ledger.forSweep.scores.set(trader.scores);
    this.ledger.forSweep.order.set(trader.order);
    this.ledger.functions.forgetScores();
  }
}
