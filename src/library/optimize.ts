import type { Warning } from "../errors.js";
import type { OptimizeJob } from "../job/job.js";
import { compileMandate } from "../mandate/compile.js";
import { streamKeyOf } from "../studies/shared/chunks.js";
import { settingOn } from "../studies/shared/setting.js";
import { requireKeys } from "./arguments.js";
import { type Breach, toBreach } from "./check.js";
import type { Market } from "./market.js";
import { type Portfolio, toPortfolio } from "./portfolio.js";
import { MANDATE_KEYS, type MandateRequest, openRequest } from "./request.js";

export interface OptimizeRequest extends MandateRequest {
  readonly objective: NonNullable<MandateRequest["objective"]>;
  /** A multiple of the search's usual budget; 1 by default. */
  readonly effort?: number;
}

/** The best trade that was found. Every figure is of the whole units in `portfolio`. */
export interface Optimum {
  readonly date: string;
  readonly portfolio: Portfolio;
  /** Units bought, or sold where negative. */
  readonly trade: Portfolio;
  readonly utility: number;
  /** A proved upper limit on the utility; null where no convex relaxation gives one. */
  readonly bound: number | null;
  /** Annual, before costs; null without an alpha. */
  readonly expectedReturn: number | null;
  /** Annual; null where nothing needs a risk model and the prices are too few for one. */
  readonly volatility: number | null;
  /** Of the trade, in money. */
  readonly cost: number;
  /** The `soft` constraints that it breaks, each with what that costs in utility. */
  readonly breaches: readonly (Breach & { readonly penalty: number })[];
  readonly warnings: readonly Warning[];
}

/** Finds, on this thread, the trade that an `optimize` job with these keys writes. */
export async function optimizePortfolio(market: Market, request: OptimizeRequest): Promise<Optimum> {
  requireKeys(request, [...MANDATE_KEYS, "effort"]);
  const context = await openRequest<OptimizeJob>(market, { ...request, study: "optimize" });
  const {
    day,
    effort,
    variants: [variant],
    terms: { existing },
  } = context.job;
  const { optimize } = await import("../optimize/optimize.js");
  const setting = settingOn(context, day);
  const key = streamKeyOf(context, variant, "static", day);
  const { units, utility, bound, expectedReturn, volatility, cost, breaches } = await optimize(
    setting,
    variant.constraints,
    { key, effort },
  );
  // Trades are whole numbers, which subtracting a fractional holding may miss by a rounding error.
  const trade = units.map((held, i) => Math.round(held - (existing?.[i] ?? 0)));
  return {
    date: setting.date,
    portfolio: toPortfolio(units, market.assets),
    trade: toPortfolio(trade, market.assets),
    utility,
    bound,
    expectedReturn,
    volatility,
    cost,
    breaches: breaches.map((breach) => ({ ...toBreach(breach, market), penalty: breach.penalty })),
    warnings: context.warnings(compileMandate(variant.constraints, setting).warnings, setting.warnings()),
  };
}
