import * as format from "../../report/format.js";
import type { Verdict } from "../results.js";

/** Sentences on skill and luck that claim no more than their p-values do. */

/** The p-value at or below which a result counts as evidence. */
export const SIGNIFICANT = 0.05;
/** Up to this one it counts as a hint. */
const HINT = 0.1;

/** Whether even beating all of `count` random outcomes would be no evidence. */
export function isTooFew(count: number): boolean {
  return 1 / (count + 1) > SIGNIFICANT;
}

/** What one subject's p-value, from `count` random outcomes, says of skill. */
export function luckSentence(pValue: number, count: number): string {
  if (isTooFew(count)) return "There are too few random portfolios to tell skill from luck.";
  const p = pEquals(pValue);
  if (pValue <= SIGNIFICANT)
    return `Luck alone seldom does as well (${p}), which is evidence of skill, though not proof.`;
  if (pValue <= HINT) return `That is a hint of skill, but luck could still explain it (${p}).`;
  return `Luck alone does as well ${format.share(pValue)} of the time (${p}), so this is no evidence of skill.`;
}

/** "p = 0.13", or "p < 0.001". */
export function pEquals(pValue: number): string {
  const text = format.pValue(pValue);
  return text.startsWith("<") ? `p < ${text.slice(1)}` : `p = ${text}`;
}

/** How many of several funds stand out, beside how many would by luck. `when` is a phrase such as "over the year". */
export function crowdSentence(pValues: readonly number[], when: string): string {
  const standing = pValues.filter((pValue) => pValue <= SIGNIFICANT).length;
  const funds = format.plural(pValues.length, "fund");

  if (standing === 0) {
    return `${pValues.length === 2 ? "Neither fund" : `None of the ${funds}`} did better ${when} than luck can explain.`;
  }
  const expected = format.significant(SIGNIFICANT * pValues.length, 2);
  const doing = `stood out above the random portfolios ${when} (p ≤ ${SIGNIFICANT})`;
  return `${format.count(standing)} of the ${funds} ${doing}, where luck alone would give ${expected} on average.`;
}

/** The best of many is bound to look good, so its p-value is multiplied by their number (Bonferroni's bound). */
export function bestOfSentence(pValue: number, funds: number): string {
  const adjusted = Math.min(1, pValue * funds);
  const reading = adjusted <= SIGNIFICANT ? "that is still evidence of skill" : "that is not enough to show skill";
  return `Allowing for its being the best of ${format.count(funds)}, ${reading} (${pEquals(adjusted)}).`;
}

/** The share of `count` outcomes that lie strictly below a value with this p-value: ties are not beaten. */
export function shareBeaten(pValue: number, count: number): number {
  return 1 - Math.round(pValue * (count + 1) - 1) / count;
}

/** The standard error of a p-value that is estimated from `count` random runs. */
export function monteCarloError({ pValue, count }: Verdict): number {
  // Laplace's rule of succession, so that a p-value of 1 is not taken for certain.
  const chance = (pValue * (count + 1)) / (count + 2);
  return Math.sqrt((chance * (1 - chance)) / count);
}

/** What a verdict says of skill. A small p-value by `daily` says nothing. */
export function readingOf({ method, pValue, count }: Verdict): string {
  const isOverstated = method === "daily" && pValue <= HINT;
  return isOverstated ? "By the daily method, that is no evidence of skill." : luckSentence(pValue, count);
}

/** To follow a verdict that rests on `daily` paths. */
export function dailyCaveat(method: string): string[] {
  if (method !== "daily") return [];
  return ["The daily method overstates skill: it calls most traders who have none exceptionally good or bad."];
}
