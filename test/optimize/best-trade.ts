import type { Mandate, UtilityQuantity } from "../../src/mandate/mandate.js";
import type { Rng } from "../../src/math/random.js";
import { answerOf, bestOf } from "../../src/optimize/attempt.js";
import { softened } from "../../src/optimize/brief.js";
import { firstGross } from "../../src/optimize/search/gross.js";
import { LocalSearch } from "../../src/optimize/search/local-search.js";
import { nearestUnits } from "../../src/optimize/search/rounding.js";
import { UnitSearch } from "../../src/optimize/search/units.js";
import { problemOf } from "../../src/optimize/solver/problem.js";
import { Solver } from "../../src/optimize/solver/solver.js";
import { carriedTo, existingValues, stateAt } from "../../src/optimize/solver/state.js";

const WORK_PER_ASSET = 5000;
const UNIT_MOVES = 10;

/**
 * What a day of a strategy is held against: the optimiser's one short descent from `mandate.existing`, at its own gross value where
 * the band allows that, with no bound. Gives the units held after the trade, which pass the checker and are no worse
 * than not trading; or undefined where none were found that meet the mandate.
 */
export function bestTrade(mandate: Mandate, utility: UtilityQuantity, rng: Rng): Float64Array | undefined {
  const brief = softened(mandate, {}, utility);
  const gross = firstGross(mandate);
  const hull = problemOf(brief, gross, "hull");
  const solver = new Solver(hull);
  const outline = solver.solve(stateAt(hull, existingValues(mandate)));
  const search = new LocalSearch(solver, rng, solver.work + WORK_PER_ASSET * mandate.size);
  const exact = solver.solve(carriedTo(problemOf(brief, gross, "exact"), outline));
  const isOutline = exact.score <= outline.score + 1e-6 * hull.scale;
  const state = isOutline ? exact : search.descend(search.mend(exact), 2);
  const units = new UnitSearch(brief, hull.scale, rng).polish(nearestUnits(state), UNIT_MOVES);
  return bestOf([units && answerOf(brief, units), answerOf(brief, mandate.existing)])?.units;
}
