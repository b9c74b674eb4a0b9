import { distance } from "fastest-levenshtein";
import type { Warning } from "../errors.js";
import { listSome } from "../words.js";

/** A name without its letter case, accents and punctuation: BRK.B and brk-b come out alike. */
export function fold(name: string): string {
  // The Unicode classes take milliseconds to compile, which most runs can do without.
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().replace(/[^a-z0-9]/g, "");
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("ı", "i")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The candidate that `name` was most likely meant to be, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = fold(name);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(wanted, fold(candidate));
    if (apart < least) [best, least] = [candidate, apart];
  }
  return best;
}

/** ` Did you mean "X"?`, to end a message with, or nothing where no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const suggestion = nearest(name, candidates);
  return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}

/** What to say of a key that is not among the `known` ones. */
export function unknownKey(key: string, known: readonly string[]): string {
  const all = known.length === 0 ? " This takes no options." : ` The keys here are ${known.join(", ")}.`;
  return `Unknown key.${didYouMean(key, known) || all}`;
}

/** Alphabetical order with S2 before S10, the same in every locale. */
export function sortNames(names: Iterable<string>): string[] {
  const keyed = [...names].map((name) => ({
    name,
    key: `${name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`,
  }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ name }) => name);
}

/** Points out names that differ only in letter case, accents or punctuation. `what` says whose names they are. */
export function similarNames(names: Iterable<string>, what: string): Warning[] {
  const seen = new Map<string, string>();
  const pairs: string[] = [];
  for (const name of new Set(names)) {
    // A trailing sign is meant: AA+ and AA- are different ratings.
    const key = fold(name) + (/[+-]+$/.exec(name)?.[0] ?? "");
    const twin = seen.get(key);
    if (twin === undefined) seen.set(key, name);
    else pairs.push(`"${twin}" and "${name}"`);
  }
  if (pairs.length === 0) return [];
  const message = `${what} nearly match, yet count as different: ${listSome(pairs)}. If they are one, spell them alike.`;
  return [{ code: "similar-names", message }];
}
