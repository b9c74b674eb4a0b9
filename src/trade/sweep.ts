import { breachBit } from "./breaches.js";
import type { Ledger } from "./ledger.js";
import type { Path } from "./path.js";
import { type CostRates, costRates, type Rules } from "./rules.js";
import type { Session } from "./sessions.js";
import { leastMove, MOST_CHANGES_OF_MIND, SPENT_ENOUGH, type Trader } from "./traders.js";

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
  /** The cost of a sale and a purchase together, as a share of the money moved; NaN where it differs among assets. */
  private readonly roundTrip: number;
  /** The trader whose scores the kernel has, and how often it had changed them by then. */
  private trader: Trader | undefined;
  private changes = 0;

  private constructor({ mandate, forcedTrade }: Rules, { buy, sell }: CostRates, ledger: Ledger) {
    const { caps, buyRates, sellRates, scores, order, over } = ledger.forSweep;
    const isEven = [buy, sell].every((rates) => rates.every((rate) => rate === rates[0]));
    this.knowsAllRules =
      !forcedTrade &&
      [...mandate.assetRules, ...mandate.limits].every(({ key }) => PLAIN_KEYS.has(key)) &&
      !mandate.limits.some(({ key, low }) => key === "names" && low > 1);
    this.ledger = ledger;
    this.mostNames = Math.min(mandate.size, mandate.limits.find(({ key }) => key === "names")?.high ?? Infinity);
    this.roundTrip = isEven ? buy[0] + sell[0] : Number.NaN;
    this.trader = undefined;
    // A finite cap keeps 0 · ∞ out of the arithmetic.
    caps.set(mandate.domain.maxWeight.map((cap) => (cap < 1 ? cap : 2)));
    buyRates.set(buy);
    sellRates.set(sell);
    const [a, b, c, d, e, f] = [caps, buyRates, sellRates, scores, order, over].map(({ byteOffset }) => byteOffset);
    ledger.functions.placeSweep(a, b, c, d, e, f, this.mostNames, Math.min(...buy, ...sell), Math.max(...buy, ...sell));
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
    let unused = functions.beginSweep(
      ledger.marksAt(session),
      ledger.quotesAt(session),
      session.typicalQuote,
      budget,
      leastMove(budget, book.long),
      bands.longCeiling,
      bands.longWindow,
      hurdle,
    );
    for (let changes = 0; unused > (1 - SPENT_ENOUGH) * budget && changes < MOST_CHANGES_OF_MIND; changes++) {
      if (!trader.reconsider()) break;
      this.listenTo(trader);
      unused = functions.resumeSweep();
    }
    const invested = functions.endSweep();
    ledger.ticket.breaches = bands.breaches(Math.abs(invested), 0) | (invested < 0 ? OVER_CAP : 0);
    return !Number.isNaN(invested);
  }

  private listenTo(trader: Trader): void {
    if (trader === this.trader && trader.changes === this.changes) return;
    this.trader = trader;
    this.changes = trader.changes;
    this.ledger.forSweep.scores.set(trader.scores);
    this.ledger.forSweep.order.set(trader.order);
  }
}
