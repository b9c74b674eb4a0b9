import { fold } from "../names.js";
import { isCurrency } from "./numbers.js";
import * as words from "./vocabulary.js";

/** What a column of a download holds. Those that can serve as the price come first, the best of them in front. */
const FIELDS = ["adjusted", "close", "last", "price", "value", "range", "other"] as const;
export type Field = (typeof FIELDS)[number];

type Ranks = ReadonlyMap<string, number>;

/** Each word with the number of its list. */
function ranked(...lists: readonly string[]): Ranks {
  const entries = lists.flatMap((list, rank) => list.split(",").map((word) => [fold(word), rank] as const));
  return new Map(entries.reverse());
}

const DATES = ranked(...words.DATE_WORDS);
const ASSETS = ranked(...words.ASSET_WORDS);
const NAME_RANK = words.ASSET_WORDS.length - 1;
const UNITS = ranked(...words.UNITS_WORDS);
const SIGNALS = ranked(words.SIGNAL_WORDS);
const TOTALS = ranked(words.TOTAL_WORDS);
const FIELD_WORDS = ranked(words.TOTAL_RETURN_WORDS, ...words.PRICE_WORDS, words.RANGE_WORDS, words.OTHER_WORDS);
const ADJUSTED = new RegExp(words.ADJUSTED_WORDS.split(",").map(fold).join("|"));

/** A header without its numbering, its notes in brackets and its currency: "4. Close (in USD)" is "Close". */
function bare(label: string): string {
  return label
    .replace(/^\d[a-z]?\. /, "")
    .replace(/(?<=.)[([（].*[)\]）]/, "")
    .replace(/[ _,]+(?:in |en )?([^ _,]+)$/, (suffix, last) =>
      isCurrency(last) || /^(usd|eur|gbp|jpy|chf)$/.test(last) ? "" : suffix,
    );
}

function rankIn(ranks: Ranks, label: string): number | undefined {
  // One plain word, as most tickers are, has nothing to strip.
  return ranks.get(fold(label)) ?? (/^[A-Za-z\d]*$/.test(label) ? undefined : ranks.get(fold(bare(label))));
}

/** How well a header names the dates: 0 is best, and undefined is not at all. */
export function dateRank(label: string): number | undefined {
  return rankIn(DATES, label);
}

export function assetRank(label: string): number | undefined {
  return rankIn(ASSETS, label);
}

/** A word for the asset or its code, such as "ticker" or "ISIN". "Name" and "id" may as well head something else. */
export function isCodeWord(label: string): boolean {
  return (assetRank(label) ?? NAME_RANK) < NAME_RANK;
}

export function unitsRank(label: string): number | undefined {
  return rankIn(UNITS, label);
}

export function isSignalWord(label: string): boolean {
  return rankIn(SIGNALS, label) !== undefined;
}

/** In capitals, TOTAL and SUM are tickers. */
export function isTotalWord(label: string): boolean {
  return !/^[A-Z]+$/.test(label) && rankIn(TOTALS, label) !== undefined;
}

export function fieldOf(label: string): Field | undefined {
  const folded = fold(label);
  if (ADJUSTED.test(folded) && !/unadj|nonadj|notadj|unbereinigt|不复权/.test(folded)) {
    const rest = [folded, fold(bare(label))].map((form) => form.replace(ADJUSTED, ""));
    // ADJ alone is a ticker.
    if (rest.includes("")) return label === "ADJ" ? undefined : "adjusted";
    const rank = FIELD_WORDS.get(rest[0]) ?? FIELD_WORDS.get(rest[1]);
    if (rank !== undefined) return isPriceField(FIELDS[rank]) ? "adjusted" : FIELDS[rank];
  }
  const rank = rankIn(FIELD_WORDS, label);
  return rank === undefined ? undefined : FIELDS[rank];
}

export function isPriceField(field: Field | undefined): boolean {
  return field !== undefined && field !== "range" && field !== "other";
}

/** Lower is better. */
export function fieldRank(field: Field): number {
  return FIELDS.indexOf(field);
}

/** LOW, NAV, OPEN, SYM and VOL are headers, but tickers too. */
export function isTickerLike(label: string): boolean {
  return /^[A-Z]{1,4}$/.test(label);
}

export function isHeaderWord(label: string): boolean {
  return (dateRank(label) ?? assetRank(label) ?? unitsRank(label) ?? fieldOf(label)) !== undefined;
}

/** The columns whose headers have a rank, the best first, and from left to right among equals. */
export function rankColumns(labels: readonly string[], rankOf: (label: string) => number | undefined): number[] {
  const ranks = labels.map((label, at) => ({ at, rank: rankOf(label) ?? -1 })).filter(({ rank }) => rank >= 0);
  return ranks.sort((a, b) => a.rank - b.rank).map(({ at }) => at);
}
