import type { Warning } from "../../errors.js";
import { type Market, pricesOn } from "../../market/market.js";
import { listSome } from "../../words.js";
import { notANumber } from "../cells/decimal.js";
import { parseNumber, parseRow } from "../cells/numbers.js";
import { type Cell, detach, quote, type Row, textOf } from "../table/row.js";
import { placeOf, refusal } from "../table/table.js";
import { RowWidths } from "../table/widths.js";
import { walkBody } from "./body.js";
import type { Shared } from "./layout.js";
import type { Survey } from "./survey.js";

/** A cell, and whose price on which date it is. */
interface Entry {
  readonly line: number;
  readonly cell: Cell;
  readonly asset: string;
  readonly date: string;
}

/** Stops the walk at a price that differs from the one `stored` for its asset and date. */
class Conflict extends Error {
  constructor(
    readonly entry: Entry,
    readonly stored: number,
  ) {
    super();
  }
}

/** The second pass: stores each file's prices in a market that has room for all their dates and assets. */
export class MarketFiller {
  private readonly days: ReadonlyMap<string, number>;
  private readonly assets: ReadonlyMap<string, number>;
  /** Assets by the cells that name them in rows, stray spaces and all. */
  private readonly spellings = new Map<Cell, number>();
  /** The first date with a price of zero, by asset. */
  private readonly zeros = new Map<string, string>();
  /** Values must lie above this. */
  private readonly floor: number;

  constructor(
    private readonly market: Market,
    private readonly surveys: readonly Survey[],
    private readonly shared: Shared,
  ) {
    this.floor = shared.content === "prices" ? 0 : -Infinity;
    this.days = new Map(market.dates.map((date, day) => [date, day]));
    this.assets = new Map(market.assets.map((name, asset) => [name, asset]));
  }

  async fill(): Promise<Warning[]> {
    const warnings: Warning[] = [];
    for (const survey of this.surveys) {
      try {
        warnings.push(...(await this.fillFrom(survey)));
      } catch (error) {
        throw error instanceof Conflict ? await this.twoPrices(survey, error) : error;
      }
    }
    if (this.zeros.size === 0) return warnings;
    const zeros = listSome([...this.zeros].map(([asset, date]) => `${asset} (first on ${date})`));
    return [...warnings, { code: "zero-price", message: `A price of zero was taken as missing: ${zeros}.` }];
  }

  private async fillFrom(survey: Survey): Promise<Warning[]> {
    const { table, layout, dateOrder, decimal } = survey;
    const { labels, blocks, assetColumn } = layout;
    const widths = new RowWidths(table, labels.length);
    const wanted = new Uint8Array(labels.length);
    const values = new Float64Array(labels.length);
    const assetOfColumn = new Int32Array(labels.length);
    for (const { at, asset } of blocks.flatMap(({ columns }) => columns)) {
      wanted[at] = 1;
      assetOfColumn[at] = this.assets.get(asset) ?? -1;
    }
    let parsedLine = -1;
    await walkBody(table, layout, this.shared.dates, (row, { columns }, { readings }) => {
      if (row.line !== parsedLine) widths.check(row, parseRow(row, wanted, decimal, values));
      parsedLine = row.line;
      const date = readings[dateOrder] as string;
      const day = this.days.get(date) ?? -1;
      const named = assetColumn === undefined ? undefined : this.assetNamed(row.cell(assetColumn));
      for (let i = 0; i < columns.length; i++) {
        const { at } = columns[i];
        const asset = named ?? assetOfColumn[at];
        if (this.store(values[at], day, asset)) continue;
        this.settle(survey, values[at], { line: row.line, cell: row.cell(at), asset: this.market.assets[asset], date });
      }
    });
    return widths.finish();
  }

  /** Stores a value, unless it needs a closer look. */
  private store(value: number, day: number, asset: number): boolean {
    if (Number.isNaN(value)) return true;
    if (value <= this.floor || value === Infinity || day < 0 || asset < 0) return false;
    const { prices, assets } = this.market;
    const place = day * assets.length + asset;
    if (!Number.isNaN(prices[place])) return prices[place] === value;
    prices[place] = value;
    return true;
  }

  /** Notes a price of zero, and refuses whatever else could not be stored. */
  private settle({ table, decimal }: Survey, value: number, entry: Entry): void {
    const { line, cell, asset, date } = entry;
    const whose = `the ${this.shared.content === "prices" ? "price" : "signal"} of ${asset} on ${date}`;
    if (Math.abs(value) === Infinity) throw refusal(table, line, `${whose} ${notANumber(cell, decimal)}`);
    if (value < this.floor) {
      const fix = "Correct it or leave it empty; if the file holds returns, give prices instead.";
      throw refusal(table, line, `${whose} is ${quote(cell)}, which is negative. ${fix}`);
    }
    if (value === this.floor) {
      if (date <= (this.zeros.get(asset) ?? date)) this.zeros.set(asset, date);
      return;
    }
    const [day, column] = [this.days.get(date), this.assets.get(asset)];
    if (day === undefined || column === undefined) {
      throw refusal(table, line, "the file changed while it was read. Run again.");
    }
    throw new Conflict(entry, pricesOn(this.market, day)[column]);
  }

  private assetNamed(cell: Cell): number {
    let asset = this.spellings.get(cell);
    if (asset === undefined) {
      asset = this.assets.get(textOf(cell)) ?? -1;
      this.spellings.set(detach(cell), asset);
    }
    return asset;
  }

  /** Looks for the first of the two prices again, since remembering every price's line would double the memory. */
  private async twoPrices(survey: Survey, { entry: { line, cell, asset, date }, stored }: Conflict): Promise<Error> {
    let where: string | undefined;
    for (const { table, layout, dateOrder, decimal, assets } of this.surveys) {
      if (where !== undefined || !assets.includes(asset)) continue;
      const nameIn = (row: Row): string | undefined =>
        layout.assetColumn === undefined ? undefined : textOf(row.cell(layout.assetColumn));
      await walkBody(table, layout, this.shared.dates, (row, { columns }, { readings }) => {
        if (readings[dateOrder] !== date) return;
        const column = columns.find((candidate) => (nameIn(row) ?? candidate.asset) === asset);
        if (column === undefined || parseNumber(row.cell(column.at), decimal) !== stored) return;
        where ??= table === survey.table ? `on line ${row.line}` : `in ${placeOf(table, row.line)}`;
      });
    }
    const problem = `${asset} has two ${this.shared.content} on ${date}: ${quote(cell)} here, and ${stored} ${where}.`;
    const { assetColumn, blocks } = survey.layout;
    const isUnnamed = assetColumn === undefined && blocks[0].columns.length === 1;
    const hint = isUnnamed ? " If the file holds several assets, name them in a column headed ticker." : "";
    return refusal(survey.table, line, `${problem} Keep one for each asset and day.${hint}`);
  }
}
