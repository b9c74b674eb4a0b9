import type { Quantity } from "../mandate/mandate.js";
import { Balancer, MOST_DENSE, type Style } from "../mandate/search/balancer.js";
import { exchange, flip, type Jump, swap, toggle } from "../mandate/search/jumps.js";
import { type Keepable, keepableOf } from "../mandate/search/keepable.js";
import type { Rounder } from "../mandate/search/rounder.js";
import type { Walker } from "../mandate/search/walker.js";
import type { ChunkBuilder } from "./chunk.js";
import { drawGross } from "./gross.js";
import type { Mover } from "./mover.js";
import type { Tuning } from "./plan.js";
import type { Probes, Series } from "./probes.js";

/** One way to move, with what it has achieved since the chain was last tuned. */
export interface MoveKind {
  /** Left out for a shift of money along a line. */
  readonly jump: Jump | undefined;
  readonly style: Style;
  /** The share of all moves that goes to this jump, in all its styles together. */
  readonly familyShare: number;
  /** Σ (money moved / gross)², and the work that it took. */
  travel: number;
  work: number;
}

/** Roughly what following a quantity adds to a plain move: a fixed part, and a part for each name held. */
const COSTS: Partial<Record<Quantity["kind"], readonly [number, number]>> = {
  sum: [0.08, 0],
  quadratic: [0.3, 0.015],
  utility: [1, 0.015],
  riskShare: [0.1, 0.025],
  riskExcess: [0.3, 0.1],
};

const SLOTS = 256;
const MOST_SHRINKS = 30;
const MOVES_BETWEEN_REFRESHES = 20_000;

/**
 * A Markov chain that is uniform over the portfolios that meet a mandate with a given number of free assets.
 * Every move keeps volume and is symmetric, so it is kept exactly when the result meets the mandate.
 */
export class Chain implements Mover {
  readonly aimedCorrelation = 0.26;
  readonly walker: Walker;
  readonly kinds: readonly MoveKind[];
  readonly keepable: Keepable;
  private readonly balancer: Balancer;
  private readonly slots = new Uint8Array(SLOTS);
  private readonly scratch: Float64Array;
  private sinceRefresh = 0;

  constructor(walker: Walker, tuning?: Tuning) {
    const { space, book } = walker;
    this.walker = walker;
    this.keepable = keepableOf(space.mandate, space.movable);
    this.balancer = new Balancer(walker, this.keepable);
    this.scratch = new Float64Array(space.base.length);
    const families: [Jump | undefined, number][] = [
      [undefined, 0.45],
      [swap, 0.45],
      [exchange, 0.05],
      [flip, space.hasShorts ? 0.2 : 0],
      [toggle, book.ownedCount > 0 ? 0.08 : 0],
    ];
    const styles = Balancer.stylesFor(this.keepable, space.hasShorts);
    this.kinds = families
      .filter(([, familyShare]) => familyShare > 0)
      .flatMap(([jump, familyShare]) => styles.map((style) => ({ jump, style, familyShare, travel: 0, work: 0 })));
    const denseRows = this.keepable.dense.slice(0, MOST_DENSE).map(({ row }) => row);
    this.tune(tuning ?? { shares: this.kinds.map(({ familyShare }) => familyShare), denseRows });
  }

  tune({ shares, denseRows }: Tuning): void {
    // Every kind keeps one slot, as a kind that did nothing in the pilot may be what another part of the set needs.
    const spare = (SLOTS - shares.length) / shares.reduce((total, share) => total + share, 0);
    let filled = 0;
    shares.forEach((share, k) => {
      this.slots.fill(k, Math.round(filled));
      filled += 1 + spare * share;
    });
    this.balancer.dense = this.keepable.dense.filter(({ row }) => denseRows.includes(row)).map((sum) => sum.quantity);
    for (const kind of this.kinds) kind.travel = kind.work = 0;
  }

  place(values: Float64Array): void {
    this.walker.place(values);
    this.sinceRefresh = 0;
  }

  values(): Float64Array {
    return this.walker.book.values.slice();
  }

  observe(probes: Probes, length: number, sweeps: number): Series {
    const { book, tracker } = this.walker;
    const series = probes.series(length);
    for (let at = 0; at < length; at++) {
      this.run(sweeps);
      probes.load(book.held, this.heldAmounts(), book.heldCount);
      probes.record(series, at, tracker.current);
    }
    return series;
  }

  fill(chunk: ChunkBuilder, sweeps: number): void {
    while (chunk.wanted > 0) {
      this.run(sweeps);
      chunk.add(this.round(chunk.rounder));
    }
  }

