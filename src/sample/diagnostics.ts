import type { Warning } from "../errors.js";
import { type Moments, momentsOf } from "../math/moments.js";
import { autocorrelationTime, spreadOf, varies } from "./mixing.js";
import type { SamplerPlan } from "./plan.js";

/** How one chunk of portfolios was drawn. Plain data. */
export interface DrawDiagnostics {
  readonly method: SamplerPlan["method"];
  readonly portfolios: number;
  /** Number of names → how many portfolios hold that many. */
  readonly sizes: Readonly<Record<string, number>>;
  /** Draws that could not be rounded to whole units. */
  readonly redrawn: number;
  /** The autocorrelation time that the pilot expected. */
  readonly expectedTime: number;
  /** Empty for exact draws, and for a chunk that was not measured or is too short to tell. */
  readonly probes: readonly ProbeMixing[];
}

interface ProbeMixing {
  readonly time: number;
  readonly halves: readonly [Moments, Moments];
}

/** How the portfolios of all chunks and dates were drawn. */
export interface SamplerSummary {
  readonly method: string;
  readonly portfolios: number;
  readonly effectiveSampleSize: number;
  /** Null where a chain's chunks are too short to tell. */
  readonly rHat: number | null;
  readonly sizes: Readonly<Record<string, number>>;
}

const LEAST_TO_TELL = 50;
/** Warnings start this far past the aims of 2 and 1, to allow for the noise of the estimates. */
const WARNED_TIME = 3;
const WARNED_R_HAT = 1.15;
const WARNED_REDRAWN = 0.25;

export function mixingOf(series: readonly Float64Array[]): ProbeMixing[] {
  const half = series[0].length >> 1;
  if (series[0].length < LEAST_TO_TELL) return [];
  return series.map((values) => ({
    time: autocorrelationTime([values]),
    halves: [momentsOf(values.subarray(0, half)), momentsOf(values.subarray(half))],
  }));
}

/** Merges the diagnostics of one variant's chunks, in memory that does not grow with their number. */
export class DiagnosticsLog {
  private readonly counts = { exact: 0, chain: 0, redrawn: 0, probed: 0, expectedSize: 0 };
  private readonly sizes: Record<string, number> = {};
  /** By probe, over the chunks that were probed: the sum of the times, and of between- over within-half variance. */
  private readonly times: number[] = [];
  private readonly ratios: number[] = [];
  private compared = 0;
  private last: { readonly date: string; readonly probes: readonly ProbeMixing[] } | undefined;

  /** The chunks of a date come one after another, as each is compared with the one before. */
  add(date: string, { method, portfolios, sizes, redrawn, expectedTime, probes }: DrawDiagnostics): void {
    const { counts, times, ratios } = this;
    counts[method] += portfolios;
    counts.redrawn += redrawn;
    if (method === "chain") counts.expectedSize += portfolios / expectedTime;
    for (const [names, count] of Object.entries(sizes)) this.sizes[names] = (this.sizes[names] ?? 0) + count;
    if (probes.length === 0) return;
    const earlier = this.last?.date === date ? this.last.probes : [];
    probes.forEach(({ time, halves }, p) => {
      const runs = [...halves, ...(earlier[p]?.halves ?? [])];
      const { within, between } = spreadOf(runs);
      times[p] = (times[p] ?? 0) + time * portfolios;
      ratios[p] = (ratios[p] ?? 0) + (runs.some(varies) ? between / within : 0);
    });
    counts.probed += portfolios;
    this.compared++;
    this.last = { date, probes };
  }

  summary(): SamplerSummary {
    const { exact, chain, probed, expectedSize } = this.counts;
    const unprobed = chain > 0 ? null : 1;
    return {
      method: [exact > 0 && "exact", chain > 0 && "chain"].filter(Boolean).join(" and ") || "none",
      portfolios: exact + chain,
      effectiveSampleSize: Math.round(exact + (probed > 0 ? chain / this.time() : expectedSize)),
      rHat: probed > 0 ? Math.sqrt(1 + Math.max(...this.ratios) / this.compared) : unprobed,
      sizes: this.sizes,
    };
  }

  warnings(): Warning[] {
    const { portfolios, effectiveSampleSize, rHat } = this.summary();
    const { probed, redrawn } = this.counts;
    const warnings: Warning[] = [];
    if (probed >= 500 && (this.time() > WARNED_TIME || (rHat ?? 1) > WARNED_R_HAT)) {
      warnings.push({
        code: "low-effective-sample",
        message:
          `The ${portfolios} portfolios are worth about ${effectiveSampleSize} independent ones (R-hat ${rHat?.toFixed(2)}), ` +
          "so percentiles are less sure than their number suggests. Widen the narrowest bands, or ask for more portfolios.",
      });
    }
    if (portfolios > 0 && redrawn > WARNED_REDRAWN * (portfolios + redrawn)) {
      warnings.push({
        code: "coarse-units",
        message:
          `${Math.round((100 * redrawn) / (portfolios + redrawn))}% of draws could not be rounded to whole units and were ` +
          "drawn again, which may favour cheap assets. Widen the narrowest bands, or raise the money in the portfolio.",
      });
    }
    return warnings;
  }

  private time(): number {
    return Math.max(...this.times) / this.counts.probed;
  }
}
