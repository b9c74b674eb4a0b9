import type { Rng } from "../../math/random.js";
import type { Space } from "../space.js";
import { Tracker } from "../tracker.js";

/** Mends what rounding broke, by single units of one traded asset, or a few units of two. */
export class Repairer {
  private readonly space: Space;
  private readonly rng: Rng;
  private readonly keepsCounts: boolean;
  private readonly amounts: Float64Array;
  private readonly traded: Int32Array;
  private tracker: Tracker | undefined = undefined;

  constructor(space: Space, rng: Rng, keepsCounts: boolean) {
    this.space = space;
    this.rng = rng;
    this.keepsCounts = keepsCounts;
    this.amounts = new Float64Array(space.base.length);
    this.traded = new Int32Array(space.base.length);
  }

  /** Overwrites the first `count` entries with the portfolio as far as it could be mended, and gives their new number. */
  repair(assets: Int32Array, units: Float64Array, count: number, effort: number): number {
    const { space, amounts, traded } = this;
    const { prices } = space.mandate;
    this.tracker ??= new Tracker(space.mandate);
    const { book } = this.tracker;
    let tradedCount = 0;
    for (let k = 0; k < count; k++) {
      const asset = assets[k];
      amounts[k] = units[k] * prices[asset];
      if (amounts[k] !== space.base[asset] && space.low[asset] < space.high[asset]) traded[tradedCount++] = asset;
    }
    book.load(assets, amounts, count);
    this.tracker.refresh();
    this.descend(this.tracker, tradedCount, effort * (600 + 30 * tradedCount));
    for (let k = 0; k < book.heldCount; k++) {
      assets[k] = book.held[k];
      units[k] = this.unitsOf(assets[k], book.values[assets[k]]);
    }
    return book.heldCount;
  }

  /** Keeps random nudges that lessen the breach. After a long run of failures it takes one that does not, to get out. */
  private descend(tracker: Tracker, count: number, tries: number): void {
    const { rng, traded } = this;
    const { book } = tracker;
    const { prices } = this.space.mandate;
    let failures = 0;
    for (let left = tries; left > 0 && tracker.breach > 0 && count > 0; left--) {
      const first = traded[rng.below(count)];
      const second = traded[rng.below(count)];
      const direction = rng.uniform() < 0.5 ? -1 : 1;
      const ceiling = tracker.breach * (failures++ > 100 + 4 * count ? 30 : 1 - 1e-9);
      book.begin();
      if (!this.nudge(tracker, first, direction)) continue;
      if (failures > count && first !== second && rng.uniform() < 0.8) {
        // About as much money the other way, or the same way for a position on the other side.
        const ratio = Math.max(Math.floor(prices[first] / prices[second] + rng.uniform()), 1);
        if (!this.nudge(tracker, second, (rng.uniform() < 0.75 ? -direction : direction) * ratio)) continue;
      }
      if (tracker.propose(ceiling) > ceiling) continue;
      tracker.commit();
      failures = 0;
    }
  }

  private nudge({ book }: Tracker, asset: number, units: number): boolean {
    const { space } = this;
    const value = (this.unitsOf(asset, book.values[asset]) + units) * space.mandate.prices[asset];
    if (!space.allows(asset, value) || (this.keepsCounts && (value === 0 || value === space.base[asset]))) return false;
    book.set(asset, value);
    return true;
  }

  private unitsOf(asset: number, value: number): number {
    const { prices, existing } = this.space.mandate;
    return existing[asset] + Math.round(value / prices[asset] - existing[asset]);
  }
}
