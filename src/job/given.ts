/** `portfolios: FILE`: portfolios made earlier or elsewhere, sorted into the job's variants and days. */

import { type PortfolioGroup, readPortfolios } from "../input/index.js";
import { closeOnOrBefore } from "../market/calendar.js";
import { joinPortfolios, type Portfolios } from "../market/portfolios.js";
import { listSome } from "../words.js";
import { requirePriced } from "./holdings.js";
import type { Place } from "./mistakes.js";
import type { Scope } from "./scope.js";
import { BASE_VARIANT, type StatedVariant } from "./variants.js";

interface Batch {
  readonly portfolios: Portfolios;
  readonly variant: string;
  /** Whether its file has no other variant. */
  readonly isSoleVariant: boolean;
  /** Undefined where its file has no other date: it then serves on whichever day the job buys. */
  readonly day?: number;
}

/** Where the job has no variants of its own, it takes those of the files. */
export async function withGivenPortfolios(
  paths: string | string[],
  variants: StatedVariant[],
  scope: Scope,
): Promise<StatedVariant[]> {
  const { files, market, review, schedule, stated } = scope;
  const place = review.at("portfolios");
  const batches: Batch[] = [];
  for (const [k, path] of [paths].flat().entries()) {
    const where = Array.isArray(paths) ? place.at(k) : place;
    const read = await files.read(path, where, (file, options) => readPortfolios(file, market, options));
    batches.push(...batchesOf(read?.groups ?? [], where, scope));
  }
  if (review.isFaulty("portfolios") || !schedule.isSound) return variants;

  const found = [...new Set(batches.map(({ variant }) => variant))];
  const isStated = Object.keys(stated.variants ?? {}).length > 0;
  const wanted = isStated ? variants : found.map((name) => ({ ...variants[0], name }));
  const isWanted = (name: string): boolean => wanted.some((variant) => variant.name === name);
  const unused = batches
    .filter((batch) => !batch.isSoleVariant && !isWanted(batch.variant))
    .map(({ variant }) => variant);
  if (unused.length > 0) {
    place.warn("portfolios-unused", `The job's variants leave out those named ${listSome([...new Set(unused)])}.`);
  }

  return wanted.map((variant) => {
    const own = batches.filter(
      (batch) => batch.variant === variant.name || (batch.isSoleVariant && !isWanted(batch.variant)),
    );
    if (own.length === 0) {
      place.refuse(
        `The files have no portfolios of the variant "${variant.name}", only of ${listSome(found)}. Rename or remove it.`,
      );
      return variant;
    }
    return { ...variant, given: byDay(own, place, scope) };
  });
}

/** Portfolios that a program hands over serve on each day that the job buys. */
export function onEveryDay(portfolios: Portfolios, scope: Scope): StatedVariant["given"] {
  return byDay([{ portfolios, variant: BASE_VARIANT, isSoleVariant: true }], scope.review.at("portfolios"), scope);
}

function batchesOf(groups: readonly PortfolioGroup[], place: Place, { market: { dates }, schedule }: Scope): Batch[] {
  const isSoleVariant = new Set(groups.map(({ variant }) => variant)).size === 1;
  const [date, ...otherDates] = new Set(groups.map((group) => group.date));
  const isSoleDate = otherDates.length === 0;
  if (isSoleDate && date !== undefined && schedule.formingDays.some((day) => day !== closeOnOrBefore(dates, date))) {
    place.warn(
      "portfolios-redated",
      `The portfolios are dated ${date}, but the job buys the same units from ${dates[schedule.formingDays[0]]}.`,
    );
  }
  return groups.map((group) => ({
    portfolios: group.portfolios,
    variant: group.variant ?? BASE_VARIANT,
    isSoleVariant,
    day: isSoleDate || group.date === undefined ? undefined : closeOnOrBefore(dates, group.date),
  }));
}

function byDay(batches: readonly Batch[], place: Place, scope: Scope): StatedVariant["given"] {
  const { schedule, market, review } = scope;
  const undated = joinPortfolios(batches.filter(({ day }) => day === undefined).map(({ portfolios }) => portfolios));
  const given = schedule.formingDays.map((day) => {
    const dated = batches.filter((batch) => batch.day === day).map(({ portfolios }) => portfolios);
    const portfolios = dated.length === 0 ? undated : joinPortfolios([undated, ...dated]);
    if (!review.isFaulty("portfolios")) requirePriced(new Set(portfolios.assets), day, place, scope);
    return { day, portfolios };
  });
  const empty = given.filter(({ portfolios }) => portfolios.count === 0).map(({ day }) => market.dates[day]);
  if (empty.length > 0) {
    place.refuse(
      `The files have no portfolios dated ${listSome(empty)}. Give the job the dates that they were made for.`,
    );
  }
  return given;
}
