import { InputError } from "../../errors.js";
import { dateAt } from "../../market/calendar.js";
import { listSome } from "../../words.js";
import { didYouMean, fold } from "../names.js";
import { optionName } from "../options.js";
import { type Bytes, damaged, readWhole } from "./bytes.js";
import { type Cell, CellRow, isBlank, type Row } from "./row.js";
import { readHead, type Table } from "./table.js";
import { verifyZip } from "./zip.js";

/** Whether a sheet that starts with these rows is of the kind that a reader looks for. */
export type SheetTest = (head: readonly Row[]) => boolean;

/** The sheet of an xlsx workbook that `wanted` names, or else the only one that passes `fits`. */
export async function openWorkbook(bytes: Bytes, wanted: string | undefined, fits: SheetTest): Promise<Table> {
  const sheets = await readSheets(bytes);
  if (sheets.length === 1) return sheets[0];
  const fitting: Table[] = [];
  for (const sheet of sheets) if (fits(await readHead(sheet))) fitting.push(sheet);
  const namesOf = (tables: readonly Table[]): string[] => tables.map(({ sheet }) => sheet ?? "");
  if (wanted !== undefined) {
    const named =
      sheets.find(({ sheet }) => sheet === wanted) ?? sheets.find(({ sheet }) => fold(sheet ?? "") === fold(wanted));
    if (named === undefined) {
      const hint = didYouMean(wanted, namesOf(sheets)) || ` Its sheets are ${listSome(namesOf(sheets))}.`;
      throw new InputError(`${bytes.file} has no sheet "${wanted}".${hint}`);
    }
    // A job has one `sheet` for all its files, and may take its prices and its assets from one workbook.
    if (fitting.includes(named) || fitting.length !== 1) return named;
  }
  if (fitting.length === 1) return fitting[0];
  const choice = listSome(namesOf(fitting.length > 0 ? fitting : sheets));
  throw new InputError(`${bytes.file} has several sheets: ${choice}. Choose one with ${optionName("sheet")}.`);
}

async function readSheets({ file, chunks }: Bytes): Promise<Table[]> {
  const zip = await readWhole(file, chunks());
  if (!zip.includes("xl/workbook.xml")) {
    throw new InputError(`${file} is a zip archive, not an xlsx workbook. Unpack it, or save it as xlsx or CSV.`);
  }
  // The library's entry for Node streams the archive, and never returns from some damaged ones.
  const { default: readWorkbook } = await import("read-excel-file/universal");
  try {
    verifyZip(file, zip);
    return (await readWorkbook(new Uint8Array(zip).buffer)).map(({ sheet, data }) => {
      const rows = data.map((values, i) => new CellRow(i + 1, values.map(toCell)));
      const filled = rows.filter((row) => !row.cells.every(isBlank));
      return { file, sheet, format: `xlsx, sheet "${sheet}"`, batches: (): Row[][] => [filled] };
    });
  } catch (error) {
    throw damaged(file, "workbook", error);
  }
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  // A workbook's dates have no zone, and the library gives them as UTC. Half a second makes up for their rounding.
  if (value instanceof Date) return dateAt(value.getTime() + 500);
  return String(value ?? "");
}
