/** A trial run that measures how far apart a chain's draws have to be. */

import { sum } from "../math/numbers.js";
import { autocorrelationTime } from "./mixing.js";
import type { Mover } from "./mover.js";
import type { Probes, Series } from "./probes.js";

/** Chains that should agree, as they sample the same size. */
export interface Team {
  /** Sets the tracker's bounds for this size. */
  enter(): void;
  /** Each chain's portfolio in money, replaced as the pilot goes on. */
  readonly states: Float64Array[];
}

/** How far apart one size's draws are, and the autocorrelation time that they are then expected to have. */
export interface Thinning {
  readonly sweepsPerDraw: number;
  readonly autocorrelationTime: number;
}

const BURN_IN_SWEEPS = 20;
const MOST_RECORDS = 640;
const LEAST_RECORDS = 80;
/** An autocorrelation time is trusted once it is no more than this many records. */
const TRUSTED_TIME = 3.5;
/** The odds aimed at that a draw is the same as the last. */
const AIMED_STILLNESS = 1e-4;
/** A chain that never moves at this spacing has nowhere to go. */
const FROZEN_SWEEPS = 50;
/** Budgets, in plain moves, of which a core makes some millions a second. */
const MOST_WORK_A_ROUND = 6e6;
const MOST_WORK_A_DRAW = 3e4;
/** However large the portfolio, and so the work of a sweep, a draw may take this many. */
const SWEEPS_ALWAYS_ALLOWED = 8;

export function runPilot(chain: Mover, probes: Probes, teams: readonly Team[]): Thinning[] {
  return teams.map((team) => {
    eachChain(chain, team, () => chain.run(BURN_IN_SWEEPS));
    return measure(chain, probes, team, teams.length);
  });
}

/** Records a team at ever wider spacing, until the records are far enough apart for their correlation to be trusted. */
function measure(chain: Mover, probes: Probes, team: Team, teamCount: number): Thinning {
  const records = Math.max(MOST_RECORDS / Math.sqrt(teamCount), LEAST_RECORDS);
  for (let spacing = 2; ; ) {
    const before = chain.work();
    const { time, stillness } = observe(chain, probes, team, records, spacing);
    const work = chain.work() - before;
    const wider = Math.min(Math.max(time / 2.2, 1.6), 6, MOST_WORK_A_ROUND / teamCount ** 0.8 / work);
    if ((time > TRUSTED_TIME || (stillness === 1 && spacing < FROZEN_SWEEPS)) && wider > 1.5) {
      spacing *= wider;
      continue;
    }
    // Correlation falls about geometrically with distance, and τ = (1 + ρ) / (1 − ρ).
    const decay = -Math.log(Math.max((time - 1) / (time + 1), 0.1)) / spacing;
    const mostSweeps = Math.max((MOST_WORK_A_DRAW * records * spacing) / work, SWEEPS_ALWAYS_ALLOWED);
    // A chain that moves seldom but far is soon uncorrelated, yet would still repeat a portfolio now and then.
    const toMove = stillness < 1 ? (spacing * Math.log(AIMED_STILLNESS)) / Math.log(stillness) : 0;
    const sweepsPerDraw = Math.min(Math.max(-Math.log(chain.aimedCorrelation) / decay, toMove), mostSweeps);
    const correlation = Math.exp(-decay * sweepsPerDraw);
    return { sweepsPerDraw, autocorrelationTime: (1 + correlation) / (1 - correlation) };
  }
}

/** Runs each chain of a team in turn, from its state and back into it. */
export function eachChain<Result>(chain: Mover, { enter, states }: Team, run: () => Result): Result[] {
  enter();
  return states.map((state) => {
    chain.place(state);
    const result = run();
    state.set(chain.values());
    return result;
  });
}

/** The longest autocorrelation time of any probe, in records, and the share of records that repeat the one before. */
function observe(
  chain: Mover,
  probes: Probes,
  team: Team,
  records: number,
  spacing: number,
): { time: number; stillness: number } {
  const length = Math.ceil(records / team.states.length);
  const runs = eachChain(chain, team, () => chain.observe(probes, length, spacing));
  return {
    time: Math.max(...runs[0].map((_, probe) => autocorrelationTime(runs.map((series) => series[probe])))),
    stillness: sum(runs.map(repeatsIn)) / (runs.length * (length - 1)),
  };
}

function repeatsIn([projections]: Series): number {
  let repeats = 0;
  for (let at = 1; at < projections.length; at++)
    repeats += Number(Math.abs(projections[at] - projections[at - 1]) < 1e-12);
  return repeats;
}
