import * as format from "./format.js";

/** Words for the shapes that a job file's values come in: numbers, ranges, lists and maps by asset. */

export type Row = [name: string, value: string];
type Write = (value: unknown) => string;
export type Entry = Readonly<Record<string, unknown>>;

const MOST_ENTRIES = 6;

export function isEntry(value: unknown): value is Entry {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A map as it is, and anything else as an empty one. */
export function fieldsOf(value: unknown): Entry {
  return isEntry(value) ? value : {};
}

export function entriesOf(value: unknown): [string, unknown][] {
  return Object.entries(fieldsOf(value));
}

export function listOf(value: unknown): Entry[] {
  return [value].flat().filter(isEntry);
}

export function asPercent(value: unknown): string {
  return typeof value === "number" ? `${format.significant(100 * value, 4)}%` : plain(value);
}

export function plain(value: unknown): string {
  if (typeof value === "number") return format.significant(value, 6);
  if (Array.isArray(value)) return format.list(value.map(plain), 2 * MOST_ENTRIES);
  if (!isEntry(value)) return String(value);
  return byName(value, (part) => (isEntry(part) ? `(${plain(part)})` : plain(part)));
}

/** The entry for "all the rest" comes last, and is never cut. */
function byName(map: Entry, write: Write): string {
  const { "*": rest, ...named } = map;
  const parts = Object.entries(named).map(([name, value]) => `${name}: ${write(value)}`);
  if (parts.length > MOST_ENTRIES)
    parts.splice(MOST_ENTRIES - 1, parts.length, `${parts.length - MOST_ENTRIES + 1} more`);
  if (rest !== undefined) parts.push(parts.length > 0 ? `others: ${write(rest)}` : write(rest));
  return parts.join("; ");
}

export function perAsset(value: unknown, write: Write): string {
  if (!isEntry(value)) return write(value);
  return typeof value.column === "string" ? `from the column ${value.column}` : byName(value, write);
}

/** A range, or a single number after the words that say which end it is. */
export function bounds(value: unknown, write = asPercent, single = "at most "): string {
  if (value === null || value === undefined) return "no limit";
  if (isEntry(value)) return byName(value, (each) => bounds(each, write, single));
  if (!Array.isArray(value)) return single + write(value);
  const [low, high] = value.map((end) =>
    end === null || Math.abs(end) === Number.POSITIVE_INFINITY ? "" : write(end),
  );
  if (low && high) return low === high ? `exactly ${low}` : `${low} to ${high}`;
  if (low) return `at least ${low}`;
  return high ? `at most ${high}` : "no limit";
}
