import type { Warning } from "../errors.js";
import type { StaticJob } from "../job/job.js";
import { endedAssets, heldAssets } from "../measure/marks.js";
import { type Metrics, metricsOf } from "../measure/metrics.js";
import { dailyValuations } from "../measure/valuation.js";
import { holdingFrom } from "../studies/shared/scores.js";
import { HELD_ASSETS_END, WarningLog } from "../studies/shared/warnings.js";
import { requireKeys } from "./arguments.js";
import type { Market } from "./market.js";
import { fromPortfolios, type Portfolio } from "./portfolio.js";
import { openRequest } from "./request.js";

/** The keys mean what they do in a `static` job, but `to` is one date. */
export interface ValueRequest {
  readonly from: string;
  readonly to?: string;
  readonly cash?: number | string;
  readonly riskAversion?: number | string;
  readonly delistingHaircut?: number | string;
  readonly silence?: string[];
}

/** How one portfolio fared. */
export interface Outcome extends Metrics {
  /** Net value plus cash, on each of the dates. */
  readonly nav: Float64Array;
}

export interface Valuation {
  readonly dates: readonly string[];
  /** One for each portfolio. */
  readonly outcomes: readonly Outcome[];
  readonly warnings: readonly Warning[];
}

/** Buys portfolios at the close of `from` and holds them. */
export async function valuePortfolios(
  market: Market,
  portfolios: readonly Portfolio[],
  request: ValueRequest,
): Promise<Valuation> {
  requireKeys(request, ["from", "to", "cash", "riskAversion", "delistingHaircut", "silence"]);
  const { delistingHaircut, ...rest } = request;
  const given = fromPortfolios(portfolios, market.assets);
  const context = await openRequest<StaticJob>(market, { ...rest, data: { delistingHaircut }, study: "static" }, given);
  const { job } = context;
  const to = job.to[job.to.length - 1];
  const paths = dailyValuations(market, given, holdingFrom(job, job.from), to);
  const outcomes = Array.from(paths, ({ nav }) => ({ ...metricsOf(nav, job.terms.riskAversion), nav }));

  const log = new WarningLog(1);
  for (const { asset, day } of endedAssets(market, heldAssets(given, market.assets.length), to)) {
    log.mention(HELD_ASSETS_END, market.assets[asset], market.dates[day]);
  }
  return { dates: market.dates.slice(job.from, to + 1), outcomes, warnings: context.warnings(log.list()) };
}
