import { centreTerms } from "../../mandate/centre.js";
import type { QuadraticQuantity } from "../../mandate/mandate.js";
import type { CostTerm } from "../../mandate/setting.js";
import { dot } from "../../math/matrix.js";
import { clamp } from "../../math/numbers.js";
import { covarianceOf, covarianceTimes } from "../../risk/model.js";
import { kindsCharged } from "../convexity.js";
import type { Frame, Position } from "./positions.js";
import { Expression } from "./program.js";

/** A portfolio at which to lay tangents. */
export interface Spot {
  readonly weights: Float64Array;
  readonly stretch: number;
  /** Where the spot is a solution of the program: then only tangents that cut it off are laid. */
  readonly solution?: Float64Array;
}

/** An expression that can always equal a convex function, and is pushed up toward it by tangents. */
export interface Underestimate {
  readonly value: Expression;
  /** Returns how many tangents it laid. */
  tighten(spot: Spot): number;
}

/** A solution is cut off only if it is under the function by more than this share. */
const WORTH_CUTTING = 1e-7;

/** The variance of a portfolio that is all in one asset, long (`side` 1) or short (−1), about the centre. */
export function cornerVariance({ model, centre }: QuadraticQuantity, asset: number, side: 1 | -1): number {
  const own = covarianceOf(model, asset, asset);
  if (!centre) return own;
  const { pull, constant } = centreTerms(model, centre);
  return own - 2 * side * pull[asset] + constant;
}

/** A variance or a volatility. The model must be positive semi-definite. */
export function riskBelow(
  { program }: Frame,
  positions: readonly Position[],
  quantity: QuadraticQuantity,
): Underestimate {
  const { model, centre, root } = quantity;
  const corners = positions.map(({ asset }) =>
    Math.max(cornerVariance(quantity, asset, 1), cornerVariance(quantity, asset, -1)),
  );
  const sizeOf = (variance: number): number => (root ? Math.sqrt(Math.max(variance, 0)) : variance);
  const most = sizeOf(corners.reduce((a, b) => Math.max(a, b), 1e-12));
  // The column is scaled to about 1, as the solver's tolerances are absolute.
  const value = Expression.of([most / 100, program.column(0, 100)]);
  const tighten = ({ weights, solution }: Spot): number => {
    const active = new Float64Array(model.size);
    active.set(weights);
    if (centre) for (let i = 0; i < active.length; i++) active[i] -= centre[i];
    const marginal = covarianceTimes(model, active, new Float64Array(model.size));
    const size = sizeOf(dot(active, marginal));
    if (size < 1e-7 * most || (solution && value.at(solution) >= size * (1 - WORTH_CUTTING))) return 0;
    const factor = root ? 1 / size : 2;
    const gap = Expression.of([1, value]).plus(-size);
    for (const { asset, weight } of positions) {
      gap.add(-factor * marginal[asset], weight).plus(factor * marginal[asset] * weights[asset]);
    }
    program.require(0, gap, Infinity);
    return 1;
  };
  return { value, tighten };
}

/** cost / gross, or undefined where a negative rate leaves no convex function under it. */
export function costBelow(frame: Frame, positions: readonly Position[]): Underestimate | undefined {
  const value = new Expression();
  const curved: Underestimate[] = [];
  for (const term of frame.mandate.setting.costs) {
    for (const position of positions) {
      const rate = term.rate[position.asset];
      if (rate === 0) continue;
      if (rate < 0 && (term.per === "trade" || term.power !== 1)) return undefined;
      const part = termBelow(frame, position, term);
      value.add(1, part instanceof Expression ? part : part.value);
      if (!(part instanceof Expression)) curved.push(part);
    }
  }
  return { value, tighten: (spot) => curved.reduce((laid, part) => laid + part.tighten(spot), 0) };
}

function termBelow(frame: Frame, { asset, kinds }: Position, term: CostTerm): Expression | Underestimate {
  const { program, mandate, reference, stretch, leastStretch, mostStretch } = frame;
  const { per, power, on, basis } = term;
  const price = mandate.prices[asset];
  const rate = term.rate[asset];
  if (per === "gain") {
    const sold = on.includes("longSell") ? kinds.longSell?.size : undefined;
    return Expression.of([rate * (1 - (basis?.[asset] ?? 0) / price), sold]);
  }
  const covered = kindsCharged(term).flatMap((kind) => kinds[kind] ?? []);
  const size = Expression.of(...covered.map((kind) => [1, kind.size] as const));
  const most = covered.reduce((total, kind) => total + kind.most, 0);
  if (most === 0) return size;
  // A charge that is concave in the size of the trade lies above its chord.
  if (per === "trade") return Expression.of([(rate * leastStretch) / reference / most, size]);
  // cost / gross = factor · size^power · stretch^(1 − power).
  const factor = (rate * (per === "unit" ? reference / price : reference) ** power) / reference;
  if (power === 1) return Expression.of([factor, size]);
  if (power < 1) return Expression.of([factor * (most / Math.max(leastStretch, 1e-300)) ** (power - 1), size]);

  const unit = factor * 0.01 ** (power - 1);
  const value = Expression.of([unit, program.column(0, (factor * most ** power * leastStretch ** (1 - power)) / unit)]);
  const before = (mandate.existing[asset] * price) / reference;
  const tighten = (spot: Spot): number => {
    const traded = spot.solution
      ? size.at(spot.solution)
      : coveredSize(term, before * spot.stretch, spot.weights[asset]);
    const ratio = traded / clamp(spot.stretch, 1e-9, mostStretch);
    const exact = factor * ratio ** power * spot.stretch;
    if (!(ratio > 1e-9) || (spot.solution && value.at(spot.solution) >= exact - WORTH_CUTTING * unit)) return 0;
    const slope = factor * ratio ** (power - 1);
    program.require(
      0,
      Expression.of([1, value], [-power * slope, size], [(power - 1) * slope * ratio, stretch]),
      Infinity,
    );
    return 1;
  };
  return { value, tighten };
}

/** How much of the trade from one weight to another the term applies to. */
function coveredSize(term: CostTerm, before: number, after: number): number {
  const long = Math.max(after, 0) - Math.max(before, 0);
  const short = Math.max(-after, 0) - Math.max(-before, 0);
  const parts = { longBuy: long, longSell: -long, shortSell: short, shortBuy: -short };
  return kindsCharged(term).reduce((total, kind) => total + Math.max(parts[kind], 0), 0);
}
