import type { SumQuantity } from "../../mandate/mandate.js";
import { sum } from "../../math/numbers.js";
import type { Rules } from "../rules.js";
import type { Desk } from "./desk.js";
import type { Goal, Pairs, Sizes } from "./pairs.js";
import type { Side } from "./totals.js";

/** Slopes are measured over this share of gross value, and no move is smaller. */
const PROBE = 1e-4;
/** A fee for each trade is spread over a move of up to this share instead. */
const PROBE_WITH_FEES = 0.01;
/** Slopes are measured again after a move of this share of the day's turnover. */
const STEP = 1 / 12;

/** Spends the day's turnover on a strategy's utility, by pair moves down the steepest slope while they gain. */
export class Pursuit implements Goal {
  readonly hurdle = 0;
  private readonly desk: Desk;
  private readonly pairs: Pairs;
  private readonly hasFees: boolean;
  /** The gains that are to follow the signal, each with its benchmark's weights. */
  private readonly gains: { readonly gain: Mutable<SumQuantity>; readonly benchmark?: Float64Array }[] = [];
  private readonly sizes: Sizes = { least: 0, enough: 0, noise: 1e-14 };
  private readonly gain = (): number => this.desk.fences.proposedGain;

  constructor(desk: Desk, pairs: Pairs, { costs, mandate }: Rules, { objective, utility }: NonNullable<Rules["goal"]>) {
    this.desk = desk;
    this.pairs = pairs;
    this.hasFees = costs.some(({ per, power }) => per === "trade" || power < 1);
    objective.scenarios.forEach(({ alpha, benchmark }, k) => {
      const { gain } = utility.scenarios[k];
      if (!gain || alpha !== undefined) return;
      const index = benchmark === undefined ? undefined : mandate.setting.benchmarks[benchmark];
      const weights = index && "weights" in index ? pricedShares(index.weights, mandate.prices) : undefined;
      this.gains.push({ gain, benchmark: weights });
    });
  }

  /** Makes the utility that of these expected returns. Call it before the desk opens. */
  expect(scores: Float64Array): void {
    for (const { gain, benchmark } of this.gains) {
      gain.offset = 0;
      for (let asset = 0; asset < scores.length; asset++) {
        gain.up[asset] = scores[asset];
        gain.down[asset] = -scores[asset];
        if (benchmark) gain.offset -= benchmark[asset] * scores[asset];
      }
    }
  }

  pursue(): void {
    const { desk, pairs, sizes } = this;
    sizes.least = Math.min(PROBE * desk.totals.gross, desk.budget / 64);
    sizes.enough = STEP * desk.budget;
    for (let moves = desk.mostMoves; moves > 0 && desk.left > 2 * sizes.least; moves--) {
      pairs.rank(this);
      if (!pairs.move(this)) return;
    }
  }

  slope(asset: number, direction: number): number {
    const { desk } = this;
    const probe = this.hasFees ? Math.min(desk.left / 2, PROBE_WITH_FEES * desk.totals.gross) : this.sizes.least;
    const money = Math.min(probe, desk.reach(asset, direction));
    if (money <= 0) return Number.NaN;
    desk.fences.probe(asset, desk.rooms.holding(asset) * desk.session.quotes[asset] + direction * money);
    return desk.fences.proposedGain / money;
  }

  take(side: Side, shrink: number, grow: number): boolean {
    return this.pairs.takeBest(side, shrink, grow, this.sizes, this.gain);
  }
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

function pricedShares(weights: Float64Array, prices: Float64Array): Float64Array {
  const priced = weights.map((weight, asset) => (prices[asset] > 0 ? weight : 0));
  const total = sum(priced);
  return priced.map((weight) => weight / total);
}
