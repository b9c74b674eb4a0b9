import type { Warning } from "../../errors.js";
import { closeOnOrBefore } from "../../market/calendar.js";
import type { Market } from "../../market/market.js";
import { listSome } from "../../words.js";
import { decideDateOrder, notADate } from "../cells/date-order.js";
import { DateCache, type WrittenDate } from "../cells/dates.js";
import { DecimalEvidence, requireNumber } from "../cells/decimal.js";
import { isMissing } from "../cells/numbers.js";
import { checkLimit, LIMITS } from "../limits.js";
import { isNote } from "../named/body.js";
import { didYouMean, similarNames } from "../names.js";
import { type DateOrder, type DecimalMark, forOtherTables, type ReadOptions } from "../options.js";
import type { Source } from "../source.js";
import { openTable } from "../table/open.js";
import { quote, type Row, textOf } from "../table/row.js";
import { checkEncoding, refusal, type Table } from "../table/table.js";
import { RowWidths } from "../table/widths.js";
import { GroupBuilder, type GroupLabels, type PortfolioGroup } from "./groups.js";
import { findPortfolioLayout, type PortfolioLayout } from "./layout.js";

export type { PortfolioGroup };

export interface PortfoliosRead extends Source {
  readonly groups: readonly PortfolioGroup[];
}

/** Reads a portfolios.csv in any layout that a run exports. An asset that the market lacks is refused. */
export async function readPortfolios(path: string, market: Market, options: ReadOptions = {}): Promise<PortfoliosRead> {
  const fits = (head: readonly Row[]): boolean => findPortfolioLayout(head) !== undefined;
  const { table, head } = await openTable(path, forOtherTables(options), fits);
  const layout = findPortfolioLayout(head);
  if (layout === undefined) {
    const problem = `the header is ${quote(head[0].cells.join(","))}, where one such as portfolio,asset,units is needed.`;
    throw refusal(table, head[0].line, problem);
  }
  const reader = new PortfolioReader(table, layout, market);
  await reader.survey(head, options);
  const widths = new RowWidths(table, layout.width);
  await reader.walk((row) => {
    widths.check(row);
    reader.add(row);
  });
  const groups = reader.groups();
  const variants = groups.flatMap(({ variant }) => variant ?? []);
  const methods = groups.flatMap(({ method }) => method ?? []);
  const warnings = [
    ...checkEncoding(table, variants),
    ...widths.finish(),
    ...reader.blankPortfolios(),
    ...similarNames(variants, `${path}: these variants`),
    ...similarNames(methods, `${path}: these methods`),
  ];
  return { groups, files: [path], warnings };
}

class PortfolioReader {
  private readonly assets: ReadonlyMap<string, number>;
  private readonly dates = new DateCache();
  private readonly builders = new Map<string, GroupBuilder>();
  /** The rows of a wide table that have no amount, as a message names them. */
  private readonly blankRows: string[] = [];
  /** 1 for each column that has had an amount. */
  private readonly filledColumns: Uint8Array;
  private dateOrder: DateOrder = "day-first";
  private mark: DecimalMark = "point";
  private count = 0;

  constructor(
    private readonly table: Table,
    private readonly layout: PortfolioLayout,
    private readonly market: Market,
  ) {
    this.assets = new Map(market.assets.map((name, asset) => [name, asset]));
    this.filledColumns = new Uint8Array(layout.width);
  }

  /** Visits the rows of the body, but for notes in a single cell. */
  async walk(visit: (row: Row) => void): Promise<void> {
    for await (const rows of this.table.batches()) {
      for (const row of rows) if (row.line > this.layout.headerLine && !isNote(row)) visit(row);
    }
  }

  /** Settles the decimal mark and the order of dates, which a spreadsheet may have changed. */
  async survey(head: readonly Row[], options: ReadOptions): Promise<void> {
    const evidence = new DecimalEvidence();
    const lines = new Map<WrittenDate, number>();
    await this.walk((row) => {
      const date = this.dateOf(row);
      if (date !== undefined && !lines.has(date)) lines.set(date, row.line);
      for (const { at } of this.layout.amounts) evidence.observe(row.cell(at), row.line, at);
    });
    this.mark = evidence.decide(this.table, head, options);
    this.dateOrder = decideDateOrder(this.table, lines, options.dateOrder);
  }

