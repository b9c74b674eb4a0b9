import type { Curvature, Point, Probes, Term } from "./term.js";

/** offset + Σ up·(x − centre)⁺ + down·(centre − x)⁺, over the assets. */
export class Hinges implements Term {
  readonly convex: boolean;
  readonly concave: boolean;
  private readonly members: Int32Array;

  /** `bends` says whether an asset can lie on either side of its centre. */
  constructor(
    private readonly up: Float64Array,
    private readonly down: Float64Array,
    private readonly centre: Float64Array,
    private readonly offset: number,
    bends: (asset: number) => boolean,
  ) {
    const members: number[] = [];
    this.convex = true;
    this.concave = true;
    for (let i = 0; i < up.length; i++) {
      if (up[i] === 0 && down[i] === 0) continue;
      members.push(i);
      if (up[i] + down[i] === 0 || !bends(i)) continue;
      if (up[i] + down[i] > 0) this.concave = false;
      else this.convex = false;
    }
    this.members = Int32Array.from(members);
  }

  value({ x }: Point): number {
    const { members, up, down, centre } = this;
    let total = this.offset;
    for (let k = 0; k < members.length; k++) {
      const i = members[k];
      const gap = x[i] - centre[i];
      total += gap > 0 ? up[i] * gap : -down[i] * gap;
    }
    return total;
  }

  addSlopes({ x }: Point, weight: number, { variables, targets, count }: Probes, out: Float64Array): void {
    const { up, down, centre } = this;
    for (let k = 0; k < count; k++) {
      const i = variables[k];
      if (i >= up.length) break;
      const from = x[i] - centre[i];
      const to = targets[k] - centre[i];
      if (from >= 0 && to >= 0) out[k] += weight * up[i];
      else if (from <= 0 && to <= 0) out[k] -= weight * down[i];
      else out[k] += (weight * (up[i] * Math.max(from, to) + down[i] * Math.min(from, to))) / Math.abs(to - from);
    }
  }
}

/** A function of one asset's weight. */
export type AssetCurve = (asset: number, weight: number) => number;

/** Σ curve(asset, weight), for curves of any shape. */
export class Curves implements Term {
  readonly concave = false;
  private readonly knownAt: Float64Array;
  private readonly known: Float64Array;

  /** `bend` is the second derivative, where that is positive. */
  constructor(
    assets: number,
    private readonly curve: AssetCurve,
    readonly convex: boolean,
    private readonly bend?: AssetCurve,
  ) {
    this.knownAt = new Float64Array(assets).fill(Number.NaN);
    this.known = new Float64Array(assets);
  }

  value({ x }: Point): number {
    let total = 0;
    for (let i = 0; i < this.known.length; i++) total += this.at(i, x[i]);
    return total;
  }

  addSlopes({ x }: Point, weight: number, { variables, targets, count }: Probes, out: Float64Array): void {
    for (let k = 0; k < count && variables[k] < this.known.length; k++) {
      const i = variables[k];
      out[k] += (weight * (this.curve(i, targets[k]) - this.at(i, x[i]))) / (targets[k] - x[i]);
    }
  }

  addCurvature(_: Point, weight: number, { variables, targets, count }: Probes, out: Curvature): void {
    if (!this.bend || weight <= 0) return;
    for (let k = 0; k < count && variables[k] < this.known.length; k++) {
      out.diagonal[k] += weight * this.bend(variables[k], targets[k]);
    }
  }

  private at(asset: number, weight: number): number {
    if (this.knownAt[asset] !== weight) {
      this.knownAt[asset] = weight;
      this.known[asset] = this.curve(asset, weight);
    }
    return this.known[asset];
  }
}

/** The size of one variable, or with `signed` the variable itself. */
export class Single implements Term {
  readonly convex = true;
  readonly concave: boolean;

  constructor(
    private readonly variable: number,
    private readonly signed: boolean,
  ) {
    this.concave = signed;
  }

  value({ x }: Point): number {
    return this.signed ? x[this.variable] : Math.abs(x[this.variable]);
  }

  addSlopes({ x }: Point, weight: number, { variables, targets, count }: Probes, out: Float64Array): void {
    const from = x[this.variable];
    for (let k = 0; k < count; k++) {
      if (variables[k] !== this.variable) continue;
      out[k] += this.signed ? weight : (weight * (Math.abs(targets[k]) - Math.abs(from))) / (targets[k] - from);
    }
  }
}

/** The sum of the variables from `first` up to `end`. */
export class Total implements Term {
  readonly convex = true;
  readonly concave = true;

  constructor(
    private readonly first: number,
    private readonly end: number,
  ) {}

  value({ x }: Point): number {
    let total = 0;
    for (let i = this.first; i < this.end; i++) total += x[i];
    return total;
  }

  addSlopes(_: Point, weight: number, { variables, count }: Probes, out: Float64Array): void {
    for (let k = 0; k < count; k++) if (variables[k] >= this.first && variables[k] < this.end) out[k] += weight;
  }
}

/** The sum of the `count` largest sizes, with the slopes of whichever assets those now are. */
export class LargestSizes implements Term {
  readonly convex = true;
  readonly concave = false;

  constructor(
    private readonly assets: number,
    private readonly count: number,
  ) {}

  value({ x }: Point): number {
    return largestAssets(x.subarray(0, this.assets), this.count).reduce((total, i) => total + Math.abs(x[i]), 0);
  }

  addSlopes(point: Point, weight: number, probes: Probes, out: Float64Array): void {
    for (const asset of largestAssets(point.x.subarray(0, this.assets), this.count)) {
      new Single(asset, false).addSlopes(point, weight, probes, out);
    }
  }
}

function largestAssets(weights: Float64Array, count: number): number[] {
  const held = [...weights.keys()].filter((asset) => weights[asset] !== 0);
  return held.sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a])).slice(0, count);
}

/** A weighted sum of terms. */
export class Blend implements Term {
  readonly convex: boolean;
  readonly concave: boolean;
  private readonly weights: number[];
  private readonly terms: Term[];

  constructor(parts: readonly (readonly [weight: number, term: Term | undefined])[]) {
    const present = parts.filter((part): part is [number, Term] => part[0] !== 0 && part[1] !== undefined);
    this.weights = present.map(([weight]) => weight);
    this.terms = present.map(([, term]) => term);
    this.convex = present.every(([weight, term]) => (weight > 0 ? term.convex : term.concave));
    this.concave = present.every(([weight, term]) => (weight > 0 ? term.concave : term.convex));
  }

  value(point: Point): number {
    let total = 0;
    for (let k = 0; k < this.terms.length; k++) total += this.weights[k] * this.terms[k].value(point);
    return total;
  }

  addSlopes(point: Point, weight: number, probes: Probes, out: Float64Array): void {
    for (let k = 0; k < this.terms.length; k++) this.terms[k].addSlopes(point, weight * this.weights[k], probes, out);
  }

  addCurvature(point: Point, weight: number, probes: Probes, out: Curvature): void {
    for (let k = 0; k < this.terms.length; k++) {
      this.terms[k].addCurvature?.(point, weight * this.weights[k], probes, out);
    }
  }
}
