import { Lagrangian } from "./lagrangian.js";
import { blockOf, LocalModel } from "./local-model.js";
import { NewtonPath } from "./newton-path.js";
import type { Problem } from "./problem.js";
import type { State } from "./state.js";
import { WorkingSet } from "./working-set.js";

export interface Precision {
  /** The breach of a row that counts as none, as a weight. */
  readonly breach: number;
  /** The slope that counts as level, as a share of the objective's typical slope. */
  readonly slope: number;
  /** The most Newton steps. */
  readonly steps: number;
}

/** Enough to rank candidates. */
const ROUGH: Precision = { breach: 3e-7, slope: 1e-5, steps: 80 };
export const FINE: Precision = { breach: 1e-10, slope: 1e-7, steps: 600 };

export interface SolveOptions {
  readonly precision?: Precision;
  /** Stop once the score is sure to be above this, and `patience` rounds are done. */
  readonly cutoff?: number;
  readonly patience?: number;
  /** For a start without multipliers: lets the objective lead before the rows tighten. */
  readonly cold?: boolean;
}

/** Of the rows, in the units of `Lagrangian.load`: at first, without and with multipliers, and at most. */
const STIFFNESS = { cold: 3, warm: 1e3, most: 1e9 };
/** The ridge damps Newton's steps. It is a share of the objective's typical slope. */
const LEAST_RIDGE = 1e-7;
const MOST_RIDGE = 1e6;
/** The most updates of the multipliers in one solve. */
const ROUNDS = 30;

/**
 * Finds the best weights with every asset kept in its piece, by the method of multipliers (Nocedal and Wright,
 * Numerical Optimization, chapter 17) around an active-set Newton method. A solve from a nearby answer takes a few steps.
 */
export class Solver {
  /** Roughly how many multiplications have been spent. Budgets count this, so that results repeat. */
  work = 0;
  readonly lagrangian: Lagrangian;
  readonly working: WorkingSet;
  readonly model: LocalModel;
  private readonly path: NewtonPath;
  private readonly starts: Float64Array;
  private readonly misses: Float64Array;
  private ridge = LEAST_RIDGE;
  private stepsLeft = 0;

  /** It serves every problem of the same brief. */
  constructor(problem: Problem) {
    this.lagrangian = new Lagrangian(problem);
    this.working = new WorkingSet(problem.ladders.length);
    this.model = new LocalModel(problem.ladders.length);
    this.path = new NewtonPath(blockOf(problem.ladders.length));
    this.starts = new Float64Array(blockOf(problem.ladders.length));
    this.misses = new Float64Array(problem.rows.length);
  }

  /** Moves `state` to the best point that descent reaches, and scores it. */
  solve(state: State, { precision = ROUGH, cutoff = Infinity, patience = 1, cold = false }: SolveOptions = {}): State {
    const { lagrangian } = this;
    const { counts, handicap } = state.problem;
    const totals = counts.totals(state.pieces);
    const fixed = handicap + counts.penalty(totals);
    lagrangian.load(state, cold ? STIFFNESS.cold : STIFFNESS.warm);
    this.misses.fill(Infinity);
    this.ridge = LEAST_RIDGE;
    this.stepsLeft = precision.steps * (cold ? 3 : 1);
    let settled = false;
    for (let round = 1; round <= ROUNDS && !settled && this.stepsLeft > 0; round++) {
      state.score = fixed + this.minimise(state.pieces, precision);
      settled = this.updateMultipliers(precision);
      if (round >= patience && state.score > cutoff) break;
    }
    const breach = lagrangian.worstBreach();
    // An unfinished merit flatters: it has not yet felt the full price of what is still broken.
    if (!settled && state.score <= cutoff) state.score = fixed + this.pricedObjective(precision);
    if (Number.isNaN(state.score)) state.score = Infinity;
    state.x.set(lagrangian.point.x);
    state.multipliers.set(lagrangian.multipliers);
    state.feasible = breach <= 10 * ROUGH.breach && handicap === 0 && counts.excess(totals) === 0;
    return state;
  }

