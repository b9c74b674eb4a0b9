import { covarianceOf, type RiskModel } from "../risk/model.js";
import type { CostTerm } from "./setting.js";

/**
 * One portfolio, laid out for measuring and reused from one to the next. Its `count` entries are the assets that are
 * held, were held before, or are watched.
 */
export class Holdings {
  readonly prices: Float64Array;
  readonly existing: Float64Array;
  readonly costs: readonly CostTerm[];
  readonly assets: Int32Array;
  readonly units: Float64Array;
  /** t. */
  readonly traded: Float64Array;
  /** u·p. */
  readonly values: Float64Array;
  /** t·p. */
  readonly trades: Float64Array;
  count = 0;
  gross = 0;
  private readonly watched: Int32Array;
  /** A zero for each watched asset. */
  private readonly nothing: Float64Array;
  private readonly listed: Uint8Array;
  private readonly fractions: Float64Array;
  private fractionsModel: RiskModel | undefined = undefined;

  /** `watch` picks assets that need an entry even where they are not held. */
  constructor(
    prices: Float64Array,
    existing: Float64Array,
    costs: readonly CostTerm[] = [],
    watch: (asset: number) => boolean = () => false,
  ) {
    const size = prices.length;
    this.prices = prices;
    this.existing = existing;
    this.costs = costs;
    this.assets = new Int32Array(size);
    this.units = new Float64Array(size);
    this.traded = new Float64Array(size);
    this.values = new Float64Array(size);
    this.trades = new Float64Array(size);
    this.fractions = new Float64Array(size);
    this.listed = new Uint8Array(size);
    this.watched = Int32Array.from(prices.keys()).filter((i) => existing[i] !== 0 || watch(i));
    this.nothing = new Float64Array(this.watched.length);
  }

  /** Loads `units[at]` of `assets[at]`, for `count` entries from `first` on. No asset may come twice. */
  load(assets: Int32Array, units: Float64Array, count: number, first = 0): void {
    this.count = 0;
    this.gross = 0;
    this.fractionsModel = undefined;
    this.append(assets, units, count, first);
    if (this.watched.length > 0) this.appendWatched();
  }

  /** Loads the units of every asset. */
  loadAll(units: Float64Array): void {
    let count = 0;
    for (let asset = 0; asset < units.length; asset++) {
      if (units[asset] === 0) continue;
      this.assets[count] = asset;
      this.units[count++] = units[asset];
    }
    this.load(this.assets, this.units, count);
  }

  /** 1 / gross; an empty portfolio has weights of zero. */
  get perGross(): number {
    return this.gross > 0 ? 1 / this.gross : 0;
  }

  /** wᵢ(Vw)ᵢ / wᵀVw, by entry. */
  riskFractions(model: RiskModel): Float64Array {
    const { fractions, assets, values, count } = this;
    if (this.fractionsModel === model) return fractions;
    let variance = 0;
    for (let a = 0; a < count; a++) {
      let marginal = 0;
      for (let b = 0; b < count; b++) marginal += covarianceOf(model, assets[a], assets[b]) * values[b];
      fractions[a] = values[a] * marginal;
      variance += fractions[a];
    }
    for (let a = 0; a < count; a++) fractions[a] = variance > 0 ? fractions[a] / variance : 0;
    this.fractionsModel = model;
    return fractions;
  }

  /** The entries' holdings or trades, in units or in money. */
  amounts(of: "holding" | "trade", inUnits: boolean): Float64Array {
    if (of === "trade") return inUnits ? this.traded : this.trades;
    return inUnits ? this.units : this.values;
  }

  private append(from: Int32Array, amounts: Float64Array, count: number, first: number): void {
    const { assets, units, traded, values, trades, prices, existing } = this;
    let { gross } = this;
    for (let k = this.count, at = first; at < first + count; k++, at++) {
      const asset = from[at];
      const held = amounts[at];
      const trade = held - existing[asset];
      const price = prices[asset];
      assets[k] = asset;
      units[k] = held;
      traded[k] = trade;
      values[k] = held * price;
      trades[k] = trade * price;
      gross += Math.abs(held * price);
    }
    this.gross = gross;
    this.count += count;
  }

  private appendWatched(): void {
    const { assets, count, watched, listed, nothing } = this;
    for (let k = 0; k < count; k++) listed[assets[k]] = 1;
    for (let w = 0; w < watched.length; w++) if (!listed[watched[w]]) this.append(watched, nothing, 1, w);
    for (let k = 0; k < count; k++) listed[assets[k]] = 0;
  }
}
