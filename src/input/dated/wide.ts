import type { Warning } from "../../errors.js";
import { listSome } from "../../words.js";
import { fieldOf, isPriceField, isTickerLike } from "../cells/headers.js";
import { isNumber, roughNumber } from "../cells/numbers.js";
import { optionName } from "../options.js";
import { quote } from "../table/row.js";
import { refusal } from "../table/table.js";
import { type Columns, indexesOf } from "./columns.js";
import type { Block, PriceColumn, Shape } from "./layout.js";
import { choosePrice } from "./price-column.js";

/** A download has no more columns than this. */
const MOST_FIELDS = 12;

/** A column, or a group of fields, for each of the `assets` that head the columns. */
export function wideShape(columns: Columns, assets: readonly string[]): Shape {
  const { table, header, labels, kinds, content } = columns;
  const { fields } = labels;
  // VOL may be a ticker, but Volume and Year are not.
  const isOther = (label: string): boolean =>
    content === "prices" && !isTickerLike(label) && fieldOf(label) === "other";
  const holdsNone = (at: number): boolean => {
    if (fields === undefined) return kinds[at] === "text" || isOther(assets[at]);
    return fields[at] === "" || (kinds[at] === "text" && !isPriceField(fieldOf(fields[at])));
  };
  const ignored: number[] = [];
  const groups = new Map<string, number[]>();
  for (const at of indexesOf(kinds, "numbers", "text")) {
    if (assets[at] === "") refuseNameless(columns, at);
    else if (holdsNone(at)) ignored.push(at);
    else groups.set(assets[at], [...(groups.get(assets[at]) ?? []), at]);
  }
  if (groups.size === 0) {
    throw refusal(
      table,
      header.body[0].line,
      `there are dates, but no column of ${content}. Check that it is the right file.`,
    );
  }
  const choices = [...groups].map(([asset, group]) => {
    if (fields) return { asset, ...choosePrice(columns, fields, group, asset) };
    if (group.length === 1) return { asset, at: group[0], unadjusted: false, chosenByUser: false };
    const problem = `${asset} heads two columns, ${group[0] + 1} and ${group[1] + 1}. Remove or rename one.`;
    throw refusal(table, (header.labelled ?? header.rows.at(-1))?.line, problem);
  });
  const used = fields && [...new Set(choices.map(({ at }) => quote(fields[at])))];
  return {
    description: used ? `columns for each asset, with ${content} from ${used.join(" or ")}` : "a column per asset",
    blocks: inBlocks(columns, choices),
    unadjusted: choices.some(({ unadjusted }) => unadjusted),
    chosenByUser: choices.some(({ chosenByUser }) => chosenByUser),
    warnings: [...ignoredColumns(columns, ignored), ...(fields ? [] : oneAssetHint(columns, choices))],
  };
}

/** Series pasted side by side each bring their own dates, to the left of their prices. */
function inBlocks({ kinds, header: { dateColumn } }: Columns, columns: readonly PriceColumn[]): Block[] {
  const blocks = [{ date: dateColumn, columns: [] as PriceColumn[] }];
  let previous = -1;
  for (const { at, asset } of columns.toSorted((a, b) => a.at - b.at)) {
    const between = kinds.slice(previous + 1, at).indexOf("dates");
    if (previous > dateColumn && between >= 0) blocks.push({ date: previous + 1 + between, columns: [] });
    blocks[blocks.length - 1].columns.push({ at, asset });
    previous = at;
  }
  return blocks;
}

function refuseNameless({ table, header }: Columns, at: number): void {
  const row = header.body.find((candidate) => isNumber(candidate.cell(at)));
  if (row === undefined) return;
  const problem = `${quote(row.cell(at))} stands in column ${at + 1}, which has no header.`;
  throw refusal(table, row.line, `${problem} Name its asset, or remove it.`);
}

function ignoredColumns({ table, labels, content }: Columns, ignored: readonly number[]): Warning[] {
  if (ignored.length === 0) return [];
  const names = listSome(ignored.map((at) => quote(labels.written[at])));
  return [{ code: "ignored-column", message: `${table.file}: left out, as they hold no ${content}: ${names}.` }];
}

/** A download whose headers are in an unknown language would pass for a handful of assets. */
function oneAssetHint({ table, header, content }: Columns, columns: readonly PriceColumn[]): Warning[] {
  if (content !== "prices" || columns.length > MOST_FIELDS) return [];
  const rows = header.body.map((row) => columns.map(({ at }) => roughNumber(row.cell(at)) ?? Number.NaN));
  if (!areDayRanges(rows.filter((row) => row.some((price) => price > 0)))) return [];
  const message =
    `${table.file} was read as ${columns.length} assets, but its columns move like one asset's open, high, low and ` +
    `close. If they are, name the close with ${optionName("priceColumn")}.`;
  return [{ code: "one-asset", message }];
}

/** Whether two columns closely hem in two others that cross, as a day's high and low do its open and close. */
function areDayRanges(rows: readonly (readonly number[])[]): boolean {
  if (rows.length < 10) return false;
  const columns = [...rows[0].keys()];
  const areHighAndLow = (high: number, low: number): boolean => {
    const isInside = (at: number): boolean => rows.every((row) => row[low] <= row[at] && row[at] <= row[high]);
    const [first, second] = columns.filter((at) => at !== high && at !== low && isInside(at));
    if (second === undefined || rows.some((row) => row[high] > 1.5 * row[low])) return false;
    return rows.some((row) => row[first] > row[second]) && rows.some((row) => row[first] < row[second]);
  };
  return columns.some((high) => columns.some((low) => areHighAndLow(high, low)));
}
