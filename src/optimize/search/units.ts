import { Checker } from "../../mandate/checker.js";
import type { Range } from "../../mandate/constraints.js";
import type { Limit } from "../../mandate/mandate.js";
import { Tracker } from "../../mandate/tracker.js";
import { clamp } from "../../math/numbers.js";
import type { Rng } from "../../math/random.js";
import { excessOf, ruleBreach } from "../breaches.js";
import type { Brief } from "../brief.js";
import { unitRanges } from "../solver/ladder.js";

const EPOCHS = 40;
/** The first heat, as a share of what one unit is worth to the utility, and what each epoch keeps of it. */
const HEAT = { polishing: 0.05, mending: 0.5, kept: 0.8 };
/** While no portfolio has met the mandate, the search goes on for up to this many times its length. */
const OVERTIME = 6;

/**
 * Anneals on whole units, a few units of up to three assets at a time. Breaches are allowed at a price, which rises
 * for any rule that stays broken; the best portfolio that passes the checker is kept.
 */
export class UnitSearch {
  private readonly tracker: Tracker;
  private readonly checker: Checker;
  private readonly ranges: Range[][];
  private readonly movable: number[];
  private readonly units: Float64Array;
  /** The assets of the move being tried, and the units that it gives them. */
  private readonly moved: number[] = [];
  private readonly targets: number[] = [];

  /** `scale` is the utility's typical slope in a weight. */
  constructor(
    private readonly brief: Brief,
    private readonly scale: number,
    private readonly rng: Rng,
  ) {
    const { mandate, soft, utility } = brief;
    const open = { key: "utility", label: "", unit: "number", low: -Infinity, high: Infinity } as const;
    // The tracker's rows start with the soft limits and the utility, which it follows without bounding them.
    const followed: Limit[] = soft.limits.map(({ quantity }) => ({ ...open, quantity }));
    if (utility) followed.push({ ...open, quantity: utility });
    this.tracker = new Tracker({ ...mandate, limits: [...followed, ...mandate.limits] });
    this.checker = new Checker(mandate);
    this.ranges = Array.from(mandate.prices, (_, i) => unitRanges(mandate, i, { holding: false, trade: false }));
    this.movable = [...mandate.prices.keys()].filter((i) => mandate.domain.units.low[i] < mandate.domain.units.high[i]);
    this.units = new Float64Array(mandate.size);
  }

  /** The best portfolio found near `start` in about `moves` tries for each asset in play. */
  polish(start: Float64Array, moves: number): Float64Array | undefined {
    const { tracker, units, rng } = this;
    const { prices, existing, money } = this.brief.mandate;
    const passes = (candidate: Float64Array): boolean => this.checker.breaches(candidate).length === 0;
    const inPlay = this.movable.filter((i) => start[i] !== existing[i]);
    const pool = inPlay.length > 1 ? inPlay : this.movable;
    const basePenalties = tracker.penalties.map((penalty) => 2 * this.scale * penalty);
    tracker.penalties.set(basePenalties);
    units.set(start);
    tracker.reset(units.map((held, i) => held * prices[i]));
    let best = passes(start) ? start : undefined;
    let bestLoss = best ? this.loss(tracker.current) : Infinity;
    if (pool.length === 0) return best;

    const unitWeight = pool.reduce((total, i) => total + prices[i], 0) / pool.length / money.gross.high;
    // The smaller a unit is beside the portfolio, the less there is to gain.
    const worth = clamp(unitWeight / 5e-6, 0.2, 1);
    const tries = Math.ceil((moves * worth * clamp(pool.length, 20, 200)) / EPOCHS);
    for (let epoch = 0; epoch < (best ? EPOCHS : OVERTIME * EPOCHS); epoch++) {
      const heat = (best ? HEAT.polishing : HEAT.mending) * this.scale * unitWeight * HEAT.kept ** (epoch % EPOCHS);
      let energy = tracker.refresh() + this.loss(tracker.current);
      let record: Float64Array | undefined;
      let recordLoss = bestLoss;
      for (let attempt = 0; attempt < tries; attempt++) {
        if (!this.drawMove(pool)) continue;
        const breach = tracker.propose();
        const loss = this.loss(tracker.proposed);
        if (breach === 0 && tracker.book.perGross > 0 && loss < recordLoss) {
          record = this.withMove(units.slice());
          recordLoss = loss;
        }
        if (!(breach + loss < energy - heat * Math.log(rng.uniform()))) continue;
        tracker.commit();
        this.withMove(units);
        energy = breach + loss;
      }
      if (record && passes(record)) {
        best = record;
        bestLoss = recordLoss;
      }
      this.reprice(best ? undefined : basePenalties);
    }
    return best;
  }

