import type { Warning } from "../../errors.js";
import { plural } from "../../words.js";
import { decideDateOrder, describeDates, orderInHeader } from "../cells/date-order.js";
import type { WrittenDate } from "../cells/dates.js";
import { DecimalEvidence } from "../cells/decimal.js";
import { currencyOf, roughNumber } from "../cells/numbers.js";
import { checkLimit, LIMITS } from "../limits.js";
import { type DateOrder, type DecimalMark, optionName } from "../options.js";
import { openTable } from "../table/open.js";
import { type Cell, detach, isBlank, type Row, textOf } from "../table/row.js";
import { checkEncoding, refusal, type Table } from "../table/table.js";
import { walkBody } from "./body.js";
import { detectLayout } from "./detect.js";
import { hasDates } from "./header.js";
import type { Content, Layout, Shared } from "./layout.js";

/** How one file was read. */
export interface FileReading {
  readonly file: string;
  /** Such as "UTF-8 text, semicolons, decimal commas, ISO dates". */
  readonly format: string;
  /** Such as "a column per asset". */
  readonly layout: string;
  readonly assets: number;
  readonly days: number;
  readonly first: string;
  readonly last: string;
}

/** All that is decided about a file before any of its prices is stored. */
export interface Survey {
  readonly table: Table;
  readonly layout: Layout;
  readonly dateOrder: DateOrder;
  readonly decimal: DecimalMark;
  readonly assets: readonly string[];
  /** The signs and codes that its first prices are written with. */
  readonly currencies: readonly string[];
  readonly reading: FileReading;
  readonly warnings: readonly Warning[];
}

/** What the body of a file shows. */
interface Sightings {
  /** Each date, with the first line that it stands on. */
  readonly lines: ReadonlyMap<WrittenDate, number>;
  readonly priced: ReadonlySet<WrittenDate>;
  readonly assets: readonly string[];
  readonly evidence: DecimalEvidence;
  readonly footerRows: number;
}

/** The first pass over a file: its layout, its conventions, its assets and its dates, which it adds to the shared ones. */
export async function surveyFile(file: string, shared: Shared): Promise<Survey> {
  const { content, options, pricedDates } = shared;
  const { table, head } = await openTable(file, options, hasDates);
  // A copy, since names cut from the head would keep it in memory for each of thousands of files.
  const layout = structuredClone(await detectLayout({ table, head }, shared));
  const { lines, priced, assets, evidence, footerRows } = await lookThrough(table, layout, shared);
  if (priced.size === 0) {
    const fix = `If they are in another column, name it with ${optionName("priceColumn")}.`;
    throw refusal(table, undefined, `there are no ${content}: read as ${layout.description}, all are missing. ${fix}`);
  }
  const dateOrder = decideDateOrder(table, lines, orderInHeader(layout.dateLabel) ?? options.dateOrder);
  const sample = head.filter(({ line }) => line >= layout.firstLine);
  const decimal = evidence.decide(table, sample, options);
  const days = [...new Set([...priced].map(({ readings }) => readings[dateOrder] as string))].sort();
  for (const day of days) pricedDates.add(day);
  const format = [
    table.format,
    ...(evidence.matters ? [`decimal ${decimal}s`] : []),
    describeDates([...lines.keys()][0], dateOrder),
    ...(footerRows > 0 ? [`a footer of ${plural(footerRows, "row")} left out`] : []),
  ].join(", ");
  const span = { days: days.length, first: days[0], last: days[days.length - 1] };
  return {
    table,
    layout,
    dateOrder,
    decimal,
    assets,
    currencies: currenciesOf(sample, layout),
    reading: { file, format, layout: layout.description, assets: assets.length, ...span },
    warnings: [...checkEncoding(table, assets), ...layout.warnings],
  };
}

async function lookThrough(table: Table, layout: Layout, { content, dates }: Shared): Promise<Sightings> {
  const { assetColumn, blocks } = layout;
  const lines = new Map<WrittenDate, number>();
  const priced = new Set<WrittenDate>();
  const names = new Set<Cell>(
    assetColumn === undefined ? blocks.flatMap(({ columns }) => columns.map(({ asset }) => asset)) : [],
  );
  checkLimit(table.file, names.size, LIMITS.assets, "assets");
  const evidence = new DecimalEvidence();
  const footerRows = await walkBody(table, layout, dates, (row, { columns }, date) => {
    if (!lines.has(date)) {
      lines.set(date, row.line);
      checkLimit(table.file, lines.size, LIMITS.dates, "dates");
    }
    if (!priced.has(date) && columns.some(({ at }) => hasValue(row.cell(at), content))) priced.add(date);
    if (!evidence.settled) for (const { at } of columns) evidence.observe(row.cell(at), row.line, at);
    const name = assetColumn === undefined ? undefined : row.cell(assetColumn);
    if (name === undefined || names.has(name)) return;
    if (isBlank(name)) throw refusal(table, row.line, "the row names no asset. Name it, or remove the row.");
    names.add(detach(name));
    checkLimit(table.file, names.size, LIMITS.assets, "assets");
  });
  const assets = assetColumn === undefined ? [...names].map(String) : [...new Set([...names].map(textOf))];
  return { lines, priced, assets, evidence, footerRows };
}

/** Text that is no number counts, as the second pass refuses it. */
function hasValue(cell: Cell, content: Content): boolean {
  const value = roughNumber(cell);
  return !Number.isNaN(value) && (value !== 0 || content === "signals");
}

function currenciesOf(sample: readonly Row[], { blocks, assetColumn }: Layout): string[] {
  const rows = assetColumn === undefined ? sample.slice(0, 2) : sample;
  const cells = rows.flatMap((row) => blocks.flatMap(({ columns }) => columns.map(({ at }) => row.cell(at))));
  return [...new Set(cells.map(currencyOf))].filter((currency) => currency !== "");
}
