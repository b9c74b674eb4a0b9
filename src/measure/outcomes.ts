import { zeroRows } from "../math/matrix.js";
import { mapMetrics, PATH_METRICS, type PathMetric } from "./metrics.js";
import { BLOCK, kernel, PathBlock } from "./path-block.js";

/** How a block of portfolios or paths fared up to one end day. Plain data. */
export interface Outcomes {
  /** Each metric's value for each portfolio. */
  readonly metrics: Readonly<Record<PathMetric, Float64Array>>;
  /** How many were ruined by then. */
  ruined: number;
}

/** Measures the NAV paths of up to `count` traders, one after another, each up to several end days. */
export class PathRecorder {
  private readonly horizons: readonly number[];
  private readonly riskAversion: number;
  private readonly recorded: Outcomes[];
  /** Paths wait here until there is a block of them. */
  private readonly waiting: Float64Array[];
  private added = 0;
  private measured = 0;

  /** `horizons` are the end days counted from the start, which is the number of returns up to each. */
  constructor(count: number, horizons: readonly number[], riskAversion: number) {
    this.horizons = horizons;
    this.riskAversion = riskAversion;
    this.recorded = horizons.map(() => ({ metrics: mapMetrics(() => new Float64Array(count)), ruined: 0 }));
    this.waiting = zeroRows(Math.min(count, BLOCK), 1 + Math.max(0, ...horizons));
  }

  /** `nav[0]` is the NAV at the start, and it reaches to the last horizon. It may be overwritten after the call. */
  add(nav: Float64Array): void {
    const row = this.waiting[this.added++ - this.measured];
    row.set(nav.subarray(0, row.length));
    if (this.added - this.measured === BLOCK) this.measure();
  }

  /** For each horizon, the outcomes of the paths added. */
  outcomes(): Outcomes[] {
    this.measure();
    return this.recorded.map(({ metrics, ruined }) => ({
      metrics: mapMetrics((metric) => metrics[metric].subarray(0, this.added)),
      ruined,
    }));
  }

  private measure(): void {
    const { waiting, measured } = this;
    const size = this.added - measured;
    const outcomes = kernel.temporarily(() => {
      const block = new PathBlock(this.horizons, this.riskAversion, size);
      for (let k = 0; k < size; k++) block.path(k).set(waiting[k]);
      kernel.functions.measurePaths(0, size);
      return block.outcomes((k) => waiting[k]);
    });
    outcomes.forEach(({ metrics, ruined }, end) => {
      for (const metric of PATH_METRICS) this.recorded[end].metrics[metric].set(metrics[metric], measured);
      this.recorded[end].ruined += ruined;
    });
    this.measured = this.added;
  }
}
