import { rowsOf } from "../math/matrix.js";
import type { Rng } from "../math/random.js";
import { covarianceMatrix, covarianceTimes, type RiskModel } from "../risk/model.js";

/** Long-only weights that sum to 1, each under its cap, in at most `names` assets. */
export interface PlainMandate {
  /** 0 for an asset that cannot be held. */
  readonly caps: Float64Array;
  readonly names: number;
}

/** Descent ends when the variance is within about this share of its least on the chosen names. */
const TOLERANCE = 2e-6;
/** Swaps are not sought once the variance is within this share of its least without a name limit. */
const CLOSE_ENOUGH = 1e-3;
const ENTRANTS = 6;
const LEAVERS = 3;
const RESTARTS = { most: 24, perPercent: 3 };

/** The weights of least variance, or undefined where the caps cannot sum to 1. */
export function leastVarianceWeights(model: RiskModel, mandate: PlainMandate, rng: Rng): Float64Array | undefined {
  const descent = new PairDescent(model, mandate.caps);
  const universe = [...mandate.caps.keys()].filter((asset) => mandate.caps[asset] > 0);
  const free = descent.solve(universe, new Float64Array(mandate.caps.length));
  if (!free || free.held.length <= mandate.names) return free?.weights;

  const roomiest = universe.toSorted((a, b) => mandate.caps[b] - mandate.caps[a]).slice(0, mandate.names);
  let best = thinOut(descent, free, mandate.names) ?? descent.solve(roomiest, free.weights);
  if (!best) return undefined;
  const isCloseEnough = (book: Book): boolean => book.variance <= free.variance * (1 + CLOSE_ENOUGH);
  if (!isCloseEnough(best)) best = swapNames(descent, best, universe, mandate.names);
  // The further a name limit holds the variance above the free minimum, the more local minima there are.
  const percentAbove = 100 * (best.variance / free.variance - 1);
  const restarts = Math.min(RESTARTS.most, Math.floor(RESTARTS.perPercent * percentAbove));
  for (let restart = 0; restart < restarts; restart++) {
    const pool = restart % 2 ? [...universe] : [...new Set([...free.held, ...best.held])];
    rng.shuffle(pool);
    const start = descent.solve(pool.slice(0, mandate.names), free.weights);
    const found = start && swapNames(descent, start, universe, mandate.names);
    if (found && found.variance < best.variance) best = found;
  }
  return best.weights;
}

interface Book {
  readonly weights: Float64Array;
  /** The assets with weight, largest first. */
  readonly held: readonly number[];
  readonly variance: number;
}

/** Drops the smallest names, a few at a time. */
function thinOut(descent: PairDescent, start: Book, names: number): Book | undefined {
  let book: Book | undefined = start;
  while (book && book.held.length > names) {
    const kept: number = book.held.length - Math.ceil((book.held.length - names) / 4);
    book = descent.solve(book.held.slice(0, kept), book.weights);
  }
  return book;
}

function swapNames(descent: PairDescent, start: Book, universe: readonly number[], names: number): Book {
  let book = start;
  for (;;) {
    const better = firstBetterSwap(descent, book, universe, names);
    if (!better) return book;
    book = better;
  }
}

function firstBetterSwap(
  descent: PairDescent,
  book: Book,
  universe: readonly number[],
  names: number,
): Book | undefined {
  const enough = book.variance * (1 - 10 * TOLERANCE);
  for (const entrant of descent.entrants(book, universe).slice(0, ENTRANTS)) {
    const wider = descent.solve([...book.held, entrant], book.weights);
    if (!wider || wider.variance >= enough) continue;
    if (wider.held.length <= names) return wider;
    for (const leaver of descent.leavers(wider, entrant).slice(0, LEAVERS)) {
      const members = wider.held.filter((asset) => asset !== leaver);
      const swapped = descent.solve(members, wider.weights);
      if (swapped && swapped.variance < enough) return swapped;
    }
  }
  return undefined;
}

/** Shifts weight between two assets at a time, chosen by the second-order rule of Fan, Chen and Lin (2005). */
class PairDescent {
  private readonly rows: readonly Float64Array[];
  private readonly variances: Float64Array;
  /** Vw. */
  private readonly marginal: Float64Array;

  constructor(
    private readonly model: RiskModel,
    private readonly caps: Float64Array,
  ) {
    this.rows = rowsOf(covarianceMatrix(model), model.size);
    this.variances = caps.map((_, asset) => this.rows[asset][asset]);
    this.marginal = new Float64Array(model.size);
  }

