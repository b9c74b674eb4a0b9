import type { Rng } from "../../math/random.js";
import type { Space } from "../space.js";
import { Tracker } from "../tracker.js";
import type { Book } from "../tracking/book.js";
import { IndexSet } from "./index-set.js";

/**
 * A portfolio in money that moves through a space. Each movable asset is either *resting* (untraded, or sold off) or
 * *free* (anywhere else). The free assets span the volume that the portfolio lies in.
 */
export class Walker {
  readonly space: Space;
  readonly tracker: Tracker;
  readonly book: Book;
  readonly rng: Rng;
  readonly free: IndexSet;
  readonly resting: IndexSet;
  /** How many moves have been put to the tracker: the measure of work. */
  proposals = 0;

  constructor(space: Space, rng: Rng) {
    this.space = space;
    this.tracker = new Tracker(space.mandate);
    this.book = this.tracker.book;
    this.rng = rng;
    this.free = new IndexSet(space.base.length);
    this.resting = new IndexSet(space.base.length);
  }

  /** Goes to `values`, which the space allows, and gives the total breach. */
  place(values: Float64Array): number {
    // The order within the sets steers later picks, so nothing of the last walk may be left in it.
    this.free.clear();
    this.resting.clear();
    const { movable } = this.space;
    this.book.load(this.book.everyAsset, values, values.length);
    for (let k = 0; k < movable.length; k++) this.classify(movable[k]);
    return this.tracker.refresh();
  }

  isRest(asset: number, value: number): boolean {
    return value === this.space.base[asset] || (value === 0 && Number.isInteger(this.book.existing[asset]));
  }

  /** Adds `asset` at `value` to the move, if the space allows it there. */
  set(asset: number, value: number): boolean {
    if (!this.space.allows(asset, value)) return false;
    this.book.set(asset, value);
    return true;
  }

  /** As `set`, for an asset that has to be free afterwards. */
  setFree(asset: number, value: number): boolean {
    return value !== 0 && value !== this.space.base[asset] && this.set(asset, value);
  }

  propose(ceiling: number): number {
    this.proposals++;
    return this.tracker.propose(ceiling);
  }

  /** Keeps the move if it leaves a total breach of at most `ceiling`. */
  keepIf(ceiling: number): boolean {
    if (this.propose(ceiling) > ceiling) return false;
    const { moved, movedCount } = this.book;
    this.tracker.commit();
    for (let m = 0; m < movedCount; m++) this.classify(moved[m]);
    return true;
  }

  private classify(asset: number): void {
    const rests = this.isRest(asset, this.book.values[asset]);
    this.free.mark(asset, !rests);
    this.resting.mark(asset, rests);
  }
}
