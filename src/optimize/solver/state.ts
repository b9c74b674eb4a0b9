import type { Mandate } from "../../mandate/mandate.js";
import { clamp } from "../../math/numbers.js";
import { nearestPiece } from "./ladder.js";
import type { Problem } from "./problem.js";

/** A candidate answer to a problem, with all that is needed to resume solving from it. */
export interface State {
  readonly problem: Problem;
  /** Weights, then auxiliary variables. */
  readonly x: Float64Array;
  /** Which piece of its ladder each variable is kept in. */
  readonly pieces: Uint8Array;
  /** One for each row: positive where its upper bound binds, negative for the lower. */
  readonly multipliers: Float64Array;
  /** The objective plus the price of every breach, counts included. Infinity until solved. */
  score: number;
  /** Whether the last solve met every hard rule. */
  feasible: boolean;
}

/** The state nearest to the given money in each asset. */
export function stateAt(problem: Problem, values: Float64Array): State {
  const x = new Float64Array(problem.ladders.length);
  for (let i = 0; i < values.length; i++) x[i] = values[i] / problem.gross;
  return placed(problem, x, new Float64Array(problem.rows.length));
}

/** The same portfolio in another problem of the same brief: untraded assets stay so, and the others keep their weight. */
export function carriedTo(problem: Problem, state: State): State {
  const x = state.x.slice();
  state.problem.existing.forEach((weight, i) => {
    if (x[i] === weight) x[i] = problem.existing[i];
  });
  const carried = placed(problem, x, state.multipliers.slice());
  if (state.problem.fidelity !== problem.fidelity) return carried;
  // A small trade could otherwise be taken for one in the other direction, or for none.
  problem.ladders.forEach(({ pieces }, i) => {
    if (pieces.length !== state.problem.ladders[i].pieces.length) return;
    const piece = state.pieces[i];
    if (piece === carried.pieces[i]) return;
    carried.pieces[i] = piece;
    x[i] = clamp(state.x[i], pieces[piece].low, pieces[piece].high);
  });
  return carried;
}

export function copyOf({ problem, x, pieces, multipliers }: State): State {
  return {
    problem,
    x: x.slice(),
    pieces: pieces.slice(),
    multipliers: multipliers.slice(),
    score: Infinity,
    feasible: false,
  };
}

/** Money in each asset before the trade. */
export function existingValues({ existing, prices }: Mandate): Float64Array {
  return existing.map((units, i) => units * prices[i]);
}

/** Money in each asset. An untraded asset has exactly its existing value. */
export function valuesOf({ problem, x }: State): Float64Array {
  const { existing, prices } = problem.brief.mandate;
  return prices.map((price, i) => (x[i] === problem.existing[i] ? existing[i] * price : x[i] * problem.gross));
}

export function isBetter(state: State, than: State): boolean {
  return state.score < than.score - leastGain(than);
}

/** Below this, a change in score may be the solver's own error. */
export function leastGain({ problem, score }: State): number {
  return 3e-8 * problem.scale + (Number.isFinite(score) ? 1e-9 * Math.abs(score) : 0);
}

/** Whether only convex bounds bind, so that no other weights in the same pieces do better. */
export function isGlobal({ problem, multipliers, feasible }: State): boolean {
  const holds = ({ term }: Problem["rows"][number], r: number): boolean =>
    multipliers[r] === 0 || (multipliers[r] > 0 ? term.convex : term.concave);
  return feasible && problem.objective.convex && problem.rows.every(holds);
}

function placed(problem: Problem, x: Float64Array, multipliers: Float64Array): State {
  const pieces = new Uint8Array(x.length);
  problem.ladders.forEach((ladder, i) => {
    pieces[i] = nearestPiece(ladder, x[i]);
    x[i] = clamp(x[i], ladder.pieces[pieces[i]].low, ladder.pieces[pieces[i]].high);
  });
  return { problem, x, pieces, multipliers, score: Infinity, feasible: false };
}