  add(row: Row): void {
    const { table, layout, mark } = this;
    const { columns } = layout;
    const group = this.groupOf(row);
    const before = group.count;
    const isValue = this.measureOf(row) === "value";
    let isBlank = true;
    for (const { at, label } of layout.amounts) {
      // Without a column of its own, the portfolio or the asset is named by the header of the amount.
      const portfolio = columns.portfolio === undefined ? label : textOf(row.cell(columns.portfolio));
      const name = columns.asset === undefined ? label : textOf(row.cell(columns.asset));
      if (layout.amounts.length > 1 && isMissing(row.cell(at))) continue;
      isBlank = false;
      this.filledColumns[at] = 1;
      const amount = requireNumber(table, row, at, mark, () => `the holding of ${name} in portfolio ${portfolio}`);
      if (portfolio === "") throw refusal(table, row.line, "the row names no portfolio. Number it, or remove the row.");
      const asset = this.assets.get(name) ?? -1;
      if (asset < 0 && amount !== 0) {
        const hint = didYouMean(name, this.market.assets) || " Add its prices, or remove it.";
        throw refusal(table, row.line, `portfolio ${portfolio} holds ${quote(name)}, which has no prices.${hint}`);
      }
      const units = isValue && amount !== 0 ? this.unitsWorth(amount, asset, group.shared, row) : amount;
      group.add(portfolio, asset, units, row.line);
    }
    const label = isBlank && columns.portfolio !== undefined ? textOf(row.cell(columns.portfolio)) : "";
    if (label !== "") this.blankRows.push(`${quote(label)} (line ${row.line})`);
    this.count += group.count - before;
    checkLimit(table.file, this.count, LIMITS.portfolios, "portfolios");
  }

  groups(): PortfolioGroup[] {
    if (this.count === 0) throw refusal(this.table, this.layout.headerLine, "the header has no portfolio below it.");
    const twice = (label: string, asset: number, line: number): Error =>
      refusal(
        this.table,
        line,
        `portfolio ${label} lists ${this.market.assets[asset]} twice. Add up its units in one row.`,
      );
    return [...this.builders.values()].map((builder) => builder.build(twice));
  }

  /** In a transposed table, a column may well be empty for one variant: only one that is empty throughout counts. */
  blankPortfolios(): Warning[] {
    const { columns, amounts } = this.layout;
    const blankColumns = amounts.filter(({ at }) => this.filledColumns[at] === 0).map(({ label }) => quote(label));
    const blank = columns.portfolio === undefined ? blankColumns : this.blankRows;
    if (blank.length === 0) return [];
    const message =
      `${this.table.file}: these portfolios were left out, as all their holdings are missing: ${listSome(blank)}. ` +
      "Fill them in, or remove them.";
    return [{ code: "portfolios-blank", message }];
  }

  private dateOf(row: Row): WrittenDate | undefined {
    const at = this.layout.columns.date;
    const date = at === undefined ? undefined : this.dates.parse(row.cell(at));
    if (at === undefined || date !== undefined) return date;
    throw notADate(this.table, row.line, row.cell(at));
  }

  private groupOf(row: Row): GroupBuilder {
    const { columns } = this.layout;
    const [variant, method, subject] = [columns.variant, columns.method, columns.subject].map((at) =>
      at === undefined ? undefined : textOf(row.cell(at)),
    );
    const date = this.dateOf(row)?.readings[this.dateOrder];
    const key = `${variant}\n${method}\n${subject}\n${date}`;
    const builder = this.builders.get(key) ?? new GroupBuilder({ variant, method, subject, date });
    this.builders.set(key, builder);
    return builder;
  }

  private measureOf(row: Row): string {
    const { columns, measure: stated } = this.layout;
    const measure = columns.measure === undefined ? stated : textOf(row.cell(columns.measure)).toLowerCase();
    if (measure === "units" || measure === "value") return measure;
    const problem = `the portfolios are given by ${quote(measure)}, which does not say how much they hold.`;
    throw refusal(this.table, row.line, `${problem} Export them with the measure units or value.`);
  }

  /** The units that were worth `value` on the group's date. */
  private unitsWorth(value: number, asset: number, { date }: GroupLabels, row: Row): number {
    const { dates, assets, prices } = this.market;
    if (date === undefined) {
      throw refusal(this.table, row.line, "values need a date to be priced on. Add a date column, or give units.");
    }
    const price = prices[closeOnOrBefore(dates, date) * assets.length + asset];
    if (!(price > 0)) {
      throw refusal(this.table, row.line, `${assets[asset]} has no price on ${date} to turn its value into units.`);
    }
    const units = value / price;
    // Whole units come back whole, whatever the division loses.
    return Math.abs(units - Math.round(units)) <= 1e-9 * Math.abs(units) ? Math.round(units) : units;
  }
}
