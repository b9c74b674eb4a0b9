/** The `data` key: the market and the assets file. */
import { type AssetTable, readAssets, readMarket } from "../input/index.js";
import type { Market } from "../market/market.js";

import { requireFresh, resolveSchedule } from "./dates.js";
import { JobFiles } from "./files.js";
import type { JobContext } from "./loaded.js";
import type { Review } from "./mistakes.js";
import type { StatedJob } from "./schema/job.js";
import type { Scope } from "./scope.js";
import { Universe } from "./universe.js";

/** Throws with the mistakes so far if there are no prices, as little else can be checked without them. */
export async function openScope(stated: StatedJob, context: JobContext, review: Review): Promise<Scope> {
  const { prices, assets, maxAge, delistingHaircut: _, ...options } = stated.data ?? {};
  const files = new JobFiles(context.folder ?? ".", options);
  const market = await marketOf(prices, context.market, files, review);
  const table: AssetTable | undefined =
    assets === undefined ? context.assets : await files.read(assets, review.at("data", "assets"), readAssets);
  if (market === undefined) throw review.error();

  if (maxAge !== undefined) requireFresh(market.dates, maxAge, context.now ?? new Date(), review.at("data", "maxAge"));
  const schedule = resolveSchedule(stated, stated.study, market.dates, review);
  const universe = new Universe(market, schedule.buyingDays, table);
  const absent = table && universe.absentFrom(table.assets);
  if (absent) review.at("data", "assets").warn("assets-missing", `The file has no row for ${absent}.`);
  return { stated, study: stated.study, review, files, market, schedule, universe, given: context.portfolios };
}

async function marketOf(
  paths: string | string[] | undefined,
  given: Market | undefined,
  files: JobFiles,
  review: Review,
): Promise<Market | undefined> {
  const place = review.at("data", "prices");
  if (paths === undefined) {
    return given ?? place.refuseWithout("data", "This is missing. Add, for example, data: { prices: prices.csv }.");
  }
  if (given !== undefined) {
    return place.refuse("The job was given a market as well. Remove this key, or leave the market out.");
  }
  return (await files.readAll([paths].flat(), place, readMarket))?.market;
}
