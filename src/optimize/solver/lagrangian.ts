import { clamp } from "../../math/numbers.js";
import { excessOf } from "../breaches.js";
import type { Problem } from "./problem.js";
import type { State } from "./state.js";
import { Point, type Probes } from "./term.js";

/**
 * The augmented Lagrangian of a problem at a point. A row with value c, multiplier λ and stiffness ρ adds
 * max over |y| ≤ cap of y·(c − bound) − (y − λ)²/2ρ, and the y that reaches this is its force. With the force capped,
 * a problem that cannot be met still has an answer: the least breach.
 */
export class Lagrangian {
  problem: Problem;
  readonly point: Point;
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  readonly stiffness: Float64Array;
  readonly forces: Float64Array;

  /** It serves every problem with the same variables and rows. */
  constructor(problem: Problem) {
    const { length } = problem.rows;
    this.problem = problem;
    this.point = new Point(problem.existing.length, problem.ladders.length);
    this.values = new Float64Array(length);
    this.multipliers = new Float64Array(length);
    this.stiffness = new Float64Array(length);
    this.forces = new Float64Array(length);
  }

  /** `stiffness` is in units of the objective's slope over the square of each row's. */
  load({ problem, x, multipliers }: State, stiffness: number): void {
    this.problem = problem;
    this.point.x.set(x);
    this.point.moved();
    problem.rows.forEach(({ scale, cap, low, high }, r) => {
      this.multipliers[r] = clamp(multipliers[r], low > -Infinity ? -cap : 0, high < Infinity ? cap : 0);
      // A large multiplier on a row that is not convex would pull the point far off it, unless the row is stiffer too.
      const slope = Math.max(problem.scale, (Math.abs(this.multipliers[r]) * scale) / 10);
      this.stiffness[r] = (stiffness * slope) / (scale * scale);
    });
  }

  /** The merit of the point. Brings `values` and `forces` up to date. */
  evaluate(): number {
    const { problem, point, values, multipliers, stiffness, forces } = this;
    let merit = problem.objective.value(point);
    for (let r = 0; r < values.length; r++) {
      const { term, low, high, cap } = problem.rows[r];
      const value = term.value(point);
      const above = multipliers[r] + stiffness[r] * (value - high);
      const below = multipliers[r] + stiffness[r] * (value - low);
      const force = above > 0 ? Math.min(above, cap) : below < 0 ? Math.max(below, -cap) : 0;
      if (force !== 0) merit += force * (value - (force > 0 ? high : low));
      merit -= (force - multipliers[r]) ** 2 / (2 * stiffness[r]);
      values[r] = value;
      forces[r] = force;
    }
    return merit;
  }

  /** Overwrites `out` with the slope along each probe of the objective plus the rows, each times its force. */
  slopes(probes: Probes, out: Float64Array): void {
    const { problem, point, forces } = this;
    out.fill(0, 0, probes.count);
    problem.objective.addSlopes(point, 1, probes, out);
    for (let r = 0; r < forces.length; r++) {
      if (forces[r] !== 0) problem.rows[r].term.addSlopes(point, forces[r], probes, out);
    }
  }

  /** Whether some hard row is being broken at its full price. */
  isOverpowered(): boolean {
    return this.problem.rows.some(({ price, cap }, r) => price === Infinity && Math.abs(this.forces[r]) === cap);
  }

  /** The greatest breach of a hard row, as a weight. */
  worstBreach(): number {
    let worst = 0;
    this.problem.rows.forEach(({ low, high, price, scale }, r) => {
      if (price === Infinity) worst = Math.max(worst, excessOf(this.values[r], low, high) / scale);
    });
    return worst;
  }
}
