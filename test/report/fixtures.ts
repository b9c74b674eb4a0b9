// Made-up results for the four studies, in whatever shape a test asks for.
import { quantileOfSorted } from "../../src/math/quantile.js";
import { Rng } from "../../src/math/random.js";
import { QUANTILES } from "../../src/reduce/distribution.js";
import type { Block, Report } from "../../src/report/document.js";
import type { RunFacts } from "../../src/report/facts.js";
import type { DistributionRow, Verdict } from "../../src/studies/results.js";
import type { RiskModelResults } from "../../src/studies/risk-model/results.js";
import type { RollingResults } from "../../src/studies/rolling/results.js";
import type { SampleResults } from "../../src/studies/sample/results.js";
import type { StaticResults } from "../../src/studies/static/results.js";

export const FACTS: RunFacts = {
  study: "static",
  version: "1.2.3",
  seed: 7,
  jobFile: "jobs/my job.yaml",
  written: {},
  mandates: { base: { longOnly: true, grossValue: 1e7, names: 30, maxWeight: 0.1 } },
  inputs: [{ file: "prices.csv", sha256: "0123456789abcdef".repeat(4) }],
  diagnostics: [{ variant: "base", method: "chain", portfolios: 1000, effectiveSampleSize: 912, rHat: 1.002 }],
  warnings: [],
  unmet: [],
  run: { tasks: 4, reused: 1, threads: 2, seconds: 0.42 },
};

export function reportOf(...blocks: Block[]): Report {
  const headline = { kind: "table", columns: [], rows: [] } as const;
  return { title: "Title", verdict: ["Verdict."], figures: [], headline, sections: [{ title: "Section", blocks }] };
}

export function day(offset: number) {
  return new Date(Date.UTC(2020, 0, 1 + offset)).toISOString().slice(0, 10);
}

export function names(count: number, stem: string) {
  return Array.from({ length: count }, (_, i) => `${stem}${i + 1}`);
}

export function normals(count: number, key = "normals") {
  const rng = new Rng([key]);
  return Float64Array.from({ length: count }, () => rng.normal()).sort();
}

const STANDARD = normals(2001);
const METRICS = ["return", "volatility", "utility", "maxDrawdown"];

export interface Shape {
  variants?: string[];
  /** Those of `variants` that gave no portfolio. */
  unmet?: string[];
  funds?: string[];
  /** Portfolios in each distribution. */
  count?: number;
  /** Scales the spread of every distribution: 0 makes all outcomes the same. */
  spread?: number;
  windows?: number;
}

function complete(shape: Shape) {
  const { variants = ["base"], unmet = [], funds = [], count = 1000, spread = count > 1 ? 1 : 0, windows = 12 } = shape;
  return { variants, met: variants.filter((name) => !unmet.includes(name)), funds, count, spread, windows };
}

/** Normal about `centre`, but never below −1, where outcomes count as ruined. */
function distribution(variant: string, metric: string, centre: number, sd: number, count: number): DistributionRow {
  const at = (p: number) => Math.max(-1, centre + sd * (quantileOfSorted(STANDARD, p) - STANDARD[1000]));
  const shape = Float64Array.from({ length: 201 }, (_, i) => at(i / 200));
  const percentiles = Object.fromEntries(Object.entries(QUANTILES).map(([name, p]) => [name, at(p)]));
  const ruined = Math.floor((count * shape.filter((value) => value === -1).length) / shape.length);
  const statistics = { count, mean: centre, sd, min: at(0), max: at(1), ...(percentiles as typeof QUANTILES) };
  return { variant, method: "static", metric, start: day(0), end: day(0), ruined, shape, ...statistics };
}

/** Each later variant keeps half as much of the `market` return as the one before, and has less volatility. */
function outcomes(shape: Shape, market: number, start: string, end: string) {
  const { met, count, spread } = complete(shape);
  return met.flatMap((variant, k) =>
    METRICS.map((metric) => {
      const isGain = metric === "return" || metric === "utility";
      const [centre, sd] = isGain ? [market / 2 ** k, 0.03 * spread] : [0.1 + 0.1 / 2 ** k, 0.01 * Math.min(spread, 1)];
      return { ...distribution(variant, metric, centre, sd, count), start, end };
    }),
  );
}

/** The first fund is the best, with a p-value of 0.021 against 1,000 portfolios, and the last the worst. */
function verdictsOn(rows: DistributionRow[], funds: string[]): Verdict[] {
  return rows.flatMap(({ variant, method, start, end, metric, count, mean, sd }) =>
    funds.map((subject, k) => {
      const rank = 0.98 - (0.96 * k) / funds.length;
      const below = Math.floor(rank * count);
      const standing = { percentile: (100 * below) / count, pValue: (count - below + 1) / (count + 1) };
      const value = mean + sd * quantileOfSorted(STANDARD, rank);
      return { subject, variant, method, start, end, metric, value, count, ...standing };
    }),
  );
}

