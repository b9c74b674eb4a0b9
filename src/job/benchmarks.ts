import { readPriceColumn } from "../input/index.js";
import type { Benchmark } from "../mandate/setting.js";
import { sum } from "../math/numbers.js";
import type { Job } from "./job.js";
import type { Place } from "./mistakes.js";
import type { StatedPerAsset } from "./schema/values.js";
import { formOf, type Scope } from "./scope.js";
import { onSameDates } from "./series.js";

export interface Benchmarks {
  readonly byName: Readonly<Record<string, Benchmark>>;
  readonly series: Job["benchmarkPrices"];
}

export async function resolveBenchmarks(scope: Scope): Promise<Benchmarks> {
  const { stated, review, files, market, schedule } = scope;
  const found: [string, Benchmark][] = [];
  const series: Benchmarks["series"][number][] = [];
  for (const [name, benchmark, place] of review.at("benchmarks").entries(stated.benchmarks)) {
    const { weights, prices: path, column } = benchmark;
    if (formOf(benchmark, ["weights", "prices"], place) === undefined) continue;
    if (weights !== undefined) {
      if (column !== undefined) {
        place.at("column").refuse("This goes with prices. For weights from a column, write weights: { column: NAME }.");
      }
      found.push([name, { weights: scaledWeights(weights, place.at("weights"), scope) }]);
      continue;
    }
    const read = await files.read(path as string, place.at("prices"), (file, options) =>
      readPriceColumn(file, column, options),
    );
    if (read === undefined) continue;
    const prices = onSameDates(read, market.dates);
    if (prices.subarray(0, schedule.last + 1).every(Number.isNaN)) {
      place
        .at("prices")
        .refuse(
          `The file runs from ${read.dates[0]} to ${read.dates.at(-1)}, and has none of the market's dates up to ` +
            `${market.dates[schedule.last]}. Give prices for the same days.`,
        );
    }
    found.push([name, { row: market.assets.length + series.length }]);
    series.push({ name, prices });
  }
  return { byName: Object.fromEntries(found), series };
}

function scaledWeights(stated: StatedPerAsset, place: Place, { universe }: Scope): Float64Array {
  const weights = universe.perAsset(stated, 0, place);
  const total = sum(weights);
  if (total > 0) return weights.map((weight) => weight / total);
  if (!place.review.isFaulty("data", "assets")) {
    place.refuseAsIncomplete(`The weights sum to ${total}, so they cannot be scaled to 1. Give a positive sum.`);
  }
  return weights;
}
