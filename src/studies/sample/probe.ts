import { Holdings } from "../../mandate/holdings.js";
import { pricesOn } from "../../market/market.js";
import type { Cohort, Probe, ScoredChunk } from "../held/design.js";
import { variantNamed } from "../shared/chunks.js";
import type { Context } from "../study.js";
import { constraintUse, Meters, mergeReadings, type Reading } from "./meters.js";
import type { AssetUse, VariantSample } from "./results.js";

const COUNTED = ["sizes", "long", "short", "traded", "weights"] as const;

/** `sizes` counts portfolios by their number of names; the other arrays are totals by asset. */
export interface Census extends Readonly<Record<(typeof COUNTED)[number], Float64Array>> {
  readonly portfolios: number;
  readonly readings: readonly Reading[];
}

/** Counts the names held, each asset's appearances, and what the portfolios make of each constraint. */
export const census: Probe<Census, VariantSample> = {
  look(context: Context, chunk: ScoredChunk, { variant }: Cohort): Census {
    const { count, offsets, assets, units } = chunk.portfolios;
    const mandate = chunk.mandate();
    const { prices, existing, setting, size } = mandate;
    const [sizes, long, short, traded, weights] = COUNTED.map(() => new Float64Array(size + 1));
    const meters = new Meters(mandate, variantNamed(context, variant).given !== undefined);
    const holdings = new Holdings(prices, existing, setting.costs, (asset) => meters.watches(asset));
    for (let k = 0; k < count; k++) {
      const names = offsets[k + 1] - offsets[k];
      holdings.load(assets, units, names, offsets[k]);
      meters.see(holdings, k);
      sizes[names]++;
      for (let entry = 0; entry < holdings.count; entry++) {
        const asset = holdings.assets[entry];
        if (holdings.units[entry] > 0) long[asset]++;
        if (holdings.units[entry] < 0) short[asset]++;
        if (holdings.trades[entry] !== 0) traded[asset]++;
        weights[asset] += holdings.values[entry] * holdings.perGross;
      }
    }
    return { portfolios: count, sizes, long, short, traded, weights, readings: meters.readings() };
  },

  merge(total: Census, next: Census): Census {
    const [sizes, long, short, traded, weights] = COUNTED.map((name) =>
      total[name].map((sum, k) => sum + next[name][k]),
    );
    const readings = total.readings.map((reading, k) => mergeReadings(reading, next.readings[k]));
    return { portfolios: total.portfolios + next.portfolios, sizes, long, short, traded, weights, readings };
  },

  conclude({ market }: Context, total: Census, { variant, day }: Cohort): VariantSample {
    const { portfolios, sizes, long, short, traded, weights, readings } = total;
    const prices = pricesOn(market, day);
    const useOf = (asset: number): AssetUse => ({
      asset: market.assets[asset],
      long: long[asset] / portfolios,
      short: short[asset] / portfolios,
      traded: traded[asset] / portfolios,
      meanWeight: weights[asset] / portfolios,
    });
    return {
      variant,
      portfolios,
      sizes: Array.from(sizes, (count, names) => ({ names, count })).filter(({ count }) => count > 0),
      assets: [...prices.keys()].filter((asset) => prices[asset] > 0).map(useOf),
      constraints: readings
        .filter(({ key, breached }) => key !== "longOnly" || breached > 0)
        .map((reading) => constraintUse(reading, portfolios)),
    };
  },
};
