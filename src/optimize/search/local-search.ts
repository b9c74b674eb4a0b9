import { clamp } from "../../math/numbers.js";
import type { Rng } from "../../math/random.js";
import type { Solver } from "../solver/solver.js";
import { copyOf, isBetter, leastGain, type State } from "../solver/state.js";
import { applyMove, type Move, rankMoves } from "./moves.js";

/** A move with what it does to the counts. `estimate` now includes the price of soft ones. */
interface CountedMove extends Move {
  /** The change in how far the hard counts are missed. */
  readonly excess: number;
}

/** A move shorter than this weight only opens or closes a token position. */
const TOKEN = 1e-4;
/** How many answers to a first move are tried, and how many moves a chain may have. */
const ANSWERS = 2;
const CHAIN = 4;
/** More than any ladder has. */
const MOST_PIECES = 16;

/** Chooses the piece that each asset is in: which names are held and traded, and on which side. */
export class LocalSearch {
  /** It stops once the solver's work reaches `budget`. */
  constructor(
    private readonly solver: Solver,
    private readonly rng: Rng,
    public budget: number,
  ) {}

  get spent(): boolean {
    return this.solver.work >= this.budget;
  }

  /**
   * Brings the counts within their limits, the cheapest moves first and a fifth of the way at a time. `noise` blurs which
   * those are, and the `barred` assets do not move.
   */
  mend(state: State, noise = 0, barred: readonly number[] = []): State {
    const { counts } = state.problem;
    for (;;) {
      const excess = counts.excess(counts.totals(state.pieces));
      if (excess === 0) return state;
      const moves = this.movesFrom(state, barred)
        .filter((move) => move.excess < 0)
        .map((move) => ({ ...move, estimate: move.estimate * Math.exp(noise * this.rng.normal()) }))
        .sort((a, b) => b.estimate / b.excess - a.estimate / a.excess);
      if (this.applyAll(state, moves, Math.ceil(excess / 5), -1e-9) === 0) return state;
      this.solver.solve(state, { cutoff: -Infinity, patience: 4 });
      if (counts.excess(counts.totals(state.pieces)) === 0) return this.solver.solve(state);
    }
  }

  /** Makes chains of moves until none of the `width` most promising of each kind gains. */
  descend(start: State, width: number, barred: readonly number[] = []): State {
    let state = start;
    let stride = 2;
    const failed = new Set<number>();
    const keyOf = ({ asset, piece }: Move): number => MOST_PIECES * asset + piece;
    while (!this.spent) {
      const moves = this.movesFrom(state, barred);
      let better = this.moveMany(state, moves, stride);
      if (!better) stride *= 2;
      for (const move of better ? [] : this.openings(state, moves, width)) {
        if (failed.has(keyOf(move)) || this.spent) continue;
        better = this.chain(state, state, move, barred, 1);
        if (better) break;
        failed.add(keyOf(move));
      }
      if (!better) break;
      state = better;
    }
    return state;
  }

  /** Makes a few moves at random, and descends: first with those assets left as they are, then freely. */
  kick(from: State, width: number): State {
    const { rng } = this;
    const state = copyOf(from);
    const moves = this.movesFrom(from, []);
    const isActive = ({ asset }: Move): boolean => from.x[asset] !== 0 || from.problem.existing[asset] !== 0;
    const pools = [moves.filter(isActive), moves.filter((move) => !isActive(move))].filter((pool) => pool.length > 0);
    if (pools.length === 0) return from;
    const moved: number[] = [];
    for (let left = 2 + rng.below(4); left > 0; left--) {
      const pool = pools[left % pools.length];
      const move = pool[Math.floor(pool.length * rng.uniform() ** 2)];
      const { low, high } = from.problem.ladders[move.asset].pieces[move.piece];
      const target = clamp(move.target + (move.target - from.x[move.asset]) * rng.uniform(), low, high);
      applyMove(state, { ...move, target });
      moved.push(move.asset);
    }
    const mended = this.mend(this.solver.solve(state), 0.5, moved);
    return this.descend(this.descend(mended, 1, moved), width);
  }

  private movesFrom(state: State, barred: readonly number[]): CountedMove[] {
    const { counts } = state.problem;
    const totals = counts.totals(state.pieces);
    const excess = counts.excess(totals);
    const penalty = counts.softPenalty(totals);
    const moves: CountedMove[] = [];
    for (const { asset, piece, target, estimate } of rankMoves(this.solver, state)) {
      if (barred.includes(asset)) continue;
      const after = counts.after(totals, asset, state.pieces[asset], piece);
      const priced = estimate + counts.softPenalty(after) - penalty;
      moves.push({ asset, piece, target, estimate: priced, excess: counts.excess(after) - excess });
    }
    return moves.sort((a, b) => a.estimate - b.estimate);
  }

