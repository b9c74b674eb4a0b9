import { Checker } from "../mandate/checker.js";
import { findFeasible } from "../mandate/search/feasible.js";
import { roundToUnits } from "../mandate/search/rounder.js";
import type { Rng } from "../math/random.js";
import { softBreaches } from "./breaches.js";
import type { Brief } from "./brief.js";
import type { Outline } from "./search/outline.js";
import { nearestUnits } from "./search/rounding.js";
import { type StartOptions, searchWeights } from "./search/starts.js";
import { UnitSearch } from "./search/units.js";
import { type State, valuesOf } from "./solver/state.js";

/** Whole units that pass the checker. */
export interface Answer {
  readonly units: Float64Array;
  /** The utility, less the price of soft breaches. */
  readonly score: number;
}

/** What one start came to. Plain data. */
export interface Attempt {
  readonly answer?: Answer;
  /** Without an answer: the keys that were hardest to meet, the hardest first. */
  readonly hardest: readonly string[];
}

/** Tries for each asset in play, in the search on whole units. */
const UNIT_MOVES = 600;
const ANNEALING_STEPS = 1e6;

/** One start, from the outline to whole units. */
export function attempt(brief: Brief, outline: Outline, options: StartOptions, rng: Rng): Attempt {
  const { mandate } = brief;
  const { state, rescue, hardest } = searchOrAnneal(brief, outline, options, rng);
  const search = new UnitSearch(brief, state.problem.scale, rng);
  const polish = (units: Float64Array | undefined): Float64Array | undefined =>
    units && search.polish(units, UNIT_MOVES * Math.sqrt(options.effort));
  let units = polish(nearestUnits(state));
  for (const values of [state.feasible ? valuesOf(state) : undefined, rescue]) {
    units ??= values && polish(roundToUnits(mandate, values, rng));
  }
  if (!units && state.feasible) {
    // Whole units may not fit the optimum's corner, and yet fit somewhere else.
    const { values } = findFeasible(mandate, rng, { steps: ANNEALING_STEPS * options.effort });
    units = values && polish(roundToUnits(mandate, values, rng));
  }
  const answer = bestOf([units && answerOf(brief, units), answerOf(brief, mandate.existing)]);
  if (answer) return { answer, hardest: [] };
  const broken = new Checker(mandate).breaches(nearestUnits(state)).map(({ key }) => key);
  return { hardest: [...new Set([...hardest, ...broken])] };
}

/** Where descent cannot meet the mandate, annealing finds it somewhere to leave from: that is `rescue`. */
export function searchOrAnneal(
  brief: Brief,
  outline: Outline,
  options: StartOptions,
  rng: Rng,
): { state: State; rescue?: Float64Array; hardest: readonly string[] } {
  const state = searchWeights(brief, outline, options, rng);
  if (state.feasible) return { state, hardest: [] };
  const steps = ANNEALING_STEPS * options.effort;
  const { values, hardest } = findFeasible(brief.mandate, rng, { hints: [valuesOf(state)], steps });
  if (!values) return { state, hardest };
  return { state: searchWeights(brief, outline, { ...options, from: values }, rng), rescue: values, hardest };
}

/** Undefined where the units break a hard rule. Holding nothing is an answer only where the money band demands it. */
export function answerOf(brief: Brief, units: Float64Array): Answer | undefined {
  const checker = new Checker(brief.mandate);
  if (brief.mandate.money.gross.high > 0 && units.every((held) => held === 0)) return undefined;
  if (checker.breaches(units).length > 0) return undefined;
  const utility = brief.utility ? checker.valueOf(brief.utility, units) : 0;
  return { units, score: softBreaches(brief, units).reduce((score, { penalty }) => score - penalty, utility) };
}

/** The last of the best, so that not trading, listed last, wins a tie. */
export function bestOf(answers: readonly (Answer | undefined)[]): Answer | undefined {
  return answers.reduce((best, answer) => (answer && !(best && best.score > answer.score) ? answer : best), undefined);
}
