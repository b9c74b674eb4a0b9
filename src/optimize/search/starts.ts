import { clamp, sum } from "../../math/numbers.js";
import { Rng } from "../../math/random.js";
import type { Brief } from "../brief.js";
import { problemOf } from "../solver/problem.js";
import { FINE, Solver } from "../solver/solver.js";
import { carriedTo, copyOf, existingValues, isBetter, type State, stateAt, valuesOf } from "../solver/state.js";
import { bestGross, grossBand } from "./gross.js";
import { LocalSearch } from "./local-search.js";
import { type Outline, outlineOf } from "./outline.js";

/** The work of one start at an effort of 1, for a small market and for each of its assets up to `mostAssets`. */
const WORK = { base: 4e7, perAsset: 8e5, mostAssets: 1000 };
/** How many first moves of each kind are tried: in the last descent, and after a kick. */
const WIDTH = { thorough: 16, quick: 3 };
/** A start ends after this many kicks in a row that gain nothing: more where counts cost much, as local optima abound. */
const STALE_KICKS = { mild: 12, rugged: 40 };
/** "Much" is this share of the objective's typical slope. */
const RUGGED = 0.01;
const SHORT_EFFORT = 0.2;

export interface StartOptions {
  /** Start 0 follows the outline closely, start 1 leaves from the existing portfolio, and the rest stray at random. */
  readonly start: number;
  readonly effort: number;
  /** Money in each asset, to leave from instead. */
  readonly from?: Float64Array;
}

/** The best weights that one start reaches, before rounding. They may break the mandate. */
export function searchWeights(brief: Brief, outline: Outline, options: StartOptions, rng: Rng): State {
  const { start, effort } = options;
  const first = firstState(brief, outline, options);
  const solver = new Solver(first.problem);
  const budget = effort * (WORK.base + WORK.perAsset * Math.min(brief.mandate.size, WORK.mostAssets));
  const search = new LocalSearch(solver, rng, Infinity);
  const isDone = ({ score, feasible, problem }: State): boolean =>
    feasible && score <= outline.floor + 1e-7 * problem.scale;

  solver.solve(first, { cold: first.multipliers.every((multiplier) => multiplier === 0) && !options.from });
  let best = search.mend(first, start === 0 ? 0 : 1);
  const end = solver.work + budget;
  // Annealing is better at finding a way in, so only part of the budget goes on that here.
  search.budget = best.feasible ? end : solver.work + budget / 2;
  if (!isDone(best)) best = bestGross(solver, search.descend(best, WIDTH.quick));
  if (best.feasible) search.budget = end;
  if (!isDone(best)) best = search.descend(best, WIDTH.thorough);
  const isRugged = outline.floor > -Infinity && best.score - outline.floor > RUGGED * best.problem.scale;
  const patience = effort * (isRugged ? STALE_KICKS.rugged : STALE_KICKS.mild);
  for (let stale = 0; stale < patience && !search.spent && !isDone(best); stale++) {
    if (best.feasible) search.budget = end;
    const found = search.kick(best, WIDTH.quick);
    if (!isBetter(found, best)) continue;
    best = search.descend(found, WIDTH.thorough);
    stale = -1;
  }
  if (!isDone(best)) {
    search.budget = solver.work + budget / 4;
    best = search.descend(bestGross(solver, best), WIDTH.quick);
  }
  if (!best.feasible) return best;
  const refined = solver.solve(copyOf(best), { precision: FINE });
  return refined.feasible ? refined : best;
}

/** One short start, to learn whether a brief can be met. `values` and `from` are money in each asset. */
export function shortSearch(brief: Brief, from?: Float64Array): { values: Float64Array; feasible: boolean } {
  const state = searchWeights(brief, outlineOf(brief), { start: 0, effort: SHORT_EFFORT, from }, new Rng(["diagnose"]));
  return { values: valuesOf(state), feasible: state.feasible };
}

function firstState(brief: Brief, outline: Outline, { start, from }: StartOptions): State {
  const held = existingValues(brief.mandate);
  const values = from ?? (start === 1 && held.some((value) => value !== 0) ? held : undefined);
  if (values) {
    const { low, high } = grossBand(brief.mandate);
    const gross = sum(values.map(Math.abs));
    return stateAt(problemOf(brief, clamp(gross, low, high), "exact"), values);
  }
  const problem = problemOf(brief, outline.gross, "exact");
  const state = stateAt(problemOf(brief, outline.gross, "hull"), held);
  state.x.set(outline.x);
  if (outline.feasible) state.multipliers.set(outline.multipliers);
  return carriedTo(problem, state);
}