function held(shape: Shape, distributions: DistributionRow[]) {
  const { variants, funds, count } = complete(shape);
  const portfolios = (count * distributions.length) / METRICS.length;
  const verdicts = verdictsOn(distributions, funds);
  return { variants, metrics: METRICS, portfolios, riskAversion: 2, distributions, limits: [], funds, verdicts };
}

export function staticResults(shape: Shape = {}): StaticResults {
  return { ...held(shape, outcomes(shape, 0.08, day(0), day(366))), from: day(0), to: [day(366)] };
}

/** Windows start 30 days apart and last 60. The market gains 4% in two of every three, and loses 10% in the third. */
export function rollingResults(shape: Shape = {}): RollingResults {
  const { met, funds, windows: howMany } = complete(shape);
  const windows = Array.from({ length: howMany }, (_, i) => ({ start: day(30 * i), end: day(30 * i + 60) }));
  const rows = windows.flatMap(({ start, end }, i) => outcomes(shape, i % 3 === 2 ? -0.1 : 0.04, start, end));
  const limits = met.slice(1).flatMap((variant) =>
    windows.map(({ start }) => ({
      variant,
      date: start,
      minimumVolatility: 0.1,
      volatilityLimit: 0.12,
      risk: "shrink",
    })),
  );
  const pooled = outcomes(shape, 0.01, day(0), day(0));
  const combined = verdictsOn(pooled, funds).map((verdict) => ({
    ...verdict,
    windows: howMany,
    meanPercentile: verdict.percentile,
    separateWindows: Math.ceil(howMany / 2),
  }));
  return { ...held(shape, rows), limits, window: { days: 60, step: 30 }, windows, pooled, combined };
}

/** The last model has the highest correlation in every window. */
export function riskModelResults(shape: Shape = {}, models = ["sample", "factor"]): RiskModelResults {
  const { met, spread, count, windows: howMany } = complete(shape);
  const rolling = rollingResults(shape);
  const correlationOf = (k: number) => (spread > 0 ? 0.7 - 0.1 * (models.length - 1 - k) : Number.NaN);
  const pairs = met.flatMap((variant) => models.map((model, k) => ({ variant, model, mean: correlationOf(k) })));
  const correlations = pairs.flatMap(({ variant, model, mean }) =>
    rolling.windows.map((window, i) => {
      const correlation = mean + 0.1 * Math.sin(i);
      return { variant, model, ...window, correlation, low: correlation - 0.04, high: correlation + 0.04, bias: 1.25 };
    }),
  );
  const scores = pairs.map(({ variant, model, mean }) => {
    const wins = model === models.at(-1) && spread > 0 ? howMany : 0;
    return { variant, model, windows: howMany, meanCorrelation: mean, meanBias: 1.25, wins };
  });
  const predicted = Array.from(STANDARD.subarray(0, Math.min(1500, count)), (z) => 0.15 + 0.02 * spread * z);
  const realised = predicted.map((value, i) => 1.25 * value + 0.02 * spread * Math.sin(i));
  const predictions = met.map((variant) => ({ variant, realised, predicted: models.map(() => predicted) }));
  return { ...rolling, models, correlations, scores, predictions };
}

export function sampleResults(shape: Shape = {}, universe = names(70, "A")): SampleResults {
  const { variants, met, count, spread } = complete(shape);
  const use = { low: Number.NEGATIVE_INFINITY, breached: 0 };
  const sample = {
    portfolios: count,
    sizes: [{ names: 20, count }],
    assets: universe.map((asset, i) => ({ asset, long: 1 / (2 + i / 9), short: 0, traded: 0, meanWeight: 0.01 })),
    constraints: [
      {
        ...use,
        key: "grossValue",
        label: "grossValue",
        unit: "money",
        low: 9999000,
        high: 1e7,
        min: 9999001,
        mean: 9999500,
        max: 1e7,
        binding: 0.5,
      },
      {
        ...use,
        key: "maxWeight",
        label: "maxWeight",
        unit: "fraction",
        high: 0.1,
        min: 0.07,
        mean: 0.09,
        max: 0.1,
        binding: 0.12,
      },
      {
        ...use,
        key: "linear",
        label: "linear beta",
        unit: "number",
        high: Number.POSITIVE_INFINITY,
        min: 0.8,
        mean: 1,
        max: 1.2,
        binding: 0,
      },
    ] as const,
  };
  const nothing = { portfolios: 0, sizes: [], assets: [], constraints: [] };
  return {
    date: day(0),
    trades: false,
    variants: variants.map((variant) => ({ variant, ...(met.includes(variant) ? sample : nothing) })),
    distributions: met.flatMap((variant, k) => [
      distribution(variant, "largestWeight", 0.09 - k / 2000, 0.003 * Math.min(spread, 1), count),
      distribution(variant, "effectiveNames", 15 + k / 10, Math.min(spread, 1), count),
    ]),
    limits: [],
  };
}
