import { listSome } from "../words.js";
import { DecimalEvidence, requireNumber } from "./cells/decimal.js";
import { isMissing, isNumber } from "./cells/numbers.js";
import { checkLimit, LIMITS } from "./limits.js";
import { listedTwice, walkNamed } from "./named/body.js";
import { type NamedTable, openNamed, valueColumns } from "./named/header.js";
import { didYouMean } from "./names.js";
import type { ReadOptions } from "./options.js";
import type { Source } from "./source.js";
import { quote } from "./table/row.js";
import { checkEncoding, refusal } from "./table/table.js";

/** Numbers with named rows and columns, none of them missing. */
export interface NamedMatrix extends Source {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** `values[row * columns.length + column]`. */
  readonly values: Float64Array;
}

/** The line of each row, by its name. */
type RowLines = ReadonlyMap<string, number>;

/** Puts the columns of numbers in the order that is wanted, or refuses them. */
type Arrange = (named: NamedTable, columns: readonly number[], rows: RowLines) => readonly number[];

/** Reads a table whose first column names its rows, such as loadings: `asset`, then a column per factor. */
export function readMatrix(path: string, options: ReadOptions = {}): Promise<NamedMatrix> {
  return readArranged(path, options, (_, columns) => columns);
}

/**
 * Reads a matrix whose rows and columns bear the same names, such as a covariance. The columns come back in the order
 * of the rows, whatever their order in the file. Symmetry is left to the caller.
 */
export async function readSquareMatrix(path: string, options: ReadOptions = {}): Promise<NamedMatrix> {
  const matrix = await readArranged(path, options, inOrderOfRows);
  return { ...matrix, columns: matrix.rows };
}

/** Reads the file twice, as prices are, so that only the numbers are ever in memory. */
async function readArranged(path: string, options: ReadOptions, arrange: Arrange): Promise<NamedMatrix> {
  const named = await openNamed(path, options, { example: "asset,A,B,C", isMatrix: true });
  const { table, labels } = named;
  const all = valueColumns(named);
  const lines = new Map<string, number>();
  const evidence = new DecimalEvidence();
  const withoutNumbers = new Set(all);
  const ofRows = await walkNamed(named, (name, row) => {
    const earlier = lines.get(name);
    if (earlier !== undefined) throw listedTwice(table, name, row.line, earlier, "Keep one row for each name.");
    lines.set(name, row.line);
    checkLimit(path, lines.size * all.length, LIMITS.cells, "numbers");
    for (const at of withoutNumbers) if (isNumber(row.cell(at))) withoutNumbers.delete(at);
    if (!evidence.settled) for (const at of all) evidence.observe(row.cell(at), row.line, at);
  });
  const isText = (at: number): boolean =>
    withoutNumbers.has(at) && !lines.has(labels[at]) && named.sample.some((row) => !isMissing(row.cell(at)));
  const numeric = all.filter((at) => !isText(at));
  if (numeric.length === 0) {
    throw refusal(table, named.headerLine, "no column holds numbers. Check that it is the right file.");
  }
  const columns = arrange(named, numeric, lines);
  const mark = evidence.decide(table, named.sample, options);

  const values = new Float64Array(lines.size * columns.length);
  let next = 0;
  await walkNamed(named, (name, row) => {
    for (const at of columns) {
      values[next++] = requireNumber(table, row, at, mark, () => `the entry for ${name} and ${labels[at]}`);
    }
  });
  const rows = [...lines.keys()];
  const warnings = [...checkEncoding(table, [...rows, ...labels]), ...ofRows];
  if (numeric.length < all.length) {
    const names = listSome(all.filter(isText).map((at) => quote(labels[at])));
    warnings.push({ code: "ignored-column", message: `${path}: left out, as they hold no numbers: ${names}.` });
  }
  return { rows, columns: columns.map((at) => labels[at]), values, files: [path], warnings };
}

function inOrderOfRows(
  { table, labels, headerLine }: NamedTable,
  columns: readonly number[],
  rows: RowLines,
): number[] {
  const rowOf = new Map([...rows.keys()].map((name) => [name.toLowerCase(), name]));
  const nameOf = (label: string): string => (rows.has(label) ? label : (rowOf.get(label.toLowerCase()) ?? label));
  const columnOf = new Map(columns.map((at) => [nameOf(labels[at]), at]));
  if (columnOf.size < columns.length) {
    throw refusal(table, headerLine, "two columns bear one name, but for its letter case. Remove or rename one.");
  }
  const spare = [...columnOf.keys()].filter((name) => !rows.has(name));
  const rule = "The rows and the columns must bear the same names.";
  const arranged = [...rows].map(([name, line]) => {
    const at = columnOf.get(name);
    if (at === undefined) {
      throw refusal(table, line, `${name} has a row but no column.${didYouMean(name, spare)} ${rule}`);
    }
    return at;
  });
  if (spare.length > 0) throw refusal(table, headerLine, `${spare[0]} has a column but no row. ${rule}`);
  return arranged;
}
