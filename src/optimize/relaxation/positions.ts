import type { Mandate } from "../../mandate/mandate.js";
import type { TradeKind } from "../../mandate/setting.js";
import type { Jumps } from "../solver/ladder.js";
import { Expression, type Program } from "./program.js";

/** The positive and the negative part of a holding or a trade. */
export interface Parts {
  readonly up: Expression;
  readonly down: Expression;
}

/** One asset in a relaxation. Every amount is a weight. */
export interface Position {
  readonly asset: number;
  /** The kinds of trade that are open to it, and the most of each. */
  readonly kinds: Partial<Record<TradeKind, { readonly size: Expression; readonly most: number }>>;
  readonly weight: Expression;
  readonly holding: Parts;
  readonly trade: Parts;
  /** 1 where a part is not zero. Only where a count or a threshold needs them. */
  readonly flags: { readonly holding?: Parts; readonly trade?: Parts };
}

/**
 * What ties weights to money (Charnes and Cooper's change of variables): with `stretch` = reference / gross, an amount
 * of money m is the weight stretch · m / reference, so rules in money and rules in weight are both linear.
 */
export interface Frame {
  readonly program: Program;
  readonly mandate: Mandate;
  readonly reference: number;
  readonly stretch: Expression;
  readonly leastStretch: number;
  readonly mostStretch: number;
  /** Whether flags are whole numbers. */
  readonly integer: boolean;
}

export function frameOf(program: Program, mandate: Mandate, reference: number, integer: boolean): Frame {
  const { prices, existing, money } = mandate;
  // The least gross value of any portfolio: one unit, or the fraction that whole trades cannot close.
  const smallest = prices.reduce((least, price, i) => {
    const fraction = Math.abs(existing[i] - Math.round(existing[i]));
    return price > 0 ? Math.min(least, price * (fraction || 1)) : least;
  }, Infinity);
  const leastStretch = reference / money.gross.high;
  const mostStretch = reference / Math.max(money.gross.low, smallest);
  const stretch = program.column(leastStretch, mostStretch);
  return { program, mandate, reference, stretch, leastStretch, mostStretch, integer };
}

/** The columns and rows of one asset. Buying and selling it at once is allowed, which is what makes this convex. */
export function positionOf(frame: Frame, asset: number, jumps: Jumps): Position {
  const { program, mandate, stretch, mostStretch } = frame;
  const { units, maxWeight } = mandate.domain;
  const perUnit = mandate.prices[asset] / frame.reference;
  const [before, low, high] = [mandate.existing[asset], units.low[asset], units.high[asset]].map((x) => x * perUnit);
  const cap = Math.min(maxWeight[asset], 1);
  const kinds: Position["kinds"] = {};
  const open = (kind: TradeKind, room: number, limit: number): Expression | undefined => {
    if (!(room > 0)) return undefined;
    const most = Math.min(room * mostStretch, limit);
    kinds[kind] = { size: program.column(0, most), most };
    return kinds[kind].size;
  };
  const longBuy = open("longBuy", high - Math.max(before, 0), cap);
  const longSell = open("longSell", before - Math.max(low, 0), Infinity);
  const shortSell = open("shortSell", Math.min(before, 0) - low, cap);
  const shortBuy = open("shortBuy", Math.min(high, 0) - before, Infinity);
  const holding = {
    up: Expression.of([Math.max(before, 0), stretch], [1, longBuy], [-1, longSell]),
    down: Expression.of([Math.max(-before, 0), stretch], [1, shortSell], [-1, shortBuy]),
  };
  const trade = { up: Expression.of([1, longBuy], [1, shortBuy]), down: Expression.of([1, longSell], [1, shortSell]) };

  if (before !== 0) program.require(0, Expression.of([1, holding.up], [1, holding.down]), cap);
  // No more of a position is closed than there was.
  if (longSell && (longBuy || shortSell)) {
    program.require(-Infinity, Expression.of([1, longSell], [-before, stretch]), 0);
  }
  if (shortBuy && (longBuy || shortSell)) {
    program.require(-Infinity, Expression.of([1, shortBuy], [before, stretch]), 0);
  }
  const directions = [
    { part: trade.up, most: high - before, least: low - before, end: high },
    { part: trade.down, most: before - low, least: before - high, end: -low },
  ];
  for (const { part, most, least, end } of directions) {
    // A bound in units needs no row where the weight cap stops the holding first.
    const binds = most > 0 && (end + perUnit) * frame.leastStretch < cap;
    if (binds) program.require(-Infinity, Expression.of([1, part], [-most, stretch]), 0);
    if (least > 0) program.require(0, Expression.of([1, part], [-least, stretch]), Infinity);
  }
  const weight = Expression.of([1, holding.up], [-1, holding.down]);
  const position = { asset, kinds, weight, holding, trade, flags: {} };
  return { ...position, flags: flagsOf(frame, position, jumps) };
}

function flagsOf(frame: Frame, { asset, kinds, holding, trade }: Position, jumps: Jumps): Position["flags"] {
  const { program, mandate, integer } = frame;
  const { minHolding, minTrade, minWeight, maxWeight, units } = mandate.domain;
  const perUnit = mandate.prices[asset] / frame.reference;
  const flag = (size: Expression, least: number, most: number): Expression => {
    if (!(most > 0)) return new Expression();
    const isUsed = program.column(0, 1, integer);
    program.require(-Infinity, Expression.of([1, size], [-most, isUsed]), 0);
    if (least > 0) program.require(0, Expression.of([1, size], [-least, isUsed]), Infinity);
    return isUsed;
  };
  const either = (up: Expression, down: Expression): Parts => {
    program.require(-Infinity, Expression.of([1, up], [1, down]), 1);
    return { up, down };
  };
  const leastOf = (least: number): number => least * perUnit * frame.leastStretch;
  const mostOf = (most: number): number => Math.min(most * perUnit * frame.mostStretch, maxWeight[asset], 1);
  const roomIn = (...open: TradeKind[]): number => open.reduce((total, kind) => total + (kinds[kind]?.most ?? 0), 0);

  const twoSided = units.low[asset] < 0 && units.high[asset] > 0;
  const leastHeld = minWeight[asset] + minHolding.up[asset] + minHolding.down[asset];
  const flagsHolding = jumps.holding || (integer && (twoSided || leastHeld > 0));
  const flagsTrade = jumps.trade || (integer && minTrade.up[asset] + minTrade.down[asset] > 0);
  return {
    holding: flagsHolding
      ? either(
          flag(holding.up, Math.max(minWeight[asset], leastOf(minHolding.up[asset])), mostOf(units.high[asset])),
          flag(holding.down, Math.max(minWeight[asset], leastOf(minHolding.down[asset])), mostOf(-units.low[asset])),
        )
      : undefined,
    trade: flagsTrade
      ? either(
          flag(trade.up, leastOf(minTrade.up[asset]), roomIn("longBuy", "shortBuy")),
          flag(trade.down, leastOf(minTrade.down[asset]), roomIn("longSell", "shortSell")),
        )
      : undefined,
  };
}
