import { isWithin } from "../../mandate/checker.js";
import { withRules } from "../../mandate/compile.js";
import { MONEY_KEYS } from "../../mandate/families/money.js";
import type { Limit, Quantity } from "../../mandate/mandate.js";
import { Tracker } from "../../mandate/tracker.js";
import { excessOf } from "../../optimize/breaches.js";
import { isCount } from "../../optimize/solver/counts.js";
import { breachBit, REFUSED } from "../breaches.js";
import type { Rules } from "../rules.js";
import type { Outlook } from "./rooms.js";

interface Fence {
  readonly limit: Limit;
  readonly bit: number;
  readonly inMoney: boolean;
  /** Whether it bounds the day's trade, not the portfolio. */
  readonly ofTrade: boolean;
  readonly isCount: boolean;
}

/** Why a move is refused: it would break, or break further, a limit on the portfolio or one on the trade. */
export type Refusal = "portfolio" | "trade";

/** The limits on the whole portfolio and the whole trade, but for the four money totals, as a day's trade is built. */
export class Fences {
  readonly limits: readonly Limit[];
  /** Whether the number of trades is capped, so that a small one takes the place of a large one. */
  readonly capsTrades: boolean;
  /** The total breach after the move last proposed, as roughly the share of gross value in the wrong place. */
  proposedBreach = 0;
  private readonly fences: readonly Fence[];
  private readonly tracker: Tracker;
  private readonly atOpening: Float64Array;
  private readonly namesRow: number;

  constructor({ mandate, goal }: Rules) {
    const limits = mandate.limits.filter(({ key }) => !(key in MONEY_KEYS));
    const followed: Limit[] = goal
      ? [{ key: "utility", label: "objective", unit: "number", low: -Infinity, high: Infinity, quantity: goal.utility }]
      : [];
    this.limits = limits;
    this.fences = limits.map((limit) => ({
      limit,
      bit: breachBit(limit.key),
      inMoney: limit.unit === "money",
      ofTrade: isOfTrade(limit.quantity),
      isCount: isCount(limit.quantity),
    }));
    this.capsTrades = this.fences.some(
      ({ limit, ofTrade, isCount }) => ofTrade && isCount && limit.key !== "closed" && limit.high < Infinity,
    );
    this.tracker = new Tracker({ ...withRules(mandate, [], [...limits, ...followed]), money: mandate.money });
    this.atOpening = new Float64Array(this.tracker.current.length);
    this.namesRow = limits.findIndex(({ key }) => key === "names");
  }

  get breach(): number {
    return this.tracker.breach;
  }

  /** What the move last proposed adds to the strategy's utility. */
  get proposedGain(): number {
    const { proposed, current } = this.tracker;
    return proposed[this.fences.length] - current[this.fences.length];
  }

  /** Whether a name can be opened only by closing another. */
  get isFull(): boolean {
    const { namesRow, tracker } = this;
    return namesRow >= 0 && tracker.current[namesRow] + 1 > tracker.high[namesRow];
  }

  /** Whether a count is out of bounds, which only a move that opens or closes something can mend. */
  get missesCount(): boolean {
    return this.fences.some(({ isCount }, row) => isCount && this.tracker.breachOf(row, this.valueAt(row)) > 0);
  }

  valueAt(row: number): number {
    return this.tracker.current[row];
  }

  open(marks: Float64Array, units: Float64Array, { scaleLow, scaleHigh }: Outlook): void {
    const { fences, tracker } = this;
    for (let row = 0; row < fences.length; row++) {
      if (!fences[row].inMoney) continue;
      const { low, high } = fences[row].limit;
      tracker.low[row] = low * (low > 0 ? scaleHigh : scaleLow);
      tracker.high[row] = high * (high > 0 ? scaleLow : scaleHigh);
    }
    this.rebase(marks, units);
  }

  /** Starts from these units, untraded. That is enough for an audit; moves need `open`. */
  rebase(marks: Float64Array, units: Float64Array): void {
    this.tracker.rebase(marks, units);
    this.atOpening.set(this.tracker.current);
  }

