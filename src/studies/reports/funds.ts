/** What reports say of their funds' returns. */
import type { Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import type { Verdict } from "../results.js";
import { type Dimensions, labelCells, randomNouns } from "./labels.js";
import { bestOfSentence, crowdSentence, isTooFew, readingOf, shareBeaten } from "./luck.js";

interface Verdicts extends Dimensions {
  readonly verdicts: readonly Verdict[];
}

/** How to read a density on which funds are marked. */
export const MARKS_NOTE = "The further to the right a fund stands, the less often luck does as well.";

/** The last date first, then by variant and method, and the best fund first. */
export function returnVerdicts(results: Verdicts): Verdict[] {
  const { verdicts, variants, methods = ["static"] } = results;
  const rank = ({ variant, method }: Verdict): number =>
    variants.indexOf(variant) * methods.length + methods.indexOf(method);
  return verdicts
    .filter(({ metric }) => metric === "return")
    .sort((a, b) => Date.parse(b.end) - Date.parse(a.end) || rank(a) - rank(b) || b.value - a.value);
}

export function verdictTable(results: Verdicts): Table {
  return {
    kind: "table",
    columns: ["Fund", ...labelCells(results), "Return", "Percentile", "p-value"],
    rows: returnVerdicts(results).map((row) => [
      row.subject,
      ...labelCells(results, row),
      format.percent(row.value),
      format.percentile(row.percentile),
      format.pValue(row.pValue),
    ]),
    file: "verdicts.csv",
  };
}

/** `judged` share a variant, method and end, with the best first. */
export function fundSentences(judged: readonly Verdict[], under: string): string[] {
  if (judged.length === 0) return [];
  const { subject, value, pValue, count, method } = judged[0];
  const random = format.plural(count, ...randomNouns(method));
  const standing = `returned ${format.percent(value)}, ahead of ${format.share(shareBeaten(pValue, count))} of ${random}${under}`;
  if (judged.length === 1) return [`${format.quoted(subject)} ${standing}. ${readingOf(judged[0])}`];
  const best = `The best, ${format.quoted(subject)}, ${standing}.`;
  if (method === "daily") return [best];
  if (isTooFew(count)) return [best, readingOf(judged[0])];
  const pValues = judged.map((verdict) => verdict.pValue);
  return [crowdSentence(pValues, "over the whole period"), best, bestOfSentence(pValue, judged.length)];
}

/** Names the `funds` that are not among those `judged`. `when` is a phrase such as "in any window". */
export function unjudgedSentences(
  funds: readonly string[],
  judged: readonly { readonly subject: string }[],
  when: string,
): string[] {
  const subjects = new Set(judged.map(({ subject }) => subject));
  const missing = funds.filter((fund) => !subjects.has(fund)).map(format.quoted);
  return missing.length > 0 ? [`${format.list(missing, 3)} could not be judged ${when}.`] : [];
}