  /** Applies up to `most` moves, of different assets, that each change the excess by at most `allowed`. */
  private applyAll(state: State, moves: readonly Move[], most: number, allowed: number): number {
    const { counts } = state.problem;
    const moved = new Set<number>();
    let totals = counts.totals(state.pieces);
    let leaps = 0;
    for (const move of moves) {
      const token = Math.abs(move.target - state.x[move.asset]) < TOKEN / 10;
      if (leaps >= most || moved.has(move.asset)) continue;
      const after = counts.after(totals, move.asset, state.pieces[move.asset], move.piece);
      if (counts.excess(after) - counts.excess(totals) > allowed) continue;
      applyMove(state, move);
      moved.add(move.asset);
      totals = after;
      if (!token) leaps++;
    }
    return moved.size;
  }

  /** Far from an optimum many moves gain, and one in `stride` of them are made at once. */
  private moveMany(state: State, moves: readonly CountedMove[], stride: number): State | undefined {
    const gaining = moves.filter((move) => move.estimate < -leastGain(state) && move.excess <= 0);
    if (gaining.length < 2 * stride) return undefined;
    const trial = copyOf(state);
    this.applyAll(trial, gaining, gaining.length / stride, 0);
    return isBetter(this.solver.solve(trial, { cutoff: state.score }), state) ? trial : undefined;
  }

  /** The first moves worth trying: those that gain, in turn with those that lose but make room. */
  private openings(state: State, moves: readonly CountedMove[], width: number): CountedMove[] {
    const gains = (move: CountedMove): boolean => move.estimate < -leastGain(state) || move.excess < 0;
    const makesRoom = ({ asset, piece, target }: Move): boolean => {
      const { low, high } = state.problem.ladders[asset].pieces[piece];
      const isLong = Math.abs(target - state.x[asset]) > TOKEN;
      return piece !== state.pieces[asset] && (low === high || isLong);
    };
    const gaining = moves.filter(gains).sort((a, b) => a.excess - b.excess);
    const losing = moves.filter((move) => !gains(move) && makesRoom(move));
    const free = gaining.filter((move) => move.excess <= 0).slice(0, width);
    const blocked = gaining.filter((move) => move.excess > 0).sort((a, b) => a.estimate - b.estimate);
    const turns = Array.from({ length: width }, (_, k) => [blocked[k], losing[k]]);
    return [...free, ...turns.flat().filter((move) => move !== undefined)];
  }

  /** Makes `move` from `from`, then the moves that answer it, until the result beats `best`. */
  private chain(best: State, from: State, move: Move, barred: readonly number[], length: number): State | undefined {
    const { counts } = best.problem;
    const trial = copyOf(from);
    applyMove(trial, move);
    // The forces of a state that cannot be met say nothing about one that can.
    if (!from.feasible) trial.multipliers.set(best.multipliers);
    const totals = counts.totals(trial.pieces);
    const overrun = counts.excess(totals) - counts.excess(counts.totals(best.pieces));
    const owed = overrun > 0 ? counts.penalty(totals) - counts.penalty(counts.totals(best.pieces)) : 0;
    this.solver.solve(trial, { cutoff: best.score + owed, patience: length === 1 && owed === 0 ? 2 : 1 });
    if (isBetter(trial, best)) return trial;
    const deficit = trial.score - owed - best.score;
    const isLastChance = length === CHAIN || (length > 1 && owed === 0);
    if (isLastChance || (owed > 0 && deficit >= 0)) return undefined;

    const barredNow = [...barred, move.asset];
    const moves = this.movesFrom(trial, barredNow);
    const mending = moves.filter((answer) => (owed > 0 ? answer.excess < 0 : answer.excess <= 0));
    // Estimates are rough, so an answer is tried if it would do with three times the gain, or a third of the loss.
    const hopeful = mending.filter(({ estimate }) => deficit + estimate * (estimate < 0 ? 3 : 1 / 3) < 0);
    for (const answer of hopeful.slice(0, length === 1 ? ANSWERS : 1)) {
      const found = this.chain(best, trial, answer, barredNow, length + 1);
      if (found) return found;
    }
    return undefined;
  }
}
