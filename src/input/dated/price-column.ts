import { listSome } from "../../words.js";
import { fieldOf, fieldRank, isPriceField, isSignalWord } from "../cells/headers.js";
import { optionName } from "../options.js";
import { quote } from "../table/row.js";
import { refusal } from "../table/table.js";
import type { Columns } from "./columns.js";

export interface PriceChoice {
  readonly at: number;
  readonly unadjusted: boolean;
  readonly chosenByUser: boolean;
}

/**
 * Which of one asset's columns, `among`, holds its prices: the one that the user names, or the adjusted close, or the
 * next best, or the only one with numbers. For signals, a word such as "signal" goes before all of these.
 */
export function choosePrice(
  { table, kinds, content, isChosen }: Columns,
  labels: readonly string[],
  among: readonly number[],
  asset?: string,
): PriceChoice {
  const isDownload = among.some((at) => fieldOf(labels[at]) === "range");
  // The lowest wins, and NaN is out of the question.
  const rankOf = (at: number): number => {
    const field = fieldOf(labels[at]);
    // A job names one header for all its files. A table of signals may have that column too, and then it holds prices.
    if (content === "signals" && isSignalWord(labels[at])) return isChosen(labels[at]) ? -3 : -2;
    if (isChosen(labels[at])) return -1;
    if (field !== undefined && isPriceField(field)) return fieldRank(field);
    const isUnknown = kinds[at] === "numbers" && !isDownload && (field === undefined || content === "signals");
    return isUnknown ? fieldRank("other") : Number.NaN;
  };
  const ranks = among.map(rankOf);
  const best = Math.min(...ranks.filter(Number.isFinite));
  const tied = among.filter((_, i) => ranks[i] === best);
  if (tied.length !== 1) {
    const whose = asset === undefined ? content : `${content} of ${asset}`;
    const list = (columns: readonly number[]): string =>
      listSome(columns.map((at) => `${quote(labels[at])} (column ${at + 1})`));
    const problem =
      tied.length > 1
        ? `the ${whose} could be in any of ${list(tied)}. Keep one, or name it`
        : `no header says which column has the ${whose}, among ${list(among) || "none"}. Name it`;
    throw refusal(table, undefined, `${problem} with ${optionName("priceColumn")}.`);
  }
  const [at] = tied;
  const field = fieldOf(labels[at]);
  const isClose = field === "close" || field === "last" || (field === "price" && isDownload);
  return { at, unadjusted: content === "prices" && isClose && best >= 0, chosenByUser: isChosen(labels[at]) };
}
