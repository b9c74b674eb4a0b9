import { isPlainlyDate } from "../cells/dates.js";
import { assetRank, isTickerLike, rankColumns } from "../cells/headers.js";
import { isNumber } from "../cells/numbers.js";
import { hasDates } from "../dated/header.js";
import { forOtherTables, type ReadOptions } from "../options.js";
import { openTable } from "../table/open.js";
import { countFilled, isBlank, quote, type Row, textOf } from "../table/row.js";
import { refusal, type Table } from "../table/table.js";

/** A table with a row for each name: assets, holdings or a matrix. */
export interface NamedTable {
  readonly table: Table;
  /** The header's cells, up to the last that is filled. */
  readonly labels: readonly string[];
  readonly headerLine: number;
  /** The column of names. */
  readonly key: number;
  /** The first rows below the header. */
  readonly sample: readonly Row[];
}

export interface NamedKind {
  /** A header that would do, for messages. */
  readonly example: string;
  /** Its first column has the names whatever its header, and the other headers are names too. */
  readonly isMatrix?: boolean;
  /** Whether a header is of this kind, to choose among the sheets of a workbook. */
  fits?(labels: readonly string[]): boolean;
}

const SEARCHED_ROWS = 40;

export async function openNamed(path: string, options: ReadOptions, kind: NamedKind): Promise<NamedTable> {
  const { table, head } = await openTable(path, forOtherTables(options), (rows) => isOfKind(rows, kind));
  const header = findHeaderRow(head);
  const sample = head.filter(({ line }) => line > header.line);
  const cells = header.cells.map(textOf);
  const labels = cells.slice(0, cells.findLastIndex(Boolean) + 1);
  if (sample.length === 0) throw refusal(table, header.line, "the header has no rows below it. Export the file again.");
  const key = findKey(labels, sample, kind);
  if (key === undefined || labels.length < 2 || labels.some((label) => /^-?\d+[.,]\d+$/.test(label))) {
    const problem = `the header is ${quote(labels.join(","))}, where one such as ${kind.example} is needed.`;
    throw refusal(table, header.line, problem);
  }
  return { table, labels, headerLine: header.line, key, sample };
}

/** The columns other than the names that have a header, refusing a header that stands twice. */
export function valueColumns({ table, labels, key, headerLine }: NamedTable): number[] {
  const seen = new Map<string, number>();
  for (const [at, label] of labels.entries()) {
    if (at === key || label === "") continue;
    const first = seen.get(label);
    if (first !== undefined) {
      throw refusal(table, headerLine, `${label} heads two columns, ${first + 1} and ${at + 1}. Remove or rename one.`);
    }
    seen.set(label, at);
  }
  return [...seen.values()];
}

function isOfKind(head: readonly Row[], kind: NamedKind): boolean {
  if (head.length < 2) return false;
  const labels = findHeaderRow(head).cells.map(textOf);
  const isNamed = kind.isMatrix
    ? head.some(({ cells }) => cells.some(isNumber)) && !hasDates(head)
    : rankColumns(labels, assetRank).length > 0;
  return isNamed && (kind.fits?.(labels) ?? true);
}

/** The fullest row with a word for the asset; without one, the first that is as full as any, but for its corner. */
function findHeaderRow(head: readonly Row[]): Row {
  const top = head.slice(0, SEARCHED_ROWS);
  const filled = top.map(({ cells }) => countFilled(cells));
  const fullest = Math.max(...filled);
  const firstFull = top.findIndex((row, i) => filled[i] + (isBlank(row.cell(0)) ? 1 : 0) >= fullest);
  const scores = top.map(({ cells }, i) => {
    const labels = cells.map(textOf);
    const word = labels[rankColumns(labels, assetRank)[0]];
    if (word === undefined || filled[i] <= Math.max(1, fullest / 2) || cells.some(isPlainlyDate)) return 0;
    const rank = assetRank(word) ?? 0;
    // Neither a row of the body whose ticker is CODE, nor "Fund,2024" among the titles.
    if ((isTickerLike(word) && i > firstFull) || (rank > 0 && i > 0 && cells.some(isNumber))) return 0;
    // Ranks run from 0 to 3, so a better word only breaks a tie.
    return 4 * filled[i] - rank;
  });
  const best = Math.max(...scores);
  return top[best > 0 ? scores.indexOf(best) : firstFull];
}

/** The column that a header says has the names, or else the first, under an empty corner or in a matrix. */
function findKey(labels: readonly string[], sample: readonly Row[], { isMatrix }: NamedKind): number | undefined {
  const first = sample[0].cells.findIndex((cell) => !isBlank(cell));
  const named = rankColumns(labels, assetRank);
  if (!isMatrix) return named[0] ?? (labels[first] === "" ? first : undefined);
  const holdsNames = (at: number): boolean =>
    sample.some((row) => /\p{L}/u.test(`${row.cell(at)}`) && !isNumber(row.cell(at)));
  return (
    named.find((at) => at === first || assetRank(labels[at]) === 0 || (!isTickerLike(labels[at]) && holdsNames(at))) ??
    first
  );
}
