import { isPlainlyDate } from "../cells/dates.js";
import { assetRank, dateRank, fieldOf, isPriceField, rankColumns } from "../cells/headers.js";
import { isNumber } from "../cells/numbers.js";
import type { OpenTable } from "../table/open.js";
import { CellRow, countFilled, isBlank, quote, type Row, textOf } from "../table/row.js";
import { refusal, type Table } from "../table/table.js";
import { type Columns, examineText, indexesOf, kindsOf, namedAssetColumn } from "./columns.js";
import { stemOf } from "./folders.js";
import { findDatesAcross, findHeader, type Header } from "./header.js";
import { type Labels, readLabels } from "./labels.js";
import type { Layout, Shape, Shared } from "./layout.js";
import { choosePrice } from "./price-column.js";
import { wideShape } from "./wide.js";

/** Works out where a table's dates, assets and prices stand. */
export async function detectLayout(
  { table, head }: OpenTable,
  { content, oneSeries = false, column, options, dates }: Shared,
): Promise<Layout> {
  const found = findHeader(head);
  const across = found?.labelled === undefined ? findDatesAcross(head) : undefined;
  if (across !== undefined) return datesAcross(head, across);
  if (found === undefined) throw noDates(table, head);
  const { dateColumn } = found;
  // The sample of a short file reaches its footer.
  const body = found.body.filter((row) => dates.parse(row.cell(dateColumn)) !== undefined);
  const header = withRowNames({ ...found, body });
  const named = [column, options.priceColumn];
  const marksFields = (label: string): boolean =>
    named.some((name) => isCalled(label, name)) || (oneSeries && isPriceField(fieldOf(label)));
  const labels = readLabels(header, marksFields) ?? withoutHeader(table, header);
  const chosen = named.find((name) => (labels.fields ?? labels.written).some((label) => isCalled(label, name)));
  const isChosen = (label: string): boolean => isCalled(label, chosen);
  const kinds = kindsOf(labels.written, header);
  const columns = { table, header, labels, kinds, content, isChosen };

  let assetColumn = labels.assets && labels.fields ? undefined : namedAssetColumn(columns);
  if (assetColumn === undefined) {
    const text = await examineText(columns, dates);
    for (const at of text.numeric) kinds[at] = "numbers";
    assetColumn = text.assetColumn;
  }
  const { assets } = labels;
  const shape = assets && assetColumn === undefined ? wideShape(columns, assets) : tallShape(columns, assetColumn);
  const last = Math.max(dateColumn, assetColumn ?? 0, labels.written.findLastIndex(Boolean));
  const written = Array.from({ length: last + 1 }, (_, at) => labels.written[at] ?? "");
  return {
    ...shape,
    firstLine: found.body[0].line,
    labels: written,
    dateLabel: written[dateColumn],
    chosenHeader: shape.chosenByUser ? chosen : undefined,
  };
}

function isCalled(label: string, name: string | undefined): boolean {
  return label.toLowerCase() === name?.trim().toLowerCase();
}

/** One price a row: of the asset that the row names, or else of the one that the file is named after. */
function tallShape(columns: Columns, assetColumn: number | undefined): Shape {
  const { table, header, labels, kinds, content } = columns;
  const { written } = labels;
  const candidates = indexesOf(kinds, "numbers", "text").filter((at) => at !== assetColumn && written[at] !== "");
  const { at, ...choice } = choosePrice(columns, written, candidates);
  // One of several series that stand side by side, under "Date" and "Date.1".
  const stem = (label: string): string => label.replace(/[\W\d_]+$/, "");
  const ownDates =
    indexesOf(kinds, "dates").findLast((i) => i < at && stem(written[i]) === stem(written[header.dateColumn])) ?? 0;
  const asset = stemOf(table.file);
  const whose =
    assetColumn === undefined
      ? `one asset, ${asset}`
      : `a row per date and asset, named in ${quote(written[assetColumn])}`;
  return {
    ...choice,
    description: `${whose}, with ${content} from ${quote(written[at])}`,
    blocks: [{ date: Math.max(header.dateColumn, ownDates), columns: [{ at, asset }] }],
    assetColumn,
    warnings: [],
  };
}

function datesAcross(head: readonly Row[], header: Row): Layout {
  const labels = header.cells.map(textOf);
  const [first, last] = [labels.findIndex(isPlainlyDate), labels.findLastIndex(Boolean)];
  const assetColumn = rankColumns(labels, assetRank)[0] ?? 0;
  const dated = [...labels.keys()].filter((at) => at >= first && at <= last && at !== assetColumn);
  return {
    description: "a row per asset and a column per date",
    firstLine: head[head.indexOf(header) + 1].line,
    labels: labels.slice(0, last + 1),
    dateLabel: "",
    blocks: dated.map((at) => ({ date: { cell: labels[at] }, columns: [{ at, asset: "" }] })),
    assetColumn,
    warnings: [],
  };
}

/** R's write.table leaves out the header's first cell, over the row names. */
function withRowNames(header: Header): Header {
  const last = header.rows.at(-1);
  if (last === undefined || header.labelled !== undefined || isBlank(last.cell(0))) return header;
  const width = last.cells.length;
  const isTitle = width === 1 && /\s/.test(textOf(last.cell(0)));
  const isLonger = ({ cells }: Row): boolean => cells.length === width + 1;
  if (isTitle || !header.body.every(isLonger) || header.body.every((row) => isBlank(row.cell(width)))) return header;
  return { ...header, rows: [new CellRow(last.line, ["", ...last.cells])] };
}

/** A date and a number need no header. */
function withoutHeader(table: Table, { body, dateColumn }: Header): Labels {
  const arePairs = dateColumn <= 1 && body.every(({ cells }) => countFilled(cells) <= 2);
  if (arePairs && body.some((row) => isNumber(row.cell(1 - dateColumn)))) {
    const written = ["value", "value"].with(dateColumn, "date");
    return { written, fields: written };
  }
  const problem =
    countFilled(body[0].cells) > 1 ? "no header stands above this row" : "the dates have nothing beside them";
  throw refusal(table, body[0].line, `${problem}. Start the table with a row such as date,AAPL,MSFT.`);
}

function noDates(table: Table, head: readonly Row[]): Error {
  const labelled = head.findIndex(({ cells }) => cells.some((cell) => dateRank(textOf(cell)) !== undefined));
  const forms = "Dates may be written like 2024-01-31, 31/01/2024, 31 Jan 2024 or 20240131.";
  if (labelled < 0) {
    const start = quote(head[0].cells.join(" "));
    return refusal(table, undefined, `no column of dates was found in the table, which starts ${start}. ${forms}`);
  }
  const row = head[labelled + 1];
  if (row === undefined) {
    return refusal(table, head[labelled].line, "the header has no rows below it. Export the file again.");
  }
  const [column] = rankColumns(head[labelled].cells.map(textOf), dateRank);
  return refusal(table, row.line, `${quote(row.cell(column))} is not a date. ${forms}`);
}
