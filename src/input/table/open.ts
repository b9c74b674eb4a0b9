import { InputError } from "../../errors.js";
import type { ReadOptions } from "../options.js";
import { gunzip, openBytes } from "./bytes.js";
import type { Row } from "./row.js";
import { placeOf, readHead, type Table } from "./table.js";
import { openText } from "./text.js";
import type { SheetTest } from "./workbook.js";

/** The first bytes of a file, in hex. Parquet's go past "PAR1", which could start a header. */
const SIGNATURES = { zip: "504b0304", parquet: "5041523115", gzip: "1f8b" };

/** Formats that people take for tables, by the bytes that they start with. */
const UNREADABLE: readonly (readonly [string, string])[] = [
  ["d0cf11e0", "an old (.xls) or password-protected workbook. Save it as plain xlsx or as CSV"],
  ["25504446", "a PDF. Export the table as CSV or xlsx"],
  ["425a68", "compressed with bzip2. Unpack it, or use gzip"],
  ["fd377a58", "compressed with xz. Unpack it, or use gzip"],
  ["28b52ffd", "compressed with zstd. Unpack it, or use gzip"],
  ["4152524f5731", "an Arrow (Feather) file. Save it as Parquet or CSV"],
];

export interface OpenTable {
  readonly table: Table;
  /** Its first rows, at least one. */
  readonly head: readonly Row[];
}

/** Opens a file by what it holds, whatever its name. `fits` picks the sheet of a workbook that has several. */
export async function openTable(file: string, options: ReadOptions, fits: SheetTest): Promise<OpenTable> {
  const table = await openFormat(file, options, fits);
  const head = await readHead(table);
  if (head.length === 0) throw new InputError(`${placeOf(table)} is empty. Export or download it again.`);
  return { table, head };
}

async function openFormat(file: string, options: ReadOptions, fits: SheetTest): Promise<Table> {
  const bytes = await openBytes(file);
  const signature = bytes.start.toString("hex", 0, 8);
  if (signature.startsWith(SIGNATURES.zip)) {
    return (await import("./workbook.js")).openWorkbook(bytes, options.sheet, fits);
  }
  if (signature.startsWith(SIGNATURES.parquet)) return (await import("./parquet.js")).openParquet(file);
  if (signature.startsWith(SIGNATURES.gzip)) {
    const table = await openText(await gunzip(bytes), options);
    return { ...table, format: `gzip, ${table.format}` };
  }
  const unreadable = UNREADABLE.find(([start]) => signature.startsWith(start));
  if (unreadable !== undefined) throw new InputError(`${file} is ${unreadable[1]}.`);
  return openText(bytes, options);
}
