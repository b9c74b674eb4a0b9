import type { PlacedPortfolios } from "../market/put-portfolios.js";
import { type Address, Kernel } from "../math/kernel.js";
import { mapMetrics, metricsOf, PATH_METRICS } from "./metrics.js";
import type { Outcomes } from "./outcomes.js";

interface ValuationFunctions {
  attachPaths(paths: Address, stride: number, room: number): void;
  attachOutcomes(horizons: Address, horizonCount: number, riskAversion: number, out: Address, width: number): void;
  attachPrices(first: Address, rows: Address, spans: Address, spanCount: number, spanLength: number): void;
  openPortfolios(...given: [...PlacedPortfolios, cash: number, openings: Address]): void;
  valuePortfolios(count: number): void;
  writePaths(first: number, count: number): void;
  measurePaths(first: number, count: number): void;
}

export const kernel = new Kernel<ValuationFunctions>("valuation");

/** How many days the kernel values at a time. */
export const SPAN = 12;

/** How many paths it takes at a time: even, and few enough to stay in the processor's cache. */
export const BLOCK = 64;

/** Room in the kernel for `BLOCK` paths of NAV at a time, and for the outcomes of `count` paths in all. */
export class PathBlock {
  private readonly horizons: readonly number[];
  private readonly riskAversion: number;
  private readonly count: number;
  private readonly rising: Int32Array;
  /** The entries from the start of one path to that of the next. */
  private readonly stride: number;
  /** The same for the rows of outcomes. */
  private readonly width: number;
  private readonly paths: Address;
  private readonly out: Address;

  constructor(horizons: readonly number[], riskAversion: number, count: number) {
    this.horizons = horizons;
    this.riskAversion = riskAversion;
    this.count = count;
    this.rising = Int32Array.from(horizons).sort();
    this.stride = 2 + SPAN * Math.ceil(Math.max(0, ...horizons) / SPAN);
    this.width = count + (count % 2);
    // One entry in, so that the days after the first are aligned for vector stores.
    this.paths = kernel.reserve(8 * (1 + BLOCK * this.stride)) + 8;
    this.out = kernel.reserve(8 * this.width * PATH_METRICS.length * horizons.length);
    kernel.functions.attachPaths(this.paths, this.stride, BLOCK);
    kernel.functions.attachOutcomes(kernel.put(this.rising), horizons.length, riskAversion, this.out, this.width);
  }

  /** A view of the block's path `k`. */
  path(k: number): Float64Array {
    return kernel.doubles(this.paths + 8 * k * this.stride, this.stride);
  }

  /** For each horizon, what the kernel has measured. The paths that it left out are asked of `pathOf`. */
  outcomes(pathOf: (k: number) => Float64Array): Outcomes[] {
    const { count, width } = this;
    return this.horizons.map((horizon) => {
      const length = PATH_METRICS.length * width;
      const rows = kernel.doubles(this.out + 8 * length * this.rising.indexOf(horizon), length).slice();
      const outcomes = { metrics: mapMetrics((_, row) => rows.subarray(row * width, row * width + count)), ruined: 0 };
      if (outcomes.metrics.return.includes(Number.NaN)) this.measureWithCare(outcomes, horizon, pathOf);
      return outcomes;
    });
  }

  private measureWithCare(outcomes: Outcomes, horizon: number, pathOf: (k: number) => Float64Array): void {
    const { metrics } = outcomes;
    for (let k = 0; k < this.count; k++) {
      if (!Number.isNaN(metrics.return[k])) continue;
      const careful = metricsOf(pathOf(k).subarray(0, horizon + 1), this.riskAversion);
      for (const metric of PATH_METRICS) metrics[metric][k] = careful[metric];
      if (careful.ruined) outcomes.ruined++;
    }
  }
}