  /** Tries leaving two assets at these values, in money. An asset of −1 is left out. */
  propose(first: number, firstValue: number, second: number, secondValue: number): void {
    const { book } = this.tracker;
    book.begin();
    if (first >= 0) book.set(first, firstValue);
    if (second >= 0) book.set(second, secondValue);
    this.proposedBreach = this.tracker.propose();
  }

  /** Tries one asset at `value` as if the other leg of a pair kept the gross value as it is. It cannot be committed. */
  probe(asset: number, value: number): void {
    const { book } = this.tracker;
    book.begin();
    book.set(asset, value);
    book.nextGross = book.gross;
    this.tracker.propose();
  }

  /** How far the last probe took the limits in breach toward their bounds, counting any overshoot as progress too. */
  get relief(): number {
    const { current, proposed, low, high, penalties } = this.tracker;
    let relief = 0;
    for (let row = 0; row < this.fences.length; row++) {
      if (current[row] > high[row]) relief += (current[row] - proposed[row]) * penalties[row];
      else if (current[row] < low[row]) relief += (proposed[row] - current[row]) * penalties[row];
    }
    return relief;
  }

  /**
   * What stands in the way of the move last proposed. `drift` is the share by which it moves the gross value through
   * costs and rounding alone. `countsOnly` waives the limits that a later move on the same day could restore.
   */
  refusal(drift: number, countsOnly: boolean): Refusal | undefined {
    const { fences } = this;
    const { current, proposed, low, high } = this.tracker;
    let refusal: Refusal | undefined;
    for (let row = 0; row < fences.length; row++) {
      const excess = excessOf(proposed[row], low[row], high[row]);
      if (excess === 0 || isWithin(proposed[row], low[row], high[row])) continue;
      const fence = fences[row];
      if (countsOnly && !fence.ofTrade && !fence.isCount) continue;
      if (!isWorse(fence, current[row], excessOf(current[row], low[row], high[row]), excess, drift)) continue;
      if (!fence.ofTrade) return "portfolio";
      refusal = "trade";
    }
    return refusal;
  }

  commit(): void {
    this.tracker.commit();
  }

  /**
   * The keys in breach after the trade, as bits, or `REFUSED` if it has made a breach worse.
   * The scales are NAV over the first.
   */
  audit(scaleBefore: number, scaleAfter: number, drift: number): number {
    const { fences, atOpening } = this;
    let bits = 0;
    for (let row = 0; row < fences.length; row++) {
      const fence = fences[row];
      const { low, high } = fence.limit;
      const before = fence.inMoney ? atOpening[row] / scaleBefore : atOpening[row];
      const after = fence.inMoney ? this.valueAt(row) / scaleAfter : this.valueAt(row);
      if (isWithin(after, low, high)) continue;
      const excused = fence.inMoney ? drift * Math.abs(before) : 0;
      if (isWorse(fence, before, excessOf(before, low, high), excessOf(after, low, high) - excused, drift))
        return REFUSED;
      bits |= fence.bit;
    }
    return bits;
  }
}

/** A limit that is met may not be broken at all; one in breach is allowed what `drift` does to every weight. */
function isWorse(
  { limit, isCount, inMoney }: Fence,
  value: number,
  before: number,
  after: number,
  drift: number,
): boolean {
  if (before === 0 || isCount || inMoney) return after > before * (1 + 1e-12);
  const offset = "offset" in limit.quantity ? Math.abs(limit.quantity.offset) : 0;
  // Distances and tracking errors may be small while the weights behind them are not.
  const size = Math.max(Math.abs(value) + offset, limit.unit === "fraction" ? 0.25 : 0);
  return after > before + drift * size;
}

function isOfTrade(quantity: Quantity): boolean {
  return quantity.kind === "sum" ? quantity.of === "trade" : quantity.kind === "cost" || quantity.kind === "closed";
}
