import { readFundValues } from "../input/index.js";
import { heldIn, requirePriced, resolveHoldings } from "./holdings.js";
import type { Fund } from "./job.js";
import type { Place } from "./mistakes.js";
import type { MandateScope } from "./references.js";
import type { StatedFund } from "./schema/judging.js";
import { formOf } from "./scope.js";
import { onClosesBefore } from "./series.js";
import { resolveStrategy } from "./trading.js";

export async function resolveFunds(scope: MandateScope): Promise<Fund[]> {
  const funds: Fund[] = [];
  for (const [name, stated, place] of scope.review.at("funds").entries(scope.stated.funds)) {
    const form = formOf(stated, ["values", "return", "holdings", "strategy"], place);
    const fund = form && (await resolveFund(name, stated, place.at(form), scope));
    if (fund) funds.push(fund);
  }
  return funds;
}

async function resolveFund(
  name: string,
  stated: StatedFund,
  place: Place,
  scope: MandateScope,
): Promise<Fund | undefined> {
  const { files, market, schedule, study } = scope;
  if (stated.values !== undefined) {
    const series = await files.read(stated.values, place, readFundValues);
    return series && { name, kind: "values", values: onClosesBefore(series, market.dates) };
  }
  if (stated.holdings !== undefined) {
    const units = await resolveHoldings(stated.holdings, place, scope);
    if (heldIn(units).length === 0) {
      place.refuseAsIncomplete("The fund holds nothing. Give the units of at least one asset.");
    }
    requirePriced(heldIn(units), schedule.from, place, scope);
    return { name, kind: "holdings", units };
  }
  if (study === "rolling" || study === "risk-model") {
    return place.refuse(
      `This belongs to one period, and the ${study} study has many. Give the fund's values or holdings.`,
    );
  }
  if (stated.strategy !== undefined) {
    if (scope.stated.existing === undefined) {
      place.refuseWithout(
        "existing",
        "A strategy is traded from existing, and the job has none. Add the book that it starts with.",
      );
    }
    if (scope.stated.cashFlow) {
      place.refuse("A strategy is traded from existing as it stands, and cannot take a cashFlow. Remove one of them.");
    }
    return { name, kind: "strategy", strategy: await resolveStrategy(stated.strategy, place, scope) };
  }
  if (schedule.to.length > 1) {
    place.refuse("One return cannot serve several dates in to. Keep one date, or give the fund's values.");
  }
  return { name, kind: "return", return: stated.return as number };
}
