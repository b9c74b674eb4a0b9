import type { Highs } from "highs";
import type { AssetRule, Limit, UtilityQuantity } from "../../mandate/mandate.js";
import { type Brief, pricedLimits } from "../brief.js";
import { curvesUp } from "../convexity.js";
import { countLimits, isCount, jumpsOf } from "../solver/counts.js";
import { Expressions } from "./expressions.js";
import { type Frame, frameOf, type Position, positionOf } from "./positions.js";
import { Expression, type Outcome, Program } from "./program.js";
import type { Spot } from "./tangents.js";

/**
 * A linear program that every portfolio of the brief's mandate meets, over the whole money band. What cannot be said
 * in it, such as risk fractions, is left out: so an empty relaxation proves a mandate impossible, and its optimum is a
 * bound. Call `dispose` when done.
 */
export class Relaxation {
  readonly program: Program;
  /** At most the price of the soft breaches. */
  readonly penalty = new Expression();
  readonly expressions: Expressions;
  private readonly frame: Frame;
  private readonly positions: Position[];

  /** `reference` is a gross value that sets the scale. With `integer`, counts, thresholds and sides are exact. */
  constructor(highs: Highs, brief: Brief, reference: number, integer = false) {
    const { mandate, soft, prices } = brief;
    const { units } = mandate.domain;
    this.program = new Program(highs);
    this.frame = frameOf(this.program, mandate, reference, integer);
    // An asset with nowhere to be makes the program empty, as 0 = 1 does.
    if (units.low.some((low, i) => low > units.high[i])) this.program.require(1, new Expression(), 1);
    this.positions = jumpsOf(brief).flatMap((jumps, asset) =>
      mandate.prices[asset] > 0 ? positionOf(this.frame, asset, jumps) : [],
    );
    this.expressions = new Expressions(this.frame, this.positions);
    this.program.require(1, this.expressions.gross(), 1);
    for (const { limit, price } of pricedLimits(brief)) if (!isCount(limit.quantity)) this.addLimit(limit, price);
    for (const { limit, price } of countLimits(brief)) this.addLimit(limit, price);
    for (const rule of soft.assetRules) this.addSoftRule(rule, prices[rule.key]);
  }

  /** Lays tangents at a portfolio. */
  touch(weights: Float64Array, gross: number): void {
    this.expressions.tighten({ weights, stretch: this.frame.reference / gross });
  }

  /** Solves, lays tangents that cut the solution off, and solves again, `rounds` times at most. */
  maximise(objective: Expression, rounds: number): Outcome {
    let outcome = this.program.maximise(objective);
    for (let round = 1; round < rounds && outcome.status === "solved"; round++) {
      if (this.expressions.tighten(this.spotOf(outcome.solution)) === 0) break;
      const next = this.program.maximise(objective);
      if (next.status === "unknown") break;
      outcome = next;
    }
    return outcome;
  }

  /** Money in each asset. */
  valuesOf(solution: Float64Array): Float64Array {
    const { weights, stretch } = this.spotOf(solution);
    return weights.map((weight) => (weight * this.frame.reference) / stretch);
  }

  dispose(): void {
    this.program.dispose();
  }

  private spotOf(solution: Float64Array): Spot {
    const weights = new Float64Array(this.frame.mandate.size);
    for (const { asset, weight } of this.positions) weights[asset] = weight.at(solution);
    return { weights, stretch: this.frame.stretch.at(solution), solution };
  }

  private addLimit(limit: Limit, price: number): void {
    const { quantity, low, high } = limit;
    switch (quantity.kind) {
      case "sum": {
        const { scale, offset } = quantity;
        if (scale !== "money") this.bound(low, this.expressions.sum(quantity), high, price);
        else this.boundMoney(low - offset, this.expressions.sum({ ...quantity, offset: 0 }), high - offset, price);
        break;
      }
      case "closed": {
        const closed = new Expression();
        for (const { asset, flags } of this.positions) {
          if (this.frame.mandate.existing[asset] !== 0) {
            closed.plus(1).add(-1, flags.holding?.up).add(-1, flags.holding?.down);
          }
        }
        this.bound(low, closed, high, price);
        break;
      }
      case "distance":
        this.bound(low, this.expressions.distance(quantity.from), high, price);
        break;
      case "largest":
        if (high < 1) this.bound(-Infinity, this.expressions.largest(quantity.count), high, price);
        break;
      case "cost": {
        const cost = this.expressions.costs();
        const isExact = this.frame.mandate.setting.costs.every(({ per, power }) => per !== "trade" && power === 1);
        if (cost) this.boundMoney(isExact ? low : -Infinity, cost, high, price);
        break;
      }
      case "quadratic":
        if (!curvesUp(limit, quantity.model)) break;
        if (high < Infinity) this.bound(-Infinity, this.expressions.risk(quantity), high, price);
        if (low > 0 && price === Infinity) {
          this.bound(quantity.root ? low * low : low, this.expressions.varianceAbove(quantity), Infinity, price);
        }
        break;
      case "utility":
        this.addUtilityFloor(quantity, low, price);
        break;
    }
  }

  private addUtilityFloor(quantity: UtilityQuantity, least: number, price: number): void {
    if (quantity.utility !== "informationRatio") {
      const utility = this.expressions.utilityOf(quantity);
      if (utility) this.bound(least, utility, Infinity, price);
    } else if (least >= 0 && price === Infinity && (quantity.combine === "worst" || quantity.scenarios.length === 1)) {
      for (const { net, risk } of this.expressions.scenariosOf(quantity) ?? []) {
        this.bound(0, Expression.of([1, net], [-least, risk]), Infinity, price);
      }
    }
  }

  private addSoftRule(rule: AssetRule, price: number): void {
    if (!("range" in rule)) return;
    for (const position of this.positions) {
      const { up, down } = position[rule.of];
      const amount = Expression.of([1, up], [-1, down]);
      const per = rule.unit === "units" ? this.frame.mandate.prices[position.asset] : 1;
      const [low, high] = [rule.range.low[position.asset], rule.range.high[position.asset]];
      if (rule.unit === "weight") this.bound(low, amount, high, price);
      else this.boundMoney(low * per, amount, high * per, price / per);
    }
  }

  private bound(low: number, value: Expression, high: number, price: number): void {
    if (price === Infinity) {
      this.program.require(low, value, high);
      return;
    }
    if (low === -Infinity && high === Infinity) return;
    const breach = this.program.column(0, Infinity);
    this.penalty.add(price, breach);
    this.program.require(low, Expression.of([1, value], [1, breach]), Infinity);
    this.program.require(-Infinity, Expression.of([1, value], [-1, breach]), high);
  }

  /** `value` is a weight; the bounds are money, and the price is for each unit of it. */
  private boundMoney(low: number, value: Expression, high: number, price: number): void {
    const { stretch, reference, mostStretch } = this.frame;
    const over = (money: number): Expression => Expression.of([1, value], [-money / reference, stretch]);
    const perWeight = price === Infinity ? price : (price * reference) / mostStretch;
    if (low > -Infinity) this.bound(0, over(low), Infinity, perWeight);
    if (high < Infinity) this.bound(-Infinity, over(high), 0, perWeight);
  }
}
