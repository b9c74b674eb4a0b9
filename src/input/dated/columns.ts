import { type DateCache, isPlainlyDate } from "../cells/dates.js";
import { assetRank, dateRank, isCodeWord, rankColumns } from "../cells/headers.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import { type Cell, detach, type Row, textOf } from "../table/row.js";
import type { Table } from "../table/table.js";
import type { Header } from "./header.js";
import type { Labels } from "./labels.js";
import type { Content } from "./layout.js";

/** What a column holds. An empty one counts as `numbers`. */
export type ColumnKind = "dates" | "numbers" | "text" | "counter";

/** A table's header, with what is known of each column and what is wanted of them. */
export interface Columns {
  readonly table: Table;
  readonly header: Header;
  readonly labels: Labels;
  readonly kinds: readonly ColumnKind[];
  readonly content: Content;
  /** Whether the user has named this header as that of the prices. */
  isChosen(label: string): boolean;
}

export function indexesOf(kinds: readonly ColumnKind[], ...wanted: readonly ColumnKind[]): number[] {
  return [...kinds.keys()].filter((at) => wanted.includes(kinds[at]));
}

/** Goes by the first rows of the body. */
export function kindsOf(labels: readonly string[], { body, dateColumn }: Header): ColumnKind[] {
  return labels.map((label, at) => {
    if (at === dateColumn || (label === labels[dateColumn] && dateRank(label) !== undefined)) return "dates";
    const first = body.find((row) => !isMissing(row.cell(at)))?.cell(at);
    if (first === undefined) return "numbers";
    if (isPlainlyDate(first)) return "dates";
    if (at < dateColumn && isCounter(label, body, at)) return "counter";
    if (body.some((row) => isNumber(row.cell(at)))) return "numbers";
    // "12.4x7" and "12.5K" are prices that cannot be read, to be refused rather than skipped.
    return /^\W*\d+[.,]\d/.test(textOf(first)) ? "numbers" : "text";
  });
}

/** Row numbers, as R and pandas write them in front of the dates. */
function isCounter(label: string, body: readonly Row[], at: number): boolean {
  if (!body.every((row) => /^\d+$/.test(textOf(row.cell(at))))) return false;
  if (/^(|#|unnamed: \d+|\.\.\.\d+)$/i.test(label)) return true;
  const counts = body.every((row, i) => i === 0 || Math.abs(Number(row.cell(at)) - Number(body[i - 1].cell(at))) === 1);
  return counts && !isCodeWord(label) && (body.length > 3 || /^(index|id|no\.?|nr\.?|row)$/i.test(label));
}

/** The column whose header says that it names each row's asset, unless it holds prices or a serial number. */
export function namedAssetColumn({ labels, kinds, header: { body, dateColumn } }: Columns): number | undefined {
  const distinct = (at: number): number => new Set(body.map((row) => row.cell(at))).size;
  return rankColumns(labels.written, assetRank).find((at) => {
    // NA is a ticker where it is a row's name.
    if (kinds[at] === "text" || (labels.fields && body.every((row) => /^[A-Z]+$/.test(textOf(row.cell(at)))))) {
      return true;
    }
    if (kinds[at] !== "numbers" || body.every((row) => isMissing(row.cell(at)))) return false;
    if (body.some((row) => /^\d+[.,]\d*[1-9]$/.test(textOf(row.cell(at))))) return false;
    // Whole numbers are codes if dates repeat, or if they stay the same. Otherwise SYM or RIC is a ticker with prices.
    if (distinct(dateColumn) < body.length) return true;
    return labels.fields ? distinct(at) < body.length || body.length === 1 : distinct(at) === 1 && kinds.length === 3;
  });
}

export interface TextColumns {
  /** One that tells apart the rows of a date, and so names their assets. */
  readonly assetColumn?: number;
  /** Those that have numbers further down. */
  readonly numeric: ReadonlySet<number>;
}

/** Reads the whole of the columns that start with text under an unknown header, to see what they are. */
export async function examineText({ table, header, kinds }: Columns, dates: DateCache): Promise<TextColumns> {
  const columns = indexesOf(kinds, "text");
  const numeric = new Set<number>();
  if (columns.length === 0) return { numeric };
  const firstOfDate = new Map<unknown, Cell[]>();
  for await (const rows of table.batches()) {
    for (const row of rows) {
      const date = row.line < header.body[0].line ? undefined : dates.parse(row.cell(header.dateColumn));
      if (date === undefined) continue;
      const cells = columns.map((at) => row.cell(at));
      const earlier = firstOfDate.get(date);
      if (earlier === undefined) firstOfDate.set(date, cells.map(detach));
      const differs = cells.findIndex((cell, i) => earlier !== undefined && cell !== earlier[i]);
      if (differs >= 0) return { assetColumn: columns[differs], numeric };
      for (const [i, cell] of cells.entries()) if (isNumber(cell)) numeric.add(columns[i]);
    }
  }
  return { numeric };
}
