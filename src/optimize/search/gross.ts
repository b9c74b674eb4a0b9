import type { Range } from "../../mandate/constraints.js";
import type { Mandate } from "../../mandate/mandate.js";
import { clamp, sum } from "../../math/numbers.js";
import { problemOf } from "../solver/problem.js";
import type { Solver } from "../solver/solver.js";
import { carriedTo, existingValues, isBetter, type State } from "../solver/state.js";

const GOLDEN = (3 - Math.sqrt(5)) / 2;
/** The search ends when the gross value is known to this share. */
const RESOLUTION = 1e-5;
const MOST_VISITS = 40;

/** The gross values worth trying. A portfolio of next to nothing has weights only in name. */
export function grossBand({ money: { gross } }: Mandate): Range {
  const high = gross.high > 0 ? gross.high : 1;
  return { low: clamp(gross.low, 1e-3 * high, high), high };
}

/** The existing gross value where that is allowed, as it needs no trade; otherwise one well inside the band. */
export function firstGross(mandate: Mandate): number {
  const { low, high } = grossBand(mandate);
  const existing = sum(existingValues(mandate).map(Math.abs));
  if (existing > 0) return clamp(existing, low, high);
  return Math.max((low + high) / 2, 0.99 * high);
}

/**
 * The same pieces at the best gross value of the band. A convex problem's score has one valley along it, most often at
 * an end, which is tried first; a golden-section search finds any other.
 */
export function bestGross(solver: Solver, start: State): State {
  const { brief, fidelity } = start.problem;
  const band = grossBand(brief.mandate);
  const resolution = RESOLUTION * band.high;
  let best = start;
  let { low, high } = band;
  // Whether every gross value so far has scored the same, to within the solver's error.
  let level = true;
  const visit = (gross: number): void => {
    const here = best.problem.gross;
    const found = solver.solve(carriedTo(problemOf(brief, gross, fidelity), best));
    const improves = found.score < best.score && (!level || isBetter(found, best));
    level &&= !improves && !isBetter(best, found);
    // The valley lies on the side of the better of the two.
    const isAbove = gross > here ? improves : !improves;
    if (isAbove) low = Math.min(gross, here);
    else high = Math.max(gross, here);
    if (improves) best = found;
  };

  for (const end of [band.high, band.low]) {
    if (end < low || end > high || Math.abs(end - best.problem.gross) < resolution / 10) continue;
    visit(end);
  }
  if (level) return start;
  const isAtEnd = (): boolean => best.problem.gross === band.low || best.problem.gross === band.high;
  if (isAtEnd() && high - low > 2 * resolution) {
    const inward = best.problem.gross === band.low ? 1 : -1;
    visit(best.problem.gross + inward * Math.max(resolution, 1e-3 * (high - low)));
    if (isAtEnd()) return best;
  }
  for (let visits = 0; visits < MOST_VISITS && high - low > (best.feasible ? resolution : resolution / 100); visits++) {
    const here = best.problem.gross;
    visit(here + GOLDEN * (high - here > here - low ? high - here : low - here));
  }
  return best;
}
