import type { Brief } from "../brief.js";
import { type Fidelity, problemOf } from "../solver/problem.js";
import { FINE, Solver } from "../solver/solver.js";
import { existingValues, isGlobal, stateAt } from "../solver/state.js";
import { bestGross, firstGross } from "./gross.js";

/** The best weights without counts, thresholds and fixed charges. Plain data, which every start begins from. */
export interface Outline {
  readonly gross: number;
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  readonly feasible: boolean;
  /** No portfolio scores under this; −Infinity where the problem is not convex enough to say. */
  readonly floor: number;
}

export function outlineOf(brief: Brief, fidelity: Exclude<Fidelity, "exact"> = "hull"): Outline {
  const problem = problemOf(brief, firstGross(brief.mandate), fidelity);
  const solver = new Solver(problem);
  const first = solver.solve(stateAt(problem, existingValues(brief.mandate)), { cold: true });
  const state = solver.solve(bestGross(solver, first), { precision: FINE });
  const { x, multipliers, feasible, score } = state;
  // Without a utility the score is only the price of breaches, which is never negative.
  const leastPossible = brief.utility ? -Infinity : 0;
  const floor = isGlobal(state) ? score : leastPossible;
  return { gross: state.problem.gross, x, multipliers, feasible, floor };
}
