import type { QuadraticQuantity, SumQuantity, UtilityQuantity } from "../../mandate/mandate.js";
import type { Frame, Position } from "./positions.js";
import { Expression } from "./program.js";
import { cornerVariance, costBelow, riskBelow, type Spot, type Underestimate } from "./tangents.js";

/** One scenario's gain net of costs, and its variance or volatility as the utility needs. */
export interface ScenarioParts {
  readonly net: Expression;
  readonly risk?: Expression;
}

/** Quantities as linear expressions. For any real portfolio, each can take its true value or, as stated, one that errs safely. */
export class Expressions {
  private readonly underestimates: Underestimate[] = [];
  private cost: Underestimate | undefined;

  constructor(
    private readonly frame: Frame,
    private readonly positions: readonly Position[],
  ) {}

  /** Lays tangents under every curved quantity so far, and returns how many. */
  tighten(spot: Spot): number {
    return this.underestimates.reduce((laid, part) => laid + part.tighten(spot), 0);
  }

  /** Undefined where costs have no convex function under them. */
  scenariosOf({ utility, scenarios, target }: UtilityQuantity): ScenarioParts[] | undefined {
    const cost = this.costs();
    if (!cost) return undefined;
    const distance = utility === "minDistance" && target ? this.distance(target) : undefined;
    const root = utility === "meanVolatility" || utility === "informationRatio";
    return scenarios.map(({ gain, variance }) => ({
      net: Expression.of([1, gain && this.sum(gain)], [-1, distance], [-1, cost]),
      risk: variance && this.risk({ ...variance, root }),
    }));
  }

  /** At least the utility. Not for the information ratio. */
  utilityOf(quantity: UtilityQuantity): Expression | undefined {
    const aversion = quantity.utility === "minVariance" ? 1 : quantity.riskAversion;
    if (aversion < 0) return undefined;
    const each = this.scenariosOf(quantity)?.map(({ net, risk }) => Expression.of([1, net], [-aversion, risk]));
    if (!each) return undefined;
    if (quantity.combine === "worst") return this.leastOf(each);
    return Expression.of(...each.map((utility, k) => [quantity.scenarios[k].weight, utility] as const));
  }

  sum({ of, scale, up, down, offset }: SumQuantity): Expression {
    const total = new Expression().plus(offset);
    for (const position of this.positions) {
      const parts = scale === "count" ? position.flags[of] : position[of];
      total.add(up[position.asset], parts?.up).add(down[position.asset], parts?.down);
    }
    return total;
  }

  /** Σ|w|. */
  gross(): Expression {
    return Expression.of(...this.positions.map((position) => [1, sizeOf(position)] as const));
  }

  /** At least Σ|w − from|. */
  distance(from: Float64Array): Expression {
    const { program, mandate } = this.frame;
    const total = new Expression().plus(
      from.reduce((sum, x, i) => (mandate.prices[i] > 0 ? sum : sum + Math.abs(x)), 0),
    );
    for (const position of this.positions) {
      // |w − from| = |w| + |from| − 2·overlap, where the overlap is the lesser of |from| and the part of w on its side.
      const target = from[position.asset];
      total.add(1, sizeOf(position)).plus(Math.abs(target));
      if (target === 0) continue;
      const overlap = program.column(0, Math.abs(target));
      program.require(0, Expression.of([1, position.holding[target > 0 ? "up" : "down"]], [-1, overlap]), Infinity);
      total.add(-2, overlap);
    }
    return total;
  }

  /** At least the sum of the `count` largest |w|. */
  largest(count: number): Expression {
    const { program } = this.frame;
    const threshold = program.column(0, 1);
    const total = Expression.of([count, threshold]);
    for (const position of this.positions) {
      const excess = program.column(0, 1);
      program.require(0, Expression.of([1, excess], [1, threshold], [-1, sizeOf(position)]), Infinity);
      total.add(1, excess);
    }
    return total;
  }

  /** At most the variance or volatility, and nearer to it with each tangent. */
  risk(quantity: QuadraticQuantity): Expression {
    const risk = riskBelow(this.frame, this.positions, quantity);
    this.underestimates.push(risk);
    return risk.value;
  }

  /** A portfolio is a mix of corners, so by Jensen's inequality its variance is at most the same mix of theirs. */
  varianceAbove(quantity: QuadraticQuantity): Expression {
    const total = new Expression();
    for (const { asset, holding } of this.positions) {
      total.add(cornerVariance(quantity, asset, 1), holding.up).add(cornerVariance(quantity, asset, -1), holding.down);
    }
    return total;
  }

  /** At most cost / gross; undefined where no convex function lies under that. */
  costs(): Expression | undefined {
    if (!this.cost) {
      this.cost = costBelow(this.frame, this.positions);
      if (this.cost) this.underestimates.push(this.cost);
    }
    return this.cost?.value;
  }

  private leastOf(expressions: readonly Expression[]): Expression {
    if (expressions.length === 1) return expressions[0];
    let size = 1e-12;
    for (const { coefficients } of expressions) {
      for (const x of coefficients.values()) size = Math.max(size, Math.abs(x));
    }
    const least = Expression.of([size, this.frame.program.column(-Infinity, Infinity)]);
    for (const expression of expressions) {
      this.frame.program.require(0, Expression.of([1, expression], [-1, least]), Infinity);
    }
    return least;
  }
}

function sizeOf({ holding }: Position): Expression {
  return Expression.of([1, holding.up], [1, holding.down]);
}
