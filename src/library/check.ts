import type { Warning } from "../errors.js";
import type { SampleJob } from "../job/job.js";
import { Checker, type Breach as NumberedBreach } from "../mandate/checker.js";
import { unpackPortfolio } from "../market/portfolios.js";
import { prepare, Source } from "../studies/held/source.js";
import { requireKeys } from "./arguments.js";
import type { Market } from "./market.js";
import { fromPortfolios, type Portfolio } from "./portfolio.js";
import { MANDATE_KEYS, type MandateRequest, openRequest } from "./request.js";

export interface Breach {
  /** The constraint, or `wholeUnits` or `universe`, which every mandate has. */
  readonly key: string;
  /** For people, such as `linear sector: Energy`. */
  readonly label: string;
  /** For a rule on single assets. */
  readonly asset?: string;
  readonly value: number;
  /** The range that `value` should be in; an open end is ±Infinity. */
  readonly low: number;
  readonly high: number;
}

export interface Check {
  readonly date: string;
  /** For each portfolio, every rule that it breaks. */
  readonly breaches: readonly (readonly Breach[])[];
  readonly warnings: readonly Warning[];
}

/** Holds portfolios against a mandate, which needs no limit on its money. */
export async function checkPortfolios(
  market: Market,
  portfolios: readonly Portfolio[],
  request: MandateRequest,
): Promise<Check> {
  requireKeys(request, MANDATE_KEYS);
  const given = fromPortfolios(portfolios, market.assets);
  const context = await openRequest<SampleJob>(market, { ...request, study: "sample" }, given);
  const { day, variants } = context.job;
  const cohort = { variant: variants[0].name, day, ends: [day], count: given.count };
  const prepared = await prepare(cohort, context);
  const mandate = new Source(context, cohort, prepared).mandate();
  const checker = new Checker(mandate);
  const breaches = portfolios.map((_, k) =>
    checker.breaches(unpackPortfolio(given, k, market.assets.length)).map((breach) => toBreach(breach, market)),
  );
  return {
    date: market.dates[day],
    breaches,
    warnings: context.warnings(prepared.riskWarnings, prepared.warnings, mandate.warnings),
  };
}

export function toBreach({ key, label, asset, value, low, high }: NumberedBreach, { assets }: Market): Breach {
  return { key, label, ...(asset !== undefined && { asset: assets[asset] }), value, low, high };
}
