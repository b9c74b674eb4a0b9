import { type DecimalMark, optionName, type ReadOptions } from "../options.js";
import { type Cell, quote, type Row } from "../table/row.js";
import { refusal, type Table } from "../table/table.js";
import { parseNumber } from "./numbers.js";

/** With this many, the mark is known: a later number that disagrees is refused when it is read. */
const ENOUGH_VOTES = 100;

/** Gathers what the numbers of a file or a column show of their decimal mark. */
export class DecimalEvidence {
  private readonly votes = { point: 0, comma: 0 };
  /** The first number that reads both ways, such as 1,234. */
  private doubt: { readonly cell: string; readonly line: number } | undefined;
  /** Columns with a number such as 950, and those with one such as 1,200. */
  private readonly bare = new Set<number>();
  private readonly padded = new Set<number>();

  get settled(): boolean {
    return this.votes.point + this.votes.comma >= ENOUGH_VOTES;
  }

  /** Whether any number had a mark in it. */
  get matters(): boolean {
    return this.doubt !== undefined || this.majority() !== undefined;
  }

  observe(cell: Cell, line: number, column: number): void {
    if (typeof cell === "number" || this.settled) return;
    if (!cell.includes(".") && !cell.includes(",")) {
      if (cell.length <= 4 && /^\s*-?[1-9]\d{0,2}$/.test(cell)) this.bare.add(column);
      return;
    }
    const [point, comma] = [parseNumber(cell, "point"), parseNumber(cell, "comma")];
    if (Object.is(point, comma)) return;
    if (comma === undefined) this.votes.point++;
    else if (point === undefined) this.votes.comma++;
    else {
      this.doubt ??= { cell, line };
      if (/0\D*$/.test(cell)) this.padded.add(column);
    }
  }

  /** The mark that the numbers show, or else the one that the rest of the `sample` rows show, or else the stated one. */
  decide(table: Table, sample: readonly Row[], options: ReadOptions): DecimalMark {
    const { doubt } = this;
    if (doubt === undefined) return this.majority() ?? "point";
    const written = doubt.cell.includes(",") ? "comma" : "point";
    const mark = this.majority() ?? DecimalEvidence.of(sample).majority() ?? options.decimal;
    if (mark !== undefined) return mark;
    if (written === "point" && table.delimiter === "comma") return "point";
    // Whoever pads 1,200 to three decimals would pad 950 too, so beside it that mark parts thousands.
    if ([...this.padded].some((column) => this.bare.has(column))) return written === "comma" ? "point" : "comma";
    const readings = `${parseNumber(doubt.cell, "point")} or ${parseNumber(doubt.cell, "comma")}`;
    throw refusal(
      table,
      doubt.line,
      `${quote(doubt.cell)} may be ${readings}, and no other number shows the decimal mark. ` +
        `Set ${optionName("decimal")} to point or comma.`,
    );
  }

  private majority(): DecimalMark | undefined {
    const { point, comma } = this.votes;
    if (point + comma === 0) return undefined;
    return comma > point ? "comma" : "point";
  }

  private static of(rows: readonly Row[]): DecimalEvidence {
    const evidence = new DecimalEvidence();
    for (const { cells, line } of rows) for (const [at, cell] of cells.entries()) evidence.observe(cell, line, at);
    return evidence;
  }
}

/** Why a cell is no number, and what to do: the end of a sentence that starts with whose cell it is. */
export function notANumber(cell: Cell, mark: DecimalMark): string {
  const other = mark === "point" ? "comma" : "point";
  if (parseNumber(cell, other) === undefined) return `is ${quote(cell)}, which is not a number. Correct it.`;
  return `is ${quote(cell)}, but the file's other numbers have a decimal ${mark}. Write them all alike.`;
}

/** The number in a cell that may not be missing. `whose` gives the start of the sentence that refuses it. */
export function requireNumber(table: Table, row: Row, at: number, mark: DecimalMark, whose: () => string): number {
  const value = parseNumber(row.cell(at), mark);
  if (value === undefined) throw refusal(table, row.line, `${whose()} ${notANumber(row.cell(at), mark)}`);
  if (Number.isNaN(value)) throw refusal(table, row.line, `${whose()} is missing. Give a number, or 0 for none.`);
  return value;
}
