import { Ranking } from "./ranking.js";
import type { Side } from "./totals.js";

/** One side's pairs, the steepest first: for each position that may shrink, how far down the growers it has got. */
export class Frontier {
  readonly side: Side;
  readonly shrinks: Ranking;
  readonly grows: Ranking;
  readonly places: Int32Array;
  /** How many shrinkers are in play. */
  active = 0;
  /** The shrinker of the best pair not yet tried. */
  best = -1;

  constructor(side: Side, size: number) {
    this.side = side;
    this.shrinks = new Ranking(size);
    this.grows = new Ranking(size);
    this.places = new Int32Array(size);
  }

  /** Finds `best`, and gives its slope. */
  steepest(): number {
    const { shrinks, grows, places } = this;
    let steepest = -Infinity;
    for (let k = 0; k < this.active; k++) {
      if (places[k] >= grows.length) continue;
      const slope = shrinks.keys[shrinks.at(k)] + grows.keys[grows.at(places[k])];
      if (slope <= steepest) continue;
      steepest = slope;
      this.best = k;
    }
    return steepest;
  }

  /** Puts the next shrinker in play. */
  widen(): void {
    if (this.active < this.shrinks.length) this.places[this.active++] = 0;
  }
}
