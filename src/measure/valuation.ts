import type { Market } from "../market/market.js";
import type { Portfolios } from "../market/portfolios.js";
import { putPortfolios } from "../market/put-portfolios.js";
import { endedAssets, heldAssets, markAsset } from "./marks.js";
import type { Outcomes } from "./outcomes.js";
import { kernel, PathBlock } from "./path-block.js";
import { putPrices } from "./price-table.js";

/** The terms on which portfolios are bought at a day's close and held. */
export interface Holding {
  readonly from: number;
  /** The money beside each portfolio. By default gross − net, so that NAV starts at the gross value. */
  readonly cash?: number;
  /** The fraction of its final price that an asset loses on the day after it. By default 0. */
  readonly haircut?: number;
}

/** One portfolio's worth in money, on each day from the first to the last. */
export interface Valuation {
  readonly gross: Float64Array;
  readonly net: Float64Array;
  /** Net value plus cash, which takes in the assets whose prices have ended. */
  readonly nav: Float64Array;
}

/** The outcomes of holding `portfolios` up to each of the days `ends`. */
export function valuePortfolios(
  market: Market,
  portfolios: Portfolios,
  holding: Holding,
  ends: readonly number[],
  riskAversion: number,
): Outcomes[] {
  const { from, cash = Number.NaN, haircut = 0 } = holding;
  if (ends.some((end) => end < from || end >= market.dates.length)) {
    throw new RangeError(`The end days ${ends.join(", ")} do not all lie between day ${from} and the last price.`);
  }
  const horizons = ends.map((end) => end - from);
  putPrices(market, [from, Math.max(0, ...horizons), haircut], heldAssets(portfolios, market.assets.length));
  return kernel.temporarily(() => {
    const { count } = portfolios;
    const { functions } = kernel;
    const navs = new PathBlock(horizons, riskAversion, count);
    functions.openPortfolios(...putPortfolios(kernel, portfolios), cash, kernel.reserve(16 * count));
    functions.valuePortfolios(count);
    return navs.outcomes((k) => {
      functions.writePaths(k, 1);
      return navs.path(0);
    });
  });
}

/** Each portfolio in turn, valued on every day from `holding.from` to `to`. */
export function* dailyValuations(
  market: Market,
  portfolios: Portfolios,
  { from, cash, haircut = 0 }: Holding,
  to: number,
): Generator<Valuation> {
  const { count, offsets, assets, units } = portfolios;
  const days = to - from + 1;
  const held = heldAssets(portfolios, market.assets.length);
  const marks: Float64Array[] = [];
  for (const asset of held) {
    marks[asset] = new Float64Array(days);
    markAsset(market, asset, from, haircut, marks[asset]);
  }
  const daysListed = new Int32Array(market.assets.length).fill(days);
  for (const { asset, day } of endedAssets(market, held, to)) daysListed[asset] = day - from + 1;

  for (let k = 0; k < count; k++) {
    const [gross, net, nav] = [new Float64Array(days), new Float64Array(days), new Float64Array(days)];
    let grossLessNet = 0;
    for (let at = offsets[k]; at < offsets[k + 1]; at++) {
      const mark = marks[assets[at]];
      if (units[at] < 0) grossLessNet -= 2 * units[at] * mark[0];
      for (let t = 0; t < days; t++) {
        const value = units[at] * mark[t];
        nav[t] += value;
        if (t >= daysListed[assets[at]]) continue;
        gross[t] += Math.abs(value);
        net[t] += value;
      }
    }
    for (let t = 0; t < days; t++) nav[t] += cash ?? grossLessNet;
    yield { gross, net, nav };
  }
}
