/** The most assets that one move may change. */
export const LONGEST_MOVE = 16;

/** A portfolio in money, and the move that is being tried on it. */
export class Book {
  /** v, by asset. */
  readonly values: Float64Array;
  /** v as the move would leave it. */
  readonly after: Float64Array;
  /** e·p. An asset is untraded exactly where its value equals this. */
  readonly base: Float64Array;
  readonly prices: Float64Array;
  readonly existing: Float64Array;
  /** The first `ownedCount` were held before the trade. */
  readonly owned: Int32Array;
  ownedCount = 0;
  /** The first `heldCount` are held now; those up to `reachCount` would be bought by the move. */
  readonly held: Int32Array;
  /** 0, 1, 2…, for loading the money in every asset. */
  readonly everyAsset: Int32Array;
  readonly moved = new Int32Array(LONGEST_MOVE);
  heldCount = 0;
  reachCount = 0;
  movedCount = 0;
  gross = 0.0;
  nextGross = 0.0;
  /** Counts changes of `values`, so that what was worked out from them can be kept until the next. */
  version = 0;
  /** Counts changes of `after`, likewise. */
  trial = 0;
  private readonly slots: Int32Array;

  constructor(prices: Float64Array, existing: Float64Array) {
    const size = prices.length;
    this.prices = new Float64Array(size);
    this.existing = new Float64Array(size);
    this.base = new Float64Array(size);
    this.values = new Float64Array(size);
    this.after = new Float64Array(size);
    this.owned = new Int32Array(size);
    this.everyAsset = new Int32Array(size).map((_, asset) => asset);
    this.held = new Int32Array(size);
    this.slots = new Int32Array(size);
    this.rebase(prices, existing);
  }

  /** Starts from the existing units, untraded, at these prices (0 or NaN outside the universe). */
  rebase(prices: Float64Array, existing: Float64Array): void {
    const { base, values, after, owned, held, slots } = this;
    let count = 0;
    this.movedCount = 0;
    for (let i = 0; i < base.length; i++) {
      this.prices[i] = prices[i] || 0;
      this.existing[i] = existing[i];
      values[i] = after[i] = base[i] = existing[i] * this.prices[i];
      if (base[i] === 0) continue;
      slots[i] = count;
      owned[count] = held[count] = i;
      count++;
    }
    this.ownedCount = this.heldCount = count;
    this.recount();
  }

  /** Holds `amounts[k]` of `assets[k]` for `count` entries from `first` on, and nothing else. */
  load(assets: Int32Array, amounts: Float64Array, count: number, first = 0): void {
    const { values, after, held, slots } = this;
    this.begin();
    for (let k = 0; k < this.heldCount; k++) values[held[k]] = after[held[k]] = 0;
    let heldCount = 0;
    for (let k = first; k < first + count; k++) {
      if (amounts[k] === 0) continue;
      const asset = assets[k];
      values[asset] = after[asset] = amounts[k];
      slots[asset] = heldCount;
      held[heldCount++] = asset;
    }
    this.heldCount = heldCount;
    this.recount();
  }

  /** Drops the move, and sums the gross value afresh. */
  recount(): void {
    this.begin();
    let gross = 0;
    for (let k = 0; k < this.heldCount; k++) gross += Math.abs(this.values[this.held[k]]);
    this.gross = this.nextGross = gross;
    this.version++;
  }

  /** Drops the move that was being tried. */
  begin(): void {
    const { moved, after, values } = this;
    for (let m = 0; m < this.movedCount; m++) after[moved[m]] = values[moved[m]];
    this.movedCount = 0;
    this.reachCount = this.heldCount;
    this.nextGross = this.gross;
    this.trial++;
  }

  /** Makes the move leave `asset` at `value`. Setting an asset again replaces its earlier value. */
  set(asset: number, value: number): void {
    if (!this.isMoved(asset)) {
      this.moved[this.movedCount++] = asset;
      if (this.values[asset] === 0) this.held[this.reachCount++] = asset;
    }
    this.nextGross += Math.abs(value) - Math.abs(this.after[asset]);
    this.after[asset] = value;
    this.trial++;
  }

  isMoved(asset: number): boolean {
    for (let m = 0; m < this.movedCount; m++) if (this.moved[m] === asset) return true;
    return false;
  }

  /** Whether the move leaves the gross value, and so the weights of all other assets, as they are. */
  get keepsGross(): boolean {
    return Math.abs(this.nextGross - this.gross) <= 1e-14 * this.gross;
  }

  /** 1 / gross after the move; an empty portfolio has weights of zero. */
  get perGross(): number {
    return this.nextGross > 1e-6 ? 1 / this.nextGross : 0;
  }

  commit(): void {
    const { moved, values, after, held, slots } = this;
    for (let m = 0; m < this.movedCount; m++) {
      const asset = moved[m];
      if (values[asset] === 0 && after[asset] !== 0) {
        slots[asset] = this.heldCount;
        held[this.heldCount++] = asset;
      } else if (values[asset] !== 0 && after[asset] === 0) {
        const last = held[--this.heldCount];
        held[slots[asset]] = last;
        slots[last] = slots[asset];
      }
      values[asset] = after[asset];
    }
    this.gross = this.nextGross;
    this.movedCount = 0;
    this.reachCount = this.heldCount;
    this.version++;
  }
}
