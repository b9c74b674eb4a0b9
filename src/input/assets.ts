import { InputError } from "../errors.js";
import { DecimalEvidence, notANumber } from "./cells/decimal.js";
import { isMissing, isNumber, parseNumber } from "./cells/numbers.js";
import { listedTwice, walkNamed } from "./named/body.js";
import { type NamedTable, openNamed, valueColumns } from "./named/header.js";
import { fold, similarNames } from "./names.js";
import type { ReadOptions } from "./options.js";
import type { Source } from "./source.js";
import { type Row, textOf } from "./table/row.js";
import { checkEncoding, refusal } from "./table/table.js";

/** A column of the assets file, with one entry for each of the table's `assets`. */
export interface AssetColumn {
  readonly name: string;
  /** The cells as written, or "" where one is missing. */
  readonly text: readonly string[];
  /** Only in a column of numbers: their values, or NaN where one is missing. */
  readonly numbers?: readonly number[];
  /** Why a column that is mostly numbers cannot be read. It is refused only when a job asks for it. */
  readonly problem?: string;
}

export interface AssetTable extends Source {
  /** In the file's order, which is not the market's: join by name. */
  readonly assets: readonly string[];
  readonly columns: readonly AssetColumn[];
}

/** Among text, NA is North America or Namibia, and "none" is a level like any other. */
const MISSING_TEXT = /^(|-+|#?n\/a.*|<na>|nan|null|\\n)$/i;

/** Levels repeat. Past this share of distinct cells a column holds names, whose near matches mean nothing. */
const MOST_DISTINCT_LEVELS = 0.8;

/** Reads a table with an `asset` column and any others. */
export async function readAssets(path: string, options: ReadOptions = {}): Promise<AssetTable> {
  const named = await openNamed(path, options, { example: "asset,sector,beta" });
  const { table } = named;
  const rows = new Map<string, Row>();
  const ofRows = await walkNamed(named, (name, row) => {
    const earlier = rows.get(name) ?? row;
    if (row.cells.some((cell, at) => textOf(cell) !== textOf(earlier.cell(at)))) {
      throw listedTwice(table, name, row.line, earlier.line, "Keep one row for each asset.");
    }
    rows.set(name, earlier);
  });
  const assets = [...rows.keys()];
  const columns = valueColumns(named).map((at) => readColumn(named, rows, at, options));
  const grouping = columns.filter(
    ({ text, numbers }) => !numbers && new Set(text.map(fold)).size <= MOST_DISTINCT_LEVELS * text.length,
  );
  const warnings = [
    ...checkEncoding(table, [...assets, ...named.labels, ...columns.flatMap(({ text }) => text)]),
    ...ofRows,
    ...grouping.flatMap(({ name, text }) => similarNames(text.filter(Boolean), `${path}: these levels of ${name}`)),
  ];
  return { assets, columns, files: [path], warnings };
}

/** The column that a job names, in any letter case. Refuses one whose numbers cannot be read. */
export function findColumn({ columns }: AssetTable, name: string): AssetColumn | undefined {
  const wanted = textOf(name).toLowerCase();
  const found =
    columns.find((column) => column.name === name) ?? columns.find((column) => column.name.toLowerCase() === wanted);
  if (found?.problem !== undefined) throw new InputError(found.problem);
  return found;
}

function readColumn(named: NamedTable, rows: ReadonlyMap<string, Row>, at: number, options: ReadOptions): AssetColumn {
  const name = named.labels[at];
  const cells = [...rows.values()].map((row) => row.cell(at));
  const given = cells.filter((cell) => !isMissing(cell));
  if (given.filter(isNumber).length < Math.max(1, given.length / 2)) {
    return { name, text: cells.map(textOf).map((text) => (MISSING_TEXT.test(text) ? "" : text)) };
  }
  const text = cells.map((cell) => (isMissing(cell) ? "" : textOf(cell)));
  try {
    return { name, text, numbers: readNumbers(named, rows, at, options) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name, text, problem: error.message };
  }
}

function readNumbers(
  { table, labels }: NamedTable,
  rows: ReadonlyMap<string, Row>,
  at: number,
  options: ReadOptions,
): number[] {
  const evidence = new DecimalEvidence();
  for (const row of rows.values()) evidence.observe(row.cell(at), row.line, at);
  const mark = evidence.decide(table, [...rows.values()], options);
  return [...rows].map(([asset, row]) => {
    const value = parseNumber(row.cell(at), mark);
    if (value === undefined) {
      throw refusal(table, row.line, `the ${labels[at]} of ${asset} ${notANumber(row.cell(at), mark)}`);
    }
    return value;
  });
}
