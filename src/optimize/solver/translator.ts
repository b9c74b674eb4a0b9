import { assetCost } from "../../mandate/costs.js";
import type { AssetRule, Limit, Mandate, SumQuantity, UtilityQuantity } from "../../mandate/mandate.js";
import type { CostTerm } from "../../mandate/setting.js";
import { ruleBreach } from "../breaches.js";
import { chargesEveryKind, curvesUp, isAbrupt } from "../convexity.js";
import { type Ladder, span } from "./ladder.js";
import { Blend, Curves, Hinges, LargestSizes, Single, Total } from "./plain-terms.js";
import { Quadratic, Ratio, RiskShare } from "./risk-terms.js";
import { Point, Probes, type Term } from "./term.js";

/** low ≤ term ≤ high, at a price per unit of breach: Infinity for a hard row. */
export interface Row {
  readonly term: Term;
  readonly low: number;
  readonly high: number;
  readonly price: number;
  /** For one of a family of rows: it cannot bind unless this asset is held. */
  readonly asset?: number;
}

/**
 * The variance under a ratio counts as at least this share of a typical one. That keeps the ratio finite where a
 * singular model lets a portfolio have no risk at all.
 */
const RATIO_FLOOR = 1e-6;

/** Restates quantities as terms in the weights at one gross value, adding variables and rows where they have corners. */
export class Translator {
  readonly rows: Row[] = [];
  private readonly size: number;
  private readonly zeros: Float64Array;
  private readonly ones: Float64Array;
  private readonly cost: Term | undefined;
  private readonly typical: Point;
  private readonly typicalProbes: Probes;

  /** `ladders` has an entry for each asset, and grows. `existing` is in weights. */
  constructor(
    private readonly mandate: Mandate,
    private readonly gross: number,
    private readonly existing: Float64Array,
    private readonly ladders: Ladder[],
    costs: readonly CostTerm[],
  ) {
    const { size, prices } = mandate;
    this.size = size;
    this.zeros = new Float64Array(size);
    this.ones = new Float64Array(size).fill(1);
    this.cost = costs.length > 0 ? this.costOf(costs) : undefined;

    // The typical portfolio: ten names from across the universe, with weights that rise evenly and sum to 1.
    const universe = [...prices.keys()].filter((asset) => prices[asset] > 0);
    const names = Math.min(universe.length, 10);
    this.typical = new Point(size, size);
    for (let k = 0; k < names; k++) {
      this.typical.x[universe[Math.floor((k * universe.length) / names)]] = (2 * (k + 1)) / (names * (names + 1));
    }
    this.typicalProbes = new Probes(2 * size);
    for (const asset of universe) {
      for (const step of [-0.05, 0.05]) this.typicalProbes.add(asset, this.typical.x[asset] + step);
    }
    // Σ|w| = 1.
    this.rows.push({ term: this.hinges(this.ones, this.ones, this.zeros, 0), low: 1, high: 1, price: Infinity });
  }

  /** The steepest slope in any asset, at a typical portfolio. It is what scales a term for the solver. */
  steepness(term: Term): number {
    const slopes = new Float64Array(this.typicalProbes.count);
    term.addSlopes(this.typical, 1, this.typicalProbes, slopes);
    let most = 0;
    for (const slope of slopes) most = Math.max(most, Math.abs(slope));
    return most;
  }

  addLimit(limit: Limit, price: number): void {
    const { quantity, low, high } = limit;
    const add = (term: Term, per = 1): void => {
      this.rows.push({ term, low: low / per, high: high / per, price: price * per });
    };
    switch (quantity.kind) {
      case "sum": {
        const per = quantity.scale === "money" ? this.gross : 1;
        add(this.sum(quantity, per), per);
        break;
      }
      case "distance":
        add(this.distance(quantity.from));
        break;
      case "cost":
        add(this.cost ?? new Blend([]), this.gross);
        break;
      case "quadratic":
        add(new Quadratic(this.size, quantity, curvesUp(limit, quantity.model)));
        break;
      case "riskShare": {
        const { model, up, down, offset } = quantity;
        const members = [...up.keys()].filter((i) => up[i] !== 0 || down[i] !== 0);
        add(new RiskShare(model, members, up, down, offset));
        break;
      }
      case "riskExcess": {
        const excess = price === Infinity ? undefined : this.variable(0, 1e3);
        quantity.caps.forEach((cap, asset) => {
          if (cap === Infinity || this.mandate.prices[asset] === 0) return;
          const share = new RiskShare(quantity.model, [asset], this.ones, this.ones, -cap);
          this.addCeiling(share, [excess], asset, high);
        });
        if (excess) this.rows.push({ term: excess, low: -Infinity, high: 0, price });
        break;
      }
      case "largest":
        if (low > 0) this.rows.push({ term: new LargestSizes(this.size, quantity.count), low, high: Infinity, price });
        if (high < 1) this.rows.push({ term: this.largestSum(quantity.count), low: -Infinity, high, price });
        break;
      case "utility":
        this.rows.push({ term: this.loss(quantity).term, low: -high, high: -low, price });
        break;
    }
  }

