import { didYouMean } from "../input/names.js";
import { listSome } from "../words.js";
import { resolveDate } from "./dates.js";
import { type CommonJob, type ExpectRule, METRICS } from "./job.js";
import type { Place } from "./mistakes.js";
import { requireName, type Scope, toRange } from "./scope.js";

export const DEFAULT_STARTS = 20;

type Judged = Pick<CommonJob, "variants" | "methods" | "risks">;

/** A rule that could match no verdict is refused, so that a gate never passes for want of anything to check. */
export function resolveExpect(judged: Judged, scope: Scope): ExpectRule[] {
  const variants = judged.variants.map(({ name }) => name);
  return (scope.stated.expect ?? []).map((rule, k) => {
    const place = scope.review.at("expect", k);
    const { subject, metric, variant, method = judged.methods[0], end, percentile, pValue, value } = rule;
    checkSubject(subject, place, scope);
    checkMetric({ metric, subject, method }, judged, place.at("metric"), scope);
    if (variant !== undefined) requireName(variant, variants, "variants", place.at("variant"));
    requireName(method, judged.methods, "methods", place.at("method"));
    if (!percentile && !pValue && !value) {
      place.refuseAsIncomplete(
        "The rule tests nothing. Add a range for percentile, pValue or value, such as percentile: [50, null].",
      );
    }
    return {
      subject,
      metric,
      variant,
      method,
      end: end && resolveEnd(end, place.at("end"), scope),
      percentile: percentile && toRange(percentile),
      pValue: pValue && toRange(pValue),
      value: value && toRange(value),
    };
  });
}

function checkSubject(subject: string | undefined, place: Place, { stated, study }: Scope): void {
  if (study === "strategy") {
    const { starts = DEFAULT_STARTS } = stated;
    if (subject === undefined || subject === "all" || (/^[1-9]\d*$/.test(subject) && Number(subject) <= starts)) return;
    place
      .at("subject")
      .refuse(`The subjects of this study are its starts, 1 to ${starts}, and all for their mean. Name one of those.`);
    return;
  }
  const funds = Object.keys(stated.funds ?? {});
  if (subject !== undefined) requireName(subject, funds, "funds", place.at("subject"));
  else if (funds.length === 0) {
    place.refuseWithout("funds", "There is no verdict to test, as the job has no funds. Add one.");
  }
}

function checkMetric(
  { metric, subject, method }: Pick<ExpectRule, "metric" | "subject" | "method">,
  { risks }: Judged,
  place: Place,
  { stated, study }: Scope,
): void {
  const metrics = [...METRICS, ...risks.slice(1).map(({ name }) => `predictedVolatility.${name}`)];
  const fund = subject === undefined ? undefined : stated.funds?.[subject];
  const isPrediction = metric.startsWith("predictedVolatility");
  if (!metrics.includes(metric)) {
    place.refuse(
      `There is no metric "${metric}".${didYouMean(metric, metrics) || ` Choose from ${metrics.join(", ")}.`}`,
    );
  } else if (metric !== "return" && fund?.return !== undefined) {
    place.refuse(`Only the return of "${subject}" is known. Test that, or give the fund's values.`);
  } else if (metric === "turnover" && method === "static") {
    place.refuse("The portfolios of the method static do not trade, so turnover gets no verdict. Test another metric.");
  } else if (metric === "turnover" && fund && !fund.strategy) {
    place.refuse(`The trades of "${subject}" are not known, and so neither is its turnover. Test another metric.`);
  } else if (isPrediction && fund?.values !== undefined) {
    place.refuse(`A prediction needs holdings, and only the values of "${subject}" are known. Test volatility.`);
  } else if (isPrediction && stated.risk === undefined && study !== "risk-model") {
    place.refuseWithout("risk", "Only a job with a risk model has this metric. Add risk: { model: shrink }.");
  }
}

function resolveEnd(text: string, place: Place, { market: { dates }, schedule }: Scope): string | undefined {
  const day = resolveDate(text, dates, place);
  if (day === undefined) return undefined;
  const ends = schedule.windows.length > 0 ? schedule.windows.map(({ end }) => end) : schedule.to;
  if (schedule.isSound && !ends.includes(day)) {
    place.refuse(
      `No period of the job ends on ${dates[day]}. Choose from ${listSome(ends.map((end) => dates[end]).reverse())}.`,
    );
  }
  return dates[day];
}
