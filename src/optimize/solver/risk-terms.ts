import { centreTerms } from "../../mandate/centre.js";
import type { QuadraticQuantity } from "../../mandate/mandate.js";
import { covarianceOf, type RiskModel } from "../../risk/model.js";
import type { Curvature, Point, Probes, Term } from "./term.js";

/** Keeps slopes finite where a portfolio has no risk. */
const LEAST_VARIANCE = 1e-14;

/** (w − centre)ᵀV(w − centre), or its square root. Under the root, the variance levels off smoothly at `floor`. */
export class Quadratic implements Term {
  readonly concave = false;
  private readonly model: RiskModel;
  private readonly root: boolean;
  /** V · centre. */
  private readonly pull: Float64Array;
  private readonly centreVariance: number;

  constructor(
    private readonly assets: number,
    { model, centre, root }: QuadraticQuantity,
    readonly convex: boolean,
    private readonly floor = LEAST_VARIANCE,
  ) {
    const { pull, constant } = centre ? centreTerms(model, centre) : { pull: new Float64Array(assets), constant: 0 };
    this.model = model;
    this.root = root;
    this.pull = pull;
    this.centreVariance = constant;
  }

  value(point: Point): number {
    const variance = this.variance(point);
    if (!this.root) return variance;
    return Math.sqrt(variance >= 2 * this.floor ? variance : this.floor + (variance * variance) / (4 * this.floor));
  }

  addSlopes(point: Point, weight: number, { variables, count }: Probes, out: Float64Array): void {
    const { marginal } = point.risk(this.model);
    const factor = weight * this.steepening(point);
    for (let k = 0; k < count && variables[k] < this.assets; k++) {
      out[k] += factor * (marginal[variables[k]] - this.pull[variables[k]]);
    }
  }

  /** The second derivatives of σ are (V − ggᵀ)/σ, with g its slopes. */
  addCurvature(point: Point, weight: number, probes: Probes, out: Curvature): void {
    if (!this.convex) return;
    const factor = weight * this.steepening(point);
    out.addModel(this.model, factor);
    if (!this.root || weight <= 0) return;
    const vector = new Float64Array(probes.count);
    this.addSlopes(point, 1, probes, vector);
    out.flats.push({ model: this.model, weight: factor, vector });
  }

  private variance(point: Point): number {
    let variance = point.risk(this.model).variance + this.centreVariance;
    if (this.centreVariance !== 0) for (let i = 0; i < this.assets; i++) variance -= 2 * point.x[i] * this.pull[i];
    return variance;
  }

  /** The slopes are this times V(w − centre). */
  private steepening(point: Point): number {
    if (!this.root) return 2;
    return Math.min(Math.max(this.variance(point), 0) / (2 * this.floor), 1) / this.value(point);
  }
}

/** offset + the risk fractions wᵢ(Vw)ᵢ / wᵀVw of `members`, each times `up` where long and `down` where short. */
export class RiskShare implements Term {
  readonly convex = false;
  readonly concave = false;

  constructor(
    private readonly model: RiskModel,
    private readonly members: readonly number[],
    private readonly up: Float64Array,
    private readonly down: Float64Array,
    private readonly offset: number,
  ) {}

  value(point: Point): number {
    const { marginal, variance } = point.risk(this.model);
    let total = 0;
    for (const i of this.members) total += this.signed(i, point.x[i]) * marginal[i];
    return this.offset + total / Math.max(variance, LEAST_VARIANCE);
  }

  addSlopes(point: Point, weight: number, { variables, targets, count }: Probes, out: Float64Array): void {
    const { x } = point;
    const { marginal, variance } = point.risk(this.model);
    const factor = weight / Math.max(variance, LEAST_VARIANCE);
    const share = this.value(point) - this.offset;
    const held = this.members.filter((i) => x[i] !== 0);
    for (let k = 0; k < count && variables[k] < this.up.length; k++) {
      const j = variables[k];
      let slope = -2 * share * marginal[j];
      if (this.has(j)) {
        slope += (marginal[j] * (this.signed(j, targets[k]) - this.signed(j, x[j]))) / (targets[k] - x[j]);
      }
      for (const i of held) slope += this.signed(i, x[i]) * covarianceOf(this.model, i, j);
      out[k] += factor * slope;
    }
  }

  /** Only each member's own variance, which is the largest part and keeps the model convex. */
  addCurvature(point: Point, weight: number, { variables, targets, count }: Probes, out: Curvature): void {
    const factor = (2 * weight) / Math.max(point.risk(this.model).variance, LEAST_VARIANCE);
    for (let k = 0; k < count && variables[k] < this.up.length; k++) {
      const j = variables[k];
      if (!this.has(j)) continue;
      const coefficient = targets[k] > 0 ? this.up[j] : this.down[j];
      out.diagonal[k] += Math.max(factor * coefficient * covarianceOf(this.model, j, j), 0);
    }
  }

  /** A longer list of members holds every asset that has a coefficient. */
  private has(asset: number): boolean {
    return this.members.length > 1 || this.members[0] === asset;
  }

  private signed(asset: number, weight: number): number {
    return weight * (weight > 0 ? this.up[asset] : this.down[asset]);
  }
}

/** gain / risk. */
export class Ratio implements Term {
  readonly convex = false;
  readonly concave = false;

  constructor(
    private readonly gain: Term,
    private readonly risk: Term,
  ) {}

  value(point: Point): number {
    return this.gain.value(point) / this.risk.value(point);
  }

  addSlopes(point: Point, weight: number, probes: Probes, out: Float64Array): void {
    const factor = weight / this.risk.value(point);
    this.gain.addSlopes(point, factor, probes, out);
    this.risk.addSlopes(point, -factor * this.value(point), probes, out);
  }

  /** Those of gain − ratio · risk, as in Dinkelbach's iteration; the rest vanishes at an optimum. */
  addCurvature(point: Point, weight: number, probes: Probes, out: Curvature): void {
    const factor = weight / this.risk.value(point);
    this.gain.addCurvature?.(point, factor, probes, out);
    this.risk.addCurvature?.(point, -factor * this.value(point), probes, out);
  }
}