  /** Doubles the price of each rule that is broken. Given `floors`, the others ease toward those. */
  private reprice(floors: Float64Array | undefined): void {
    const { tracker } = this;
    tracker.current.forEach((value, row) => {
      if (tracker.breachOf(row, value) > 0) tracker.penalties[row] *= 2;
      else if (floors) tracker.penalties[row] = Math.max(0.8 * tracker.penalties[row], floors[row]);
    });
  }

  private withMove(units: Float64Array): Float64Array {
    for (let m = 0; m < this.moved.length; m++) units[this.moved[m]] = this.targets[m];
    return units;
  }

  /** Steps one asset, and often lets one or two others take up the money. False if the move is not allowed. */
  private drawMove(pool: readonly number[]): boolean {
    const { rng, units, moved } = this;
    const { prices } = this.brief.mandate;
    const pick = (): number => {
      const from = rng.below(8) === 0 ? this.movable : pool;
      return from[rng.below(from.length)];
    };
    this.tracker.book.begin();
    moved.length = 0;
    this.targets.length = 0;
    const first = pick();
    const step = this.drawStep(first);
    if (!this.step(first, Math.round(step))) return false;
    let money = step * prices[first];
    for (let others = rng.below(3); others > 0; others--) {
      const other = pick();
      // Across the two sides of a book, one direction keeps the net value and the other the gross.
      const sign = units[other] * units[first] < 0 && rng.below(2) === 0 ? 1 : -1;
      const share = others === 2 ? rng.between(-1, 2) : 1;
      const answer = Math.floor((sign * share * money) / prices[other] + rng.uniform());
      if (answer === 0 || moved.includes(other)) continue;
      if (!this.step(other, answer)) return false;
      money -= sign * answer * prices[other];
    }
    return true;
  }

  /** Mostly a few units either way, with a heavy tail; now and then all that closes the position, or undoes its trade. */
  private drawStep(asset: number): number {
    const { rng, units } = this;
    const kind = rng.below(32);
    const size = Math.floor(1 / rng.uniform() ** 1.2);
    if (kind === 0) return -units[asset];
    if (kind === 1) return this.brief.mandate.existing[asset] - units[asset];
    return kind % 2 ? size : -size;
  }

  private step(asset: number, change: number): boolean {
    const { prices, existing } = this.brief.mandate;
    const target = existing[asset] + Math.round(this.units[asset] - existing[asset] + change);
    if (change === 0 || !this.ranges[asset].some(({ low, high }) => target >= low && target <= high)) return false;
    this.moved.push(asset);
    this.targets.push(target);
    this.tracker.book.set(asset, target * prices[asset]);
    return true;
  }

  /** The price of soft breaches less the utility, with the book's move made; `rows` are the tracker's for it. */
  private loss(rows: Float64Array): number {
    const { soft, prices: penalties, utility, mandate } = this.brief;
    const { after, base, perGross } = this.tracker.book;
    let loss = utility ? -rows[soft.limits.length] : 0;
    for (let row = 0; row < soft.limits.length; row++) {
      const { key, low, high } = soft.limits[row];
      loss += penalties[key] * excessOf(rows[row], low, high);
    }
    for (const rule of soft.assetRules) {
      for (let i = 0; i < after.length; i++) {
        const money = rule.of === "trade" ? after[i] - base[i] : after[i];
        const amount =
          rule.unit === "weight" ? money * perGross : money / ((rule.unit === "units" && mandate.prices[i]) || 1);
        loss += penalties[rule.key] * ruleBreach(rule, i, amount);
      }
    }
    return loss;
  }
}
