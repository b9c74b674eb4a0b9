import { isPlainlyDate, parseDate } from "../cells/dates.js";
import { assetRank, dateRank } from "../cells/headers.js";
import { isNumber } from "../cells/numbers.js";
import { type Cell, countFilled, type Row, textOf } from "../table/row.js";

/** Where the dates of a table run down a column, and what stands above them. */
export interface Header {
  readonly dateColumn: number;
  /** The rows that may name the columns, from the top. */
  readonly rows: readonly Row[];
  /** The one of them that has a word for the date, if any. */
  readonly labelled?: Row;
  /** The first rows of the body. */
  readonly body: readonly Row[];
}

/** A column that may be the dates. `label` and `start` are indexes into the head. */
interface Candidate {
  readonly column: number;
  readonly label?: number;
  readonly start: number;
  readonly score: number;
}

const MOST_HEADER_ROWS = 6;
/** Dates without a header are looked for in this many columns, and in the last. */
const SEARCHED_COLUMNS = 12;
/**
 * How surely a column holds the dates: by whether a word for them heads it, and by whether its cells could be numbers.
 * A vaguer word, such as "time", costs `perRank`.
 */
const SCORE = { labelled: 5, plain: 4, labelledNumbers: 2, compact: 1.2, serial: 1, perRank: 0.5 };

/** Finds the column of dates in the first rows of a table. */
export function findHeader(head: readonly Row[]): Header | undefined {
  const width = Math.max(...head.map(({ cells }) => cells.length));
  let best: Candidate | undefined;
  for (let column = 0; column < width; column++) {
    const candidate = labelledDates(head, column) ?? bareDates(head, column, width);
    if (candidate !== undefined && candidate.score > (best?.score ?? 0)) best = candidate;
    if (best?.score === SCORE.labelled) break;
  }
  if (best === undefined) return undefined;
  const { column, label, start } = best;
  // A blank line parts titles from the header, unless the row above it is as full as the body.
  const belongs = (i: number): boolean =>
    head[i].line === head[i + 1].line - 1 || countFilled(head[i].cells) >= Math.max(3, countFilled(head[start].cells));
  let top = label ?? Math.max(start - 1, 0);
  while (top > 0 && start - top < MOST_HEADER_ROWS && belongs(top - 1)) top--;
  const labelled = label === undefined ? undefined : head[label];
  return { dateColumn: column, rows: head.slice(top, start), labelled, body: head.slice(start) };
}

/** The row of a table whose dates run across it, with a row for each asset below. */
export function findDatesAcross(head: readonly Row[]): Row | undefined {
  const runsAcross = ({ cells }: Row): boolean => {
    const dates = new Set(cells.filter(isPlainlyDate)).size;
    return dates >= 3 && dates > countFilled(cells) / 2;
  };
  return head.slice(0, -1).find(runsAcross);
}

/** Whether the rows have dates, with numbers for them. */
export function hasDates(head: readonly Row[]): boolean {
  const header = findHeader(head);
  if (header === undefined) return findDatesAcross(head) !== undefined;
  return header.body.some(({ cells }) => cells.some((cell, at) => at !== header.dateColumn && isNumber(cell)));
}

/** Dates under a word for them. */
function labelledDates(head: readonly Row[], column: number): Candidate | undefined {
  const rankAt = (row: Row): number | undefined => {
    const cell = row.cell(column);
    return typeof cell === "number" || cell === "" || /^\d/.test(cell) ? undefined : dateRank(textOf(cell));
  };
  // "Date,2024-01-31" among the titles says when the file was made.
  let label = head.findIndex((row) => rankAt(row) !== undefined && !row.cells.some(isPlainlyDate));
  if (label < 0) return undefined;
  const firstDate = head.findIndex((row, i) => i > label && parseDate(row.cell(column)) !== undefined);
  if (firstDate < 0) return undefined;
  label = head.findLastIndex((row, i) => i < firstDate && rankAt(row) !== undefined);
  // A row of prices under a damaged date belongs to the body, where it is refused.
  const start = head.findIndex((row, i) => i > label && (i === firstDate || holdsPrices(row, column)));
  const date = head[firstDate].cell(column);
  const certain = isPlainlyDate(date) || isCompactDate(date);
  const score = (certain ? SCORE.labelled : SCORE.labelledNumbers) - SCORE.perRank * (rankAt(head[label]) ?? 0);
  return { column, label, start, score };
}

/** Dates under an empty or unknown header. Serials pass only in the first column. */
function bareDates(head: readonly Row[], column: number, width: number): Candidate | undefined {
  if (column >= SEARCHED_COLUMNS && column < width - 1) return undefined;
  const textAt = (i: number): string => textOf(head[i].cell(column));
  const isSerial = (cell: Cell): boolean => column === 0 && parseDate(cell) !== undefined;
  const styles = [
    { isDate: isPlainlyDate, score: SCORE.plain },
    { isDate: isCompactDate, score: SCORE.compact },
    { isDate: isSerial, score: SCORE.serial },
  ];
  for (const { isDate, score } of styles) {
    let start = head.findIndex((row) => isDate(row.cell(column)) && countFilled(row.cells) > 1);
    if (start < 0) continue;
    const below = head.slice(start);
    if (below.filter((row) => isDate(row.cell(column))).length <= below.length / 2) continue;
    if (isDate === isSerial && start > 0 && assetRank(textAt(start - 1)) !== undefined) continue;
    while (start > 1 && /^\d/.test(textAt(start - 1)) && holdsPrices(head[start - 1], column)) start--;
    return { column, start, score };
  }
  return undefined;
}

function isCompactDate(cell: Cell): boolean {
  return /^\s*\d{8}/.test(String(cell)) && parseDate(cell)?.style === "compact";
}

/** Tickers are numbers in Asia, but then the row says that it holds tickers, or has no decimals and no date. */
function holdsPrices(row: Row, dateColumn: number): boolean {
  const corner = textOf(row.cell(dateColumn));
  if (assetRank(corner) !== undefined) return false;
  return row.cells.some((cell, at) => at !== dateColumn && isNumber(cell) && (corner !== "" || /[.,]/.test(`${cell}`)));
}
