import { MONEY_KEYS } from "../mandate/families/money.js";
import { Holdings } from "../mandate/holdings.js";
import type { Limit } from "../mandate/mandate.js";
import { evaluate } from "../mandate/quantities.js";
import type { Space } from "../mandate/space.js";
import type { Portfolios } from "../market/portfolios.js";
import { zeroRows } from "../math/matrix.js";
import { Rng } from "../math/random.js";

const DIRECTIONS = 4;
/** Σw², the number of shorts, and the gross value. */
const SHAPES = 3;
const MOST_ROWS = 16;

/** For each probe, its value in each record. */
export type Series = readonly Float64Array[];

/**
 * The statistics by which a chain's mixing is judged: random projections of the weights and of the set of free names
 * (which mixes slowest), the portfolio's shape, and the values of the mandate's own limits.
 */
export class Probes {
  private readonly space: Space;
  private readonly holdings: Holdings;
  private readonly units: Float64Array;
  private readonly directions: Float64Array;
  private readonly rows: number[];
  private readonly watchesGross: boolean;

  constructor(space: Space) {
    const { prices, existing, setting, limits, money } = space.mandate;
    this.space = space;
    this.holdings = new Holdings(prices, existing, setting.costs);
    this.units = new Float64Array(prices.length);
    this.directions = directionsOf(space.movable, prices.length);
    // Where a total lies within a narrow money band has no bearing on any result.
    const matters = ({ key, low, high }: Limit): boolean =>
      !(key in MONEY_KEYS) || high - low > 0.01 * money.gross.high;
    const rows = limits.flatMap((limit, row) => (matters(limit) ? [row] : []));
    this.rows = rows.filter((_, k) => k % Math.ceil(rows.length / MOST_ROWS) === 0 || k >= rows.length - 4);
    this.watchesGross = money.gross.low < 0.99 * money.gross.high;
  }

  /** Room for `length` records. */
  series(length: number): Series {
    return zeroRows(DIRECTIONS + SHAPES + this.rows.length, length);
  }

  /** The records of the first `length` portfolios. */
  seriesOf({ offsets, assets, units }: Portfolios, length: number): Series {
    const series = this.series(length);
    for (let k = 0; k < length; k++) {
      this.holdings.load(assets, units, offsets[k + 1] - offsets[k], offsets[k]);
      this.record(series, k, undefined);
    }
    return series;
  }

  /** Loads `amounts[k]` of money in `assets[k]`, for the first `count` entries, as the portfolio to record. */
  load(assets: Int32Array, amounts: Float64Array, count: number): void {
    const { prices, existing } = this.space.mandate;
    for (let k = 0; k < count; k++) {
      const asset = assets[k];
      this.units[k] = amounts[k] === this.space.base[asset] ? existing[asset] : amounts[k] / prices[asset];
    }
    this.holdings.load(assets, this.units, count);
  }

  /** Writes the statistics to `series[probe][at]`. `known` has the value of each limit, where a tracker has them. */
  record(series: Series, at: number, known: Float64Array | undefined): void {
    const { holdings, rows } = this;
    const { limits } = this.space.mandate;
    this.recordShape(series, at);
    for (let r = 0; r < rows.length; r++) {
      series[DIRECTIONS + SHAPES + r][at] = known ? known[rows[r]] : evaluate(limits[rows[r]].quantity, holdings);
    }
  }

  private recordShape(series: Series, at: number): void {
    const { directions } = this;
    const { assets, values, traded, count, gross, perGross } = this.holdings;
    let first = 0;
    let second = 0;
    let sizes = 0;
    let names = 0;
    let squares = 0;
    let shorts = 0;
    for (let k = 0; k < count; k++) {
      const own = assets[k] * DIRECTIONS;
      const weight = values[k] * perGross;
      first += weight * directions[own];
      second += weight * directions[own + 1];
      sizes += Math.abs(weight) * directions[own + 2];
      if (weight !== 0 && traded[k] !== 0) names += directions[own + 3];
      squares += weight * weight;
      shorts += Number(weight < 0);
    }
    series[0][at] = first;
    series[1][at] = second;
    series[2][at] = sizes;
    series[3][at] = names;
    series[4][at] = squares;
    series[5][at] = shorts;
    series[6][at] = this.watchesGross ? gross : 0;
  }
}

/** They are dealt to the movable assets alone, so that an asset outside the universe changes nothing. */
function directionsOf(movable: Int32Array, size: number): Float64Array {
  const rng = new Rng(["probes"]);
  const directions = new Float64Array(DIRECTIONS * size);
  for (let a = 0; a < movable.length; a++) {
    for (let d = 0; d < DIRECTIONS; d++) directions[movable[a] * DIRECTIONS + d] = rng.uniform() - 0.5;
  }
  return directions;
}
