import type { SumQuantity } from "../../mandate/mandate.js";
import type { Desk } from "./desk.js";
import type { Goal, Pairs } from "./pairs.js";
import type { Side } from "./totals.js";

/**
 * Brings single assets back within their own rules, the smallest breach first. What has to be sold goes into the best
 * liked names, and what has to be bought is paid for by the least liked.
 */
export class Duties implements Goal {
  readonly hurdle = -Infinity;
  private readonly desk: Desk;
  private readonly pairs: Pairs;
  /** Whether the duties in hand are those that shrink a position. */
  private shrinking = true;
  /** Whether it passes over names that have too little room to be worth a trade. */
  private choosy = true;

  constructor(desk: Desk, pairs: Pairs) {
    this.desk = desk;
    this.pairs = pairs;
  }

  mend(): void {
    const { desk, pairs } = this;
    const { held, count } = desk.path.book;
    const { required } = desk.rooms;
    this.levelLargest();
    this.closeSurplusNames();
    let toShrink = false;
    let toGrow = false;
    for (let k = 0; k < count + required.length; k++) {
      const asset = k < count ? held[k] : required[k - count];
      if (desk.rooms.duty(asset) === 0) continue;
      this.helpTotals(asset);
      toShrink ||= this.due(asset, true) > 0;
      toGrow ||= this.due(asset, false) > 0;
    }
    for (const shrinking of [true, false]) {
      if (!(shrinking ? toShrink : toGrow)) continue;
      this.shrinking = shrinking;
      pairs.rank(this);
      this.choosy = true;
      while (pairs.move(this));
      this.choosy = false;
      while (desk.fences.capsTrades && pairs.move(this));
    }
  }

  slope(asset: number, direction: number, shrinks: boolean): number {
    if (shrinks !== this.shrinking) return direction * this.desk.path.trader.scores[asset];
    const due = this.due(asset, shrinks);
    return due > 0 ? -due : Number.NaN;
  }

  wants(asset: number, shrinks: boolean): boolean {
    if (shrinks === this.shrinking) return this.due(asset, shrinks) > 0;
    return shrinks || !this.choosy || this.desk.isWorthGrowing(asset);
  }

  take(side: Side, shrink: number, grow: number): boolean {
    const { desk, shrinking } = this;
    const { quotes } = desk.session;
    const most = desk.most(side, shrink, grow);
    const due = this.due(shrinking ? shrink : grow, shrinking);
    const costs = Math.abs(
      desk.costOf(shrink, (-side * due) / quotes[shrink]) + desk.costOf(grow, (side * due) / quotes[grow]),
    );
    let size = Math.min(most, shrinking ? due : due + costs + quotes[shrink]);
    while (size > 0 && size < most && desk.tryPair(side, shrink, grow, size) === "small") {
      size = Math.min(most, 2 * size);
    }
    return size > 0 && this.pairs.takeLargest(side, shrink, grow, size / 8, size);
  }

  /** The money by which the asset has to shrink, or to grow. */
  private due(asset: number, shrinks: boolean): number {
    const { rooms, session } = this.desk;
    const duty = rooms.duty(asset);
    const isShrinking = duty * rooms.holding(asset) < 0;
    if (duty === 0 || isShrinking !== shrinks) return 0;
    return Math.abs(duty) * session.quotes[asset];
  }

  /** Where the asset's side has to move the same way as the asset, one leg does for both. */
  private helpTotals(asset: number): void {
    const { desk } = this;
    const duty = desk.rooms.duty(asset);
    const side: Side = (desk.rooms.holding(asset) || duty) > 0 ? 1 : -1;
    const wanted = side * duty * desk.session.quotes[asset];
    const imbalance = desk.totals.imbalance(side);
    if (wanted * imbalance <= 0) return;
    const money = wanted > 0 ? Math.min(wanted, imbalance) : Math.max(wanted, imbalance);
    if (desk.tryLeg(side, asset, money, false) === "allowed") desk.commit();
  }

  /** Where the largest positions are alike, selling any one alone leaves their sum as it is: all are cut to one level. */
  private levelLargest(): void {
    const { fences, rooms, path, session, drift } = this.desk;
    const { held, count, units, gross } = path.book;
    for (let row = 0; row < fences.limits.length; row++) {
      const { quantity, high } = fences.limits[row];
      if (quantity.kind !== "largest" || fences.valueAt(row) <= high) continue;
      const sizes = Float64Array.from(held.subarray(0, count), (asset) =>
        Math.abs(units[asset] * session.marks[asset]),
      );
      const largest = sizes.sort().subarray(Math.max(0, count - quantity.count));
      // From the smallest of them up, a position is left as it is while it lies under an equal share of the rest.
      let allowed = high * gross * (1 - drift);
      let left = 0;
      while (left < largest.length - 1 && largest[left] * (largest.length - left) < allowed) allowed -= largest[left++];
      rooms.mostValue = Math.min(rooms.mostValue, allowed / (largest.length - left));
    }
  }

  /** A count does not fall until a position is gone, which may take days: the smallest are the quickest way there. */
  private closeSurplusNames(): void {
    const { fences } = this.desk;
    for (let row = 0; row < fences.limits.length; row++) {
      const { quantity, high } = fences.limits[row];
      const surplus = fences.valueAt(row) - high;
      if (surplus > 0 && quantity.kind === "sum" && quantity.scale === "count" && quantity.of === "holding") {
        this.closeSmallest(quantity, surplus);
      }
    }
  }

  private closeSmallest({ up, down }: SumQuantity, surplus: number): void {
    const { rooms, path, session } = this.desk;
    const { held, count, units } = path.book;
    const countsFor = (asset: number): number => (units[asset] > 0 ? up[asset] : down[asset]);
    const size = (asset: number): number => Math.abs(units[asset]) * session.quotes[asset];
    const closable = held
      .subarray(0, count)
      .filter((asset) => countsFor(asset) > 0 && size(asset) > 0 && Number.isInteger(units[asset]));
    let left = surplus;
    for (const asset of closable.sort((a, b) => size(a) - size(b))) {
      if (left <= 0) return;
      rooms.close(asset);
      left -= countsFor(asset);
    }
  }
}