  /** Rounds the chain's portfolio, and says whether it passed. */
  round(rounder: Rounder): boolean {
    const { held, heldCount } = this.walker.book;
    return rounder.round(held, this.heldAmounts(), heldCount);
  }

  work(): number {
    const { space, book } = this.walker;
    const cost = space.mandate.limits.reduce(
      (total, { quantity: { kind } }) => total + (COSTS[kind]?.[0] ?? 0.3) + (COSTS[kind]?.[1] ?? 0) * book.heldCount,
      0.7,
    );
    return cost * this.kinds.reduce((total, { work }) => total + work, 0);
  }

  run(sweeps: number): void {
    const { walker, kinds, slots } = this;
    const moves = Math.ceil(sweeps * Math.max(2 * walker.free.size, 8));
    for (let move = 0; move < moves; move++) {
      const kind = kinds[slots[walker.rng.below(SLOTS)]];
      const before = walker.proposals;
      walker.book.begin();
      const step = kind.jump ? this.leap(kind.jump, kind.style) : this.shift(kind.style);
      kind.travel += step * step;
      kind.work += 1 + walker.proposals - before;
    }
    this.moveWhole();
    this.sinceRefresh += moves;
    if (this.sinceRefresh < MOVES_BETWEEN_REFRESHES) return;
    this.sinceRefresh = 0;
    walker.tracker.refresh();
  }

  /** The money in each of the book's held assets, in their order. */
  private heldAmounts(): Float64Array {
    const { held, heldCount, values } = this.walker.book;
    for (let k = 0; k < heldCount; k++) this.scratch[k] = values[held[k]];
    return this.scratch;
  }

  /** Gives the share of the gross value that the first asset moved by. */
  private leap(jump: Jump, style: Style): number {
    const { walker } = this;
    const { moved, values, after, perGross } = walker.book;
    if (!jump(walker) || !this.balancer.balance(style)) return 0;
    const step = (after[moved[0]] - values[moved[0]]) * perGross;
    return walker.keepIf(0) ? step : 0;
  }

  /**
   * Moves one free asset, and its helpers with it, to a uniform point on their line. The line's ends are those of the
   * single assets; a miss pulls the nearer end in to it (Neal's slice sampling, 2003), which serves any constraint.
   */
  private shift(style: Style): number {
    const { walker, balancer } = this;
    const { book, rng } = walker;
    const asset = walker.free.pick(rng);
    if (asset < 0) return 0;
    const start = book.values[asset];
    book.set(asset, 2 * start);
    if (!balancer.choose(style)) return 0;
    let down = this.roomOf(asset, -1);
    let up = this.roomOf(asset, 1);
    if (balancer.partner >= 0) {
      down = Math.max(down, -this.roomOf(balancer.partner, 1));
      up = Math.min(up, -this.roomOf(balancer.partner, -1));
    }
    for (let shrinks = 0; shrinks < MOST_SHRINKS && down < up; shrinks++) {
      const step = rng.between(down, up);
      book.begin();
      if (walker.setFree(asset, start + step) && balancer.apply(1) && walker.keepIf(0)) return step * book.perGross;
      if (step < 0) down = step;
      else up = step;
    }
    return 0;
  }

  /** The furthest step in `direction` that leaves the asset within its bounds and on its side. */
  private roomOf(asset: number, direction: 1 | -1): number {
    const { space, book } = this.walker;
    const value = book.values[asset];
    const end = direction > 0 ? space.high[asset] : space.low[asset];
    return (end * value < 0 ? 0 : end) - value;
  }

  /** For a book bought from cash: a fresh gross value where its band is wide, and all signs turned where that may fit. */
  private moveWhole(): void {
    const { walker, scratch } = this;
    const { book, space, rng, free } = walker;
    if (book.ownedCount > 0 || free.size === 0 || free.size !== book.heldCount) return;
    const { gross, net } = space.mandate.money;
    const scale = gross.low < 0.99 * gross.high ? drawGross(gross, free.size, rng) / book.gross : 1;
    const sign = net.low < 0 && net.high > 0 && rng.uniform() < 0.25 ? -1 : 1;
    if (sign * scale === 1) return;
    const held = free.items.subarray(0, free.size);
    if (!held.every((asset) => space.allows(asset, sign * scale * book.values[asset]))) return;
    const before = Float64Array.from(held, (asset) => book.values[asset]);
    for (let k = 0; k < held.length; k++) scratch[k] = sign * scale * before[k];
    book.load(held, scratch, held.length);
    if (walker.tracker.refresh() === 0) return;
    book.load(held, before, held.length);
    walker.tracker.refresh();
  }
}
