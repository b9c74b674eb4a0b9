import {
  assetRank,
  dateRank,
  fieldOf,
  isCodeWord,
  isHeaderWord,
  isPriceField,
  isTickerLike,
} from "../cells/headers.js";
import { isCurrency } from "../cells/numbers.js";
import { type Row, textOf } from "../table/row.js";
import { splitCompounds } from "./compounds.js";
import type { Header } from "./header.js";

/**
 * What the header rows say of each column. A wide table has only `assets`, a download or a long table only `fields`,
 * and a download of several assets has both.
 */
export interface Labels {
  /** The header as written, for messages. */
  readonly written: readonly string[];
  readonly assets?: readonly string[];
  /** Such as "Open" and "Adj Close". */
  readonly fields?: readonly string[];
}

interface HeaderRow {
  readonly cells: readonly string[];
  /** Those that are filled and do not stand over dates. */
  readonly names: readonly string[];
  /** Its corner says "Ticker" or the like. */
  readonly saysTicker: boolean;
  readonly saysDate: boolean;
}

/** Reads the header rows. A header that `marksFields` makes its row one of fields, where nothing else does. */
export function readLabels(header: Header, marksFields: (label: string) => boolean): Labels | undefined {
  const rows = header.rows.map((row) => describe(row, header)).filter(({ names }) => names.length > 0);
  if (rows.length === 0) return undefined;
  const main = rows.find(({ saysDate }) => saysDate) ?? rows[rows.length - 1];
  const fieldRow =
    (areFields(main.names) ? main : rows.findLast((row) => row !== main && qualifiesNames(row, main))) ??
    rows.findLast(({ names, saysTicker }) => !saysTicker && names.some(marksFields));
  if (fieldRow === undefined) {
    const { cells } = bestNames(rows);
    return { written: cells, ...(splitCompounds(cells, header.dateColumn) ?? { assets: cells }) };
  }
  const others = rows.filter((row) => row !== fieldRow && !areUnits(row));
  const assetRow = others.length > 0 ? bestNames(others) : undefined;
  if (assetRow === undefined || (fieldRow === main && !namesAssets(assetRow, fieldRow))) {
    return { written: fieldRow.cells, fields: fieldRow.cells };
  }
  const width = Math.max(fieldRow.cells.length, assetRow.cells.length);
  const written = Array.from(
    { length: width },
    (_, at) => main.cells[at] || assetRow.cells[at] || fieldRow.cells[at] || "",
  );
  return { written, assets: fillMerged(assetRow.cells, written), fields: fillMerged(fieldRow.cells, written) };
}

function describe(row: Row, { dateColumn, labelled }: Header): HeaderRow {
  const all = row.cells.map(textOf);
  const corner = all[dateColumn] ?? "";
  const saysDate = row === labelled;
  // Where each series has its own dates, its name stands over those.
  const keepsCorner = saysDate || repeatsDate(labelled);
  const cells = all.map((cell, at) => (at === dateColumn && !keepsCorner ? "" : cell));
  return {
    cells,
    names: cells.filter((cell) => cell !== "" && !(saysDate && cell === corner)),
    saysTicker: isCodeWord(corner),
    saysDate,
  };
}

function repeatsDate(row: Row | undefined): boolean {
  return (row?.cells ?? []).filter((cell) => dateRank(textOf(cell)) === 0).length > 1;
}

/** A word for a price makes a row one of fields, unless it may be a ticker: then it needs other fields beside it. */
function areFields(names: readonly string[]): boolean {
  const known = names.filter(isHeaderWord);
  const prices = known.filter((name) => isPriceField(fieldOf(name)));
  const ranges = new Set(known.filter((name) => fieldOf(name) === "range"));
  const mostly = known.length > names.length / 2;
  if (prices.length === 0) return mostly && ranges.size >= 3;
  const isPlain = (name: string): boolean => name.length > 4 || /\P{ASCII}|^[A-Z][a-z]/u.test(name);
  // Among styles of fund, "Value" is a name.
  if (prices.some((name) => isPlain(name) && fieldOf(name) !== "value")) return true;
  return mostly && (names.length === 1 || ranges.size >= 3 || !known.every(isTickerLike));
}

/** Whether a row says which field each of the names in `main` has. A title such as "Source,Price" does not. */
function qualifiesNames(row: HeaderRow, main: HeaderRow): boolean {
  const fields = row.names.map(fieldOf);
  if (!fields.some(isPriceField) || fields.filter(Boolean).length <= fields.length / 2) return false;
  return (
    fields.length > 1 ||
    (main.names.length > 1 && fields[0] !== "value") ||
    row.cells.indexOf(row.names[0]) === main.cells.indexOf(main.names[0])
  );
}

function areUnits({ names, saysDate, saysTicker }: HeaderRow): boolean {
  return !saysDate && !saysTicker && names.every((name) => isCurrency(name) || /^[([].*[)\]]$|^[-%]$/.test(name));
}

/** The row with the most distinct names; then one that says it has tickers; then the one with the word for the date. */
function bestNames(rows: readonly HeaderRow[]): HeaderRow {
  const score = (row: HeaderRow): number => {
    if (areUnits(row)) return 0;
    return 4 * new Set(row.names).size + (row.saysTicker ? 2 : 0) + (row.saysDate ? 1 : 0);
  };
  return rows.reduce((best, row) => (score(row) >= score(best) ? row : best));
}

/** A row beside the fields names assets if a field comes more than once or spans several, or if it is one ticker throughout. */
function namesAssets(row: HeaderRow, fields: HeaderRow): boolean {
  if (fields.names.some((name) => assetRank(name) !== undefined)) return false;
  if (row.saysTicker) return true;
  const prices = fields.names.filter((name) => isPriceField(fieldOf(name)));
  if (new Set(prices).size < prices.length) return true;
  if (!fields.saysDate && row.names.length >= fields.names.length) return true;
  return new Set(row.names).size === 1 && row.names.length === fields.names.length && row.names.length > 1;
}

/** A merged cell has its text in the first of its columns only. */
function fillMerged(cells: readonly string[], written: readonly string[]): string[] {
  let last = "";
  return written.map((label, at) => {
    last = cells[at] || last;
    return label === "" ? "" : last;
  });
}