  /** The least variance on `members` alone, starting from their weights in `from`. */
  solve(members: readonly number[], from: Float64Array): Book | undefined {
    const { model, marginal } = this;
    const weights = this.invest(members, from);
    if (!weights) return undefined;
    covarianceTimes(model, weights, marginal);
    const varianceNow = (): number => members.reduce((total, asset) => total + weights[asset] * marginal[asset], 0);
    const assets = Int32Array.from(members);
    let variance = varianceNow();
    for (let step = 1; step < 200 * members.length; step++) {
      if (!this.shift(assets, weights, TOLERANCE * variance)) break;
      if (step % 16 === 0) variance = varianceNow();
    }
    const held = members.filter((asset) => weights[asset] > 0).sort((a, b) => weights[b] - weights[a]);
    return { weights, held, variance: Math.max(varianceNow(), 0) };
  }

  /** The assets not held that would lower the variance, most promising first. */
  entrants({ weights, held }: Book, universe: readonly number[]): number[] {
    const marginal = covarianceTimes(this.model, weights, this.marginal);
    const level = Math.max(...held.map((asset) => marginal[asset]));
    const promise = (asset: number): number => (level - marginal[asset]) ** 2 / (this.variances[asset] + 1e-12);
    return universe
      .filter((asset) => weights[asset] === 0 && marginal[asset] < level)
      .sort((a, b) => promise(b) - promise(a));
  }

  /** The assets held, those first whose weight could pass to one other with the least added variance. */
  leavers({ weights, held }: Book, entrant: number): number[] {
    const loss = new Map<number, number>();
    for (const asset of held) {
      if (asset === entrant) continue;
      let nearest = Infinity;
      for (const other of held) if (other !== asset) nearest = Math.min(nearest, this.spread(asset, other));
      loss.set(asset, weights[asset] ** 2 * nearest);
    }
    return [...loss].sort((a, b) => a[1] - b[1]).map(([asset]) => asset);
  }

  /** The weights of `members` in `from`, topped up to 1 from the least volatile on. */
  private invest(members: readonly number[], from: Float64Array): Float64Array | undefined {
    const weights = new Float64Array(from.length);
    let left = 1;
    for (const asset of members) {
      weights[asset] = from[asset];
      left -= from[asset];
    }
    if (left <= 1e-12) return weights;
    for (const asset of members.toSorted((a, b) => this.variances[a] - this.variances[b])) {
      const added = Math.min(left, this.caps[asset] - weights[asset]);
      weights[asset] += added;
      left -= added;
      if (left <= 1e-12) return weights;
    }
    return undefined;
  }

  /** The variance of one asset less another. */
  private spread(a: number, b: number): number {
    return Math.max(this.variances[a] + this.variances[b] - 2 * this.rows[a][b], 1e-14);
  }

  /** Makes the best shift away from the riskiest holding; false when marginal risks agree within `tolerance`. */
  private shift(members: Int32Array, weights: Float64Array, tolerance: number): boolean {
    const { marginal, caps } = this;
    const from = this.riskiest(members, weights);
    const to = this.bestPartner(from, members, weights, tolerance);
    if (to < 0) return false;
    const room = caps[to] - weights[to];
    const amount = Math.min((marginal[from] - marginal[to]) / this.spread(from, to), weights[from], room);
    weights[from] -= amount;
    weights[to] = amount === room ? caps[to] : weights[to] + amount;
    const fromRow = this.rows[from];
    const toRow = this.rows[to];
    for (let k = 0; k < members.length; k++) marginal[members[k]] += amount * (toRow[members[k]] - fromRow[members[k]]);
    return true;
  }

  private riskiest(members: Int32Array, weights: Float64Array): number {
    let found = -1;
    let most = -Infinity;
    for (let k = 0; k < members.length; k++) {
      if (weights[members[k]] === 0 || this.marginal[members[k]] <= most) continue;
      found = members[k];
      most = this.marginal[found];
    }
    return found;
  }

  /** The member to which weight from `from` would lower the variance most, or −1. */
  private bestPartner(from: number, members: Int32Array, weights: Float64Array, tolerance: number): number {
    const { marginal, caps } = this;
    let to = -1;
    let bestGain = 0;
    for (let k = 0; k < members.length; k++) {
      const asset = members[k];
      const gap = marginal[from] - marginal[asset];
      // The variance lost is of second order in the gap, so the gap may be far wider than the tolerance on it.
      if (gap <= 50 * tolerance + 1e-16 || weights[asset] >= caps[asset]) continue;
      const gain = (gap * gap) / this.spread(from, asset);
      if (gain > bestGain) {
        bestGain = gain;
        to = asset;
      }
    }
    return to;
  }
}
