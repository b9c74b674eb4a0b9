import { InputError } from "../../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { Delimiter, ReadOptions } from "../options.js";
import type { Bytes } from "./bytes.js";
import { detectDelimiter, SEPARATORS } from "./delimiter.js";
import { detectEncoding, type Encoding } from "./encoding.js";
import { CellRow, isBlank, LineRow, type Row } from "./row.js";
import type { Table } from "./table.js";

/** A quoted cell may hold line breaks, but one that runs on for this many is a quote that was never closed. */
const MOST_QUOTED_LINES = 1000;
/** The delimiter is told from at least this many lines. */
const SAMPLE_LINES = 30;
const BLANK_LINE = /^[\s,;|\p{Cc}]*$/u;

/** A table of delimited text. */
export async function openText(bytes: Bytes, options: ReadOptions): Promise<Table> {
  const encoding = await detectEncoding(bytes, options.encoding);
  const sample = await readSample(bytes, encoding);
  refuseOtherText(bytes.file, sample);
  const delimiter = options.delimiter ?? detectDelimiter(sample);
  return {
    file: bytes.file,
    format: `${encoding.name} text, ${delimiter}s`,
    delimiter,
    guessedEncoding: encoding.guessed,
    batches: (): AsyncIterable<Row[]> => readRows(bytes, encoding, delimiter),
  };
}

async function readSample(bytes: Bytes, encoding: Encoding): Promise<string> {
  let sample = "";
  for await (const block of readBlocks(bytes, encoding)) {
    sample += block;
    if (sample.split("\n", SAMPLE_LINES).length === SAMPLE_LINES) break;
  }
  return sample;
}

function refuseOtherText(file: string, sample: string): void {
  const start = sample.slice(0, 2000).trimStart();
  const refuse = (what: string): InputError => new InputError(`${file} is ${what}. Give a CSV, xlsx or Parquet file.`);
  if (/^<(!doctype|html|head|body|table|\?xml)/i.test(start)) {
    throw refuse("a web page or XML, as a failed download leaves");
  }
  if (/^(\{\s*["}]|\[\s*[[{\]])/.test(start)) throw refuse("JSON, not a table");
  const controls = start.match(/[^\P{Cc}\t\n\0]/gu)?.length ?? 0;
  if (controls > 4 + start.length / 20) throw refuse("neither text nor in a format that can be read");
}

/** The text in blocks of whole lines, each line ended by "\n" alone. */
async function* readBlocks({ file, chunks }: Bytes, encoding: Encoding): AsyncGenerator<string> {
  const tidy = (text: string): string => text.replace(/\r\n?/g, "\n").replace(/^\ufeff/, "");
  const decoder = encoding.decoder();
  let rest = "";
  for await (const chunk of chunks()) {
    const text = decoder.write(chunk);
    // A return at the very end may be half of a Windows line end.
    const end = 1 + Math.max(text.lastIndexOf("\n"), text.slice(0, -1).lastIndexOf("\r"));
    if (end > 0) {
      yield tidy(rest + text.slice(0, end));
      rest = "";
    }
    rest += text.slice(end);
    checkLimit(file, rest.length, LIMITS.rowLength, "characters on one line");
  }
  rest += decoder.end() ?? "";
  if (rest !== "") yield tidy(`${rest}\n`);
}

async function* readRows(bytes: Bytes, encoding: Encoding, delimiter: Delimiter): AsyncGenerator<Row[]> {
  const separator = SEPARATORS[delimiter];
  let line = 1;
  let unclosed: string[] = [];
  for await (const block of readBlocks(bytes, encoding)) {
    const text = delimiter === "space" ? block.replace(/^ +| +$| +(?= )/gm, "") : block;
    const lines = unclosed.concat(text.slice(0, -1).split("\n"));
    const quoted = unclosed.length > 0 || text.includes('"');
    const { rows, used } = quoted ? await parseQuoted(lines, line, separator) : splitPlain(lines, line, separator);
    line += used;
    unclosed = lines.slice(used);
    yield rows;
    if (unclosed.length > MOST_QUOTED_LINES) break;
  }
  if (unclosed.length > 0) {
    throw new InputError(
      `${bytes.file}, line ${line}: a quote (") opens here and is never closed. Close or remove it.`,
    );
  }
}

interface Parsed {
  readonly rows: Row[];
  /** How many lines they take up. The rest belong to a row whose quote is still open. */
  readonly used: number;
}

/** Most price files have no quotes, and splitting them is several times as quick as parsing them. */
function splitPlain(lines: readonly string[], firstLine: number, separator: string): Parsed {
  const rows: Row[] = [];
  for (let i = 0; i < lines.length; i++) {
    if (!BLANK_LINE.test(lines[i])) rows.push(new LineRow(firstLine + i, lines[i], separator));
  }
  return { rows, used: lines.length };
}

async function parseQuoted(lines: readonly string[], firstLine: number, separator: string): Promise<Parsed> {
  const { parse, CsvError } = await import("csv-parse/sync");
  const rows: Row[] = [];
  let used = 0;
  const keep = (cells: string[]): null => {
    if (!cells.every(isBlank)) rows.push(new CellRow(firstLine + used, cells));
    used++;
    for (const cell of cells) if (cell.includes("\n")) used += cell.split("\n").length - 1;
    return null;
  };
  const dialect = { delimiter: separator, record_delimiter: "\n", relax_quotes: true, relax_column_count: true };
  while (used < lines.length) {
    try {
      parse(`${lines.slice(used).join("\n")}\n`, { ...dialect, trim: separator !== " ", on_record: keep });
      used = lines.length;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      if (error.code === "CSV_QUOTE_NOT_CLOSED") break;
      // Text after a closing quote, as in a title: the quotes are then part of the cell.
      keep(lines[used].split(separator));
    }
  }
  return { rows, used };
}
