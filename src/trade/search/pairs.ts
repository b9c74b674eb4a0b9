import type { Desk, Trial } from "./desk.js";
import { Frontier } from "./frontier.js";
import type { Side } from "./totals.js";

/** What pair moves are made for. A pair shrinks one position and grows another on the same side. */
export interface Goal {
  /** A pair is worth trying while its two slopes add up to more than this. */
  readonly hurdle: number;
  /** How much is gained for each unit of money by buying (`direction` 1) or selling (−1); NaN to leave the asset out. */
  slope(asset: number, direction: number, shrinks: boolean): number;
  /** Whether the asset is still wanted for this leg. Left out, it is for as long as it has room. */
  wants?(asset: number, shrinks: boolean): boolean;
  /** Finds the pair's size and commits it. False if no size will do. */
  take(side: Side, shrink: number, grow: number): boolean;
}

/** The sizes at which `Pairs.takeBest` tries a pair: in money, but for `noise`, which is in the gain's own units. */
export interface Sizes {
  least: number;
  enough: number;
  noise: number;
}

/** How many pairs may be refused before a search for one move gives up. */
const MOST_REFUSALS = 150;
const BISECTIONS = 5;

/** Greedy pair moves: tries pairs in order of their slope until one is taken. */
export class Pairs {
  /** Set when a move was held back by a limit on the day's trade, and not for want of anything better to hold. */
  throttled = false;
  private readonly desk: Desk;
  private readonly long: Frontier;
  private readonly short: Frontier;

  constructor(desk: Desk, size: number) {
    this.desk = desk;
    this.long = new Frontier(1, size);
    this.short = new Frontier(-1, size);
  }

  /** Takes the goal's slopes, which stand until the next call. */
  rank(goal: Goal): void {
    this.rankSide(this.long, goal);
    this.rankSide(this.short, goal);
  }

  /** Commits the steepest pair that can be made. False if there is none. */
  move(goal: Goal): boolean {
    const { long, short } = this;
    long.active = short.active = 0;
    long.widen();
    short.widen();
    for (let refusals = 0; refusals < MOST_REFUSALS; ) {
      const longSlope = long.steepest();
      const shortSlope = short.steepest();
      if (!(Math.max(longSlope, shortSlope) > goal.hurdle)) return false;
      const frontier = longSlope >= shortSlope ? long : short;
      const { side, shrinks, grows, places, best } = frontier;
      if (best === frontier.active - 1) frontier.widen();
      const place = places[best];
      places[best] = this.firstWithRoom(frontier, goal, shrinks.at(best), place);
      if (places[best] !== place) continue;
      if (goal.take(side, shrinks.at(best), grows.at(places[best]++))) return true;
      refusals++;
    }
    return false;
  }

  /** Commits the pair at the largest size that the limits allow, if that is at least `least` money. */
  takeLargest(side: Side, shrink: number, grow: number, least: number, most: number): boolean {
    const { desk } = this;
    const whole = this.noting(desk.tryPair(side, shrink, grow, most));
    if (whole !== "allowed") {
      if (whole === "small" || most <= least) return false;
      const smallest = desk.tryPair(side, shrink, grow, least);
      if (smallest !== "allowed" && smallest !== "small") return false;
      let found = smallest === "allowed" ? least : 0;
      for (let round = 0, low = least, high = most; round < BISECTIONS; round++) {
        const middle = (low + high) / 2;
        const trial = desk.tryPair(side, shrink, grow, middle);
        if (trial === "allowed") found = middle;
        if (trial === "allowed" || trial === "small") low = middle;
        else high = middle;
      }
      if (found === 0) return false;
      desk.tryPair(side, shrink, grow, found);
    }
    desk.commit();
    return true;
  }

  /**
   * Commits the pair at the size, among halvings of the most down to `least`, at which `gain` of the move on trial stops
   * rising; past `enough` money only if nothing smaller gains. False if no size gains more than `noise`.
   */
  takeBest(side: Side, shrink: number, grow: number, sizes: Sizes, gain: () => number): boolean {
    const { desk } = this;
    const most = desk.most(side, shrink, grow);
    let size = most;
    while (size > 2 * sizes.least) size /= 2;
    let best = sizes.noise;
    let found = 0;
    for (let previous = -Infinity; size > 0 && size <= most; size *= 2) {
      const trial = desk.tryPair(side, shrink, grow, size);
      const value = trial === "allowed" ? gain() : -Infinity;
      if (value > best) {
        best = value;
        found = size;
      }
      if (found > 0 && size >= sizes.enough) break;
      if (trial === "small") continue;
      if (value <= previous + sizes.noise || value === -Infinity) {
        if (found > 0 || size === most) break;
        // Only the whole move can close a position, and that may gain where a part of it does not.
        size = most / 2;
      }
      previous = value;
    }
    if (found === 0) return false;
    desk.tryPair(side, shrink, grow, found);
    desk.commit();
    return true;
  }

  private noting(trial: Trial): Trial {
    this.throttled ||= trial === "trade" || (trial === "small" && this.desk.spent > this.desk.left);
    return trial;
  }

  private rankSide({ side, shrinks, grows }: Frontier, goal: Goal): void {
    const { rooms, ticket, path, session } = this.desk;
    const { held, count, units } = path.book;
    const { quotes } = session;
    shrinks.clear();
    grows.clear();
    for (let k = 0; k < count + ticket.count; k++) {
      const asset = k < count ? held[k] : ticket.assets[k - count];
      if ((k >= count && units[asset] !== 0) || !(rooms.holding(asset) * side > 0 && quotes[asset] > 0)) continue;
      const slope = goal.slope(asset, -side, true);
      if (!Number.isNaN(slope)) shrinks.add(asset, slope);
    }
    if (shrinks.length === 0) return;
    for (let asset = 0; asset < quotes.length; asset++) {
      if (!(quotes[asset] > 0) || (units[asset] + ticket.units[asset]) * side < 0) continue;
      const slope = goal.slope(asset, side, false);
      if (!Number.isNaN(slope)) grows.add(asset, slope);
    }
  }

  /** The first place, from `from` on, of a grower that could pair with `shrink`. */
  private firstWithRoom({ side, grows }: Frontier, goal: Goal, shrink: number, from: number): number {
    const { desk } = this;
    const { rooms, fences } = desk;
    const stock = rooms.holding(shrink) * side * desk.session.quotes[shrink];
    const affordable = desk.affordable(side);
    if (stock <= 0 || desk.session.quotes[shrink] > affordable) return grows.length;
    if (!this.hasRoom(goal, shrink, -side, true)) return grows.length;
    const mayOpen = !fences.isFull || stock <= affordable;
    for (let place = from; place < grows.length; place++) {
      const grow = grows.at(place);
      const holding = rooms.holding(grow) * side;
      if (grow === shrink || holding < 0 || (holding === 0 && !mayOpen)) continue;
      if (this.hasRoom(goal, grow, side, false)) return place;
    }
    return grows.length;
  }

  private hasRoom(goal: Goal, asset: number, direction: number, shrinks: boolean): boolean {
    const { rooms } = this.desk;
    if (rooms.reach(asset, direction) > 0) return goal.wants?.(asset, shrinks) ?? true;
    this.throttled ||= rooms.isThrottled(asset, direction);
    return false;
  }
}