  /** Minus the utility. */
  loss(quantity: UtilityQuantity, ignoresCosts = false): { term: Term; steepness: number } {
    const cost = ignoresCosts ? undefined : this.cost;
    const losses = quantity.scenarios.map((_, k) => this.scenarioLoss(quantity, k, cost));
    const steepness = Math.max(...losses.map((loss) => this.steepness(loss)));
    if (quantity.combine === "mean" || losses.length === 1) {
      return { term: new Blend(losses.map((loss, k) => [quantity.scenarios[k].weight, loss])), steepness };
    }
    const worst = new Blend([[steepness || 1, this.variable(-1e4, 1e4)]]);
    for (const loss of losses) this.addCeiling(loss, [worst]);
    return { term: worst, steepness };
  }

  /** The sum of every asset's breach of the rule. */
  ruleBreaches(rule: AssetRule): Term {
    const { prices } = this.mandate;
    const origin = rule.of === "trade" ? this.existing : this.zeros;
    const perWeight = prices.map((price) => {
      if (rule.unit === "weight" || price === 0) return 1;
      return rule.unit === "money" ? this.gross : this.gross / price;
    });
    for (let i = 0; i < this.size; i++) {
      const ends = "range" in rule ? [rule.range.low[i], rule.range.high[i]] : [-rule.least.down[i], rule.least.up[i]];
      this.ladders[i].kinks.push(...ends.filter(Number.isFinite).map((end) => origin[i] + end / perWeight[i]));
    }
    return new Curves(this.size, (i, x) => ruleBreach(rule, i, (x - origin[i]) * perWeight[i]), "range" in rule);
  }

  private scenarioLoss(quantity: UtilityQuantity, scenario: number, cost: Term | undefined): Term {
    const { gain, variance } = quantity.scenarios[scenario];
    const { utility, riskAversion, target } = quantity;
    const root = utility === "meanVolatility" || utility === "informationRatio";
    const floor =
      utility === "informationRatio" && variance
        ? RATIO_FLOOR * this.typical.risk(variance.model).variance || undefined
        : undefined;
    const risk = variance && new Quadratic(this.size, { ...variance, root }, true, floor);
    const net = new Blend([
      [1, gain && this.sum(gain, 1)],
      [-1, utility === "minDistance" ? this.distance(target ?? this.zeros) : undefined],
      [-1, cost],
    ]);
    if (utility === "informationRatio" && risk) return new Blend([[-1, new Ratio(net, risk)]]);
    return new Blend([
      [-1, net],
      [utility === "minVariance" ? 1 : riskAversion, risk],
    ]);
  }

  /** At least the sum of the `count` largest |w|: count · θ + Σ zᵢ, where zᵢ ≥ |wᵢ| − θ and zᵢ ≥ 0. */
  private largestSum(count: number): Term {
    const threshold = this.variable(0, 1);
    const first = this.ladders.length;
    this.mandate.prices.forEach((price, asset) => {
      if (price > 0) this.addCeiling(new Single(asset, false), [threshold, this.variable(0, 1)], asset);
    });
    return new Blend([
      [count, threshold],
      [1, new Total(first, this.ladders.length)],
    ]);
  }

  /** The hard row term ≤ Σ ceilings + high. */
  private addCeiling(term: Term, ceilings: readonly (Term | undefined)[], asset?: number, high = 0): void {
    const gap = new Blend([[1, term], ...ceilings.map((ceiling) => [-1, ceiling] as const)]);
    this.rows.push({ term: gap, low: -Infinity, high, price: Infinity, asset });
  }

  private variable(low: number, high: number): Term {
    this.ladders.push({ pieces: [span(low, high)], kinks: [], shortfall: 0 });
    return new Single(this.ladders.length - 1, true);
  }

  private sum({ of, up, down, offset }: SumQuantity, per: number): Term {
    return this.hinges(up, down, of === "trade" ? this.existing : this.zeros, offset / per);
  }

  private distance(from: Float64Array): Term {
    for (let i = 0; i < this.size; i++) if (from[i] !== 0) this.ladders[i].kinks.push(from[i]);
    return this.hinges(this.ones, this.ones, from, 0);
  }

  private hinges(up: Float64Array, down: Float64Array, centre: Float64Array, offset: number): Term {
    return new Hinges(up, down, centre, offset, (i) => {
      const { pieces } = this.ladders[i];
      return pieces[0].low < centre[i] && centre[i] < pieces[pieces.length - 1].high;
    });
  }

  /** cost / gross. */
  private costOf(costs: readonly CostTerm[]): Term {
    const { gross, existing, mandate } = this;
    const { prices, existing: before } = mandate;
    const costAt = (terms: readonly CostTerm[], i: number, x: number): number =>
      x === existing[i] || prices[i] === 0
        ? 0
        : assetCost(terms, i, prices[i], before[i], (x * gross) / prices[i]) / gross;
    const steep = costs.filter(({ per, power }) => (per === "value" || per === "unit") && power > 1);
    const bend = (i: number, x: number): number => {
      const step = Math.sign(x - existing[i]) * Math.max(0.1 * Math.abs(x - existing[i]), 1e-4);
      const change = costAt(steep, i, x) - 2 * costAt(steep, i, x + step) + costAt(steep, i, x + 2 * step);
      return change > 0 ? change / (step * step) : 0;
    };
    const longOnly = mandate.money.short.high === 0;
    const convex = costs.every(
      (term) =>
        !isAbrupt(term) &&
        term.rate.every((rate, i) => rate >= 0 && (term.basis?.[i] ?? 0) <= prices[i]) &&
        (longOnly || (term.per !== "gain" && chargesEveryKind(term))),
    );
    return new Curves(this.size, (i, x) => costAt(costs, i, x), convex, steep.length > 0 ? bend : undefined);
  }
}