  /** Minimises the merit for the present multipliers, and returns it. */
  private minimise(pieces: Uint8Array, precision: Precision): number {
    const { lagrangian, working, model, path } = this;
    const { scale } = lagrangian.problem;
    const level = precision.slope * scale;
    let merit = this.evaluate();
    for (let step = 1; this.stepsLeft > 0; step++, this.stepsLeft--) {
      const steepest = working.choose(lagrangian, pieces, level);
      this.work += working.probed * (60 + 2 * Math.min(lagrangian.values.length, 20));
      if (steepest <= level) break;
      model.build(lagrangian, working.probes, this.ridge * scale);
      const gain = path.follow(lagrangian, model, working);
      const size = working.probes.count;
      this.work += 2000 + size * size * (size / 6 + 2 * path.bends + 8) + size * model.rows.length * (8 + path.bends);
      const before = merit;
      merit = this.advance(merit, gain);
      const idle = gain < precision.slope * level * 1e-2 && !working.partial;
      if (merit >= before && (idle || this.ridge > MOST_RIDGE)) break;
      if (idle && path.bends === 0) break;
      // How far a problem is from being met need not be known exactly.
      const isCrawling = step > 4 && before - merit < 1e-3 * Math.abs(merit);
      if (precision === ROUGH && isCrawling && lagrangian.isOverpowered()) break;
    }
    return merit;
  }

  /** Goes along the path's chord as far as the merit really falls, and sets the ridge by how far that was. */
  private advance(merit: number, gain: number): number {
    const { starts, path } = this;
    const { point, problem } = this.lagrangian;
    const { variables, count } = this.working.probes;
    const noise = 1e-14 * (Math.abs(merit) + problem.scale);
    for (let k = 0; k < count; k++) starts[k] = point.x[variables[k]];
    for (let length = 1; ; length = length > 1e-3 ? length / 4 : 0) {
      for (let k = 0; k < count; k++) {
        point.x[variables[k]] = length === 1 ? path.ends[k] : starts[k] + length * (path.ends[k] - starts[k]);
      }
      point.moved();
      const reached = this.evaluate();
      if (length > 0 && !(reached <= merit - 0.01 * length * gain + noise)) continue;
      if (length < 1) this.ridge = Math.max(this.ridge, 1e-2) / Math.max(length, 0.02);
      else if (merit - reached > gain / 2) this.ridge = Math.max(this.ridge / 4, LEAST_RIDGE);
      return reached;
    }
  }

  /** Takes the forces for multipliers, and stiffens the rows that are slow to settle. True when all have. */
  private updateMultipliers({ breach }: Precision): boolean {
    const { problem, multipliers, stiffness, forces } = this.lagrangian;
    let settled = true;
    for (let r = 0; r < forces.length; r++) {
      const { scale } = problem.rows[r];
      const miss = Math.abs(forces[r] - multipliers[r]) / (stiffness[r] * scale);
      multipliers[r] = forces[r];
      if (miss > breach) {
        settled = false;
        const most = (STIFFNESS.most * problem.scale) / (scale * scale);
        if (miss > this.misses[r] / 10) stiffness[r] = Math.min(10 * stiffness[r], most);
      }
      this.misses[r] = miss;
    }
    return settled;
  }

  /** The objective plus each row's breach at its full price. */
  private pricedObjective({ breach }: Precision): number {
    const { problem, point, values } = this.lagrangian;
    return problem.rows.reduce((total, { low, high, cap, scale }, r) => {
      return total + cap * Math.max(values[r] - high - breach * scale, low - values[r] - breach * scale, 0);
    }, problem.objective.value(point));
  }

  private evaluate(): number {
    const { point, values } = this.lagrangian;
    this.work += point.x.length * (20 + this.working.probes.count) + 30 * values.length;
    return this.lagrangian.evaluate();
  }
}
