import { InputError, type Warning } from "../../errors.js";
import { type Delimiter, optionName } from "../options.js";
import { quote, type Row } from "./row.js";

/** The rows of a file of any format. It holds none of a text file's, and reads them afresh each time. */
export interface Table {
  readonly file: string;
  /** Such as "UTF-8 text, semicolons". */
  readonly format: string;
  /** Only in text files. */
  readonly delimiter?: Delimiter;
  /** The text is not Unicode, and nothing in it shows its code page. */
  readonly guessedEncoding?: boolean;
  /** Only in workbooks. */
  readonly sheet?: string;
  batches(): AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;
}

/** The head has `rows` rows, but stops past `cells` cells once it has `fewestRows`. */
const HEAD = { rows: 200, fewestRows: 30, cells: 5000 };

/** The first rows: enough to hold any titles, the header and a sample of the body. */
export async function readHead(table: Table): Promise<Row[]> {
  const head: Row[] = [];
  let cells = 0;
  for await (const rows of table.batches()) {
    for (const row of rows) {
      head.push(row);
      cells += row.cells.length;
      if (head.length >= (cells > HEAD.cells ? HEAD.fewestRows : HEAD.rows)) return head;
    }
  }
  return head;
}

/** The file and the line, as a message gives them. */
export function placeOf({ file, sheet, delimiter }: Table, line?: number): string {
  const source = sheet === undefined ? file : `${file}, sheet "${sheet}"`;
  return line === undefined ? source : `${source}, ${delimiter === undefined ? "row" : "line"} ${line}`;
}

const SET_ENCODING = `save it as UTF-8, or name its code page (such as windows-1251 or gbk) with ${optionName("encoding")}`;
const BEYOND_ASCII = /[^\p{ASCII}…]/u;
/** What other scripts, and UTF-8, look like when they are read as Western European text. */
const GARBLED = /\P{ASCII}{3}|[ÃÂ]\P{ASCII}|\ufffd/u;

/** The error for something wrong in a table, at `line` if one is to blame. */
export function refusal(table: Table, line: number | undefined, problem: string): InputError {
  const garbled = table.guessedEncoding && BEYOND_ASCII.test(problem);
  const hint = garbled ? ` The file is not UTF-8: if its letters look wrong here, ${SET_ENCODING}.` : "";
  return new InputError(`${placeOf(table, line)}: ${problem}${hint}`);
}

/** A guessed code page matters only where it shows in `names`: it is refused if they look garbled, or else pointed out. */
export function checkEncoding(table: Table, names: readonly string[]): Warning[] {
  if (!table.guessedEncoding) return [];
  const garbled = names.find((name) => GARBLED.test(name));
  if (garbled !== undefined) {
    throw new InputError(`${table.file} is not UTF-8, and ${quote(garbled)} in it cannot be read: ${SET_ENCODING}.`);
  }
  const accented = names.find((name) => BEYOND_ASCII.test(name));
  if (accented === undefined) return [];
  const message = `${table.file} was read as windows-1252. If ${quote(accented)} is misspelt, ${SET_ENCODING}.`;
  return [{ code: "guessed-encoding", message }];
}
