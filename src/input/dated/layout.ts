import type { Warning } from "../../errors.js";
import type { DateCache } from "../cells/dates.js";
import type { ReadOptions } from "../options.js";
import type { Cell, Row } from "../table/row.js";

/** Prices are positive, and zero stands for none. Signals take any value. */
export type Content = "prices" | "signals";

/** What a reader asks of its files. */
export interface Request {
  readonly content: Content;
  /** One series is expected, so a column called "value" is that series, and no asset among others. */
  readonly oneSeries?: boolean;
  /** The series that is wanted, by its asset or its header. As a header, it goes before the options' `priceColumn`. */
  readonly column?: string;
  readonly options: ReadOptions;
}

/** What the files of one market share. */
export interface Shared extends Request {
  readonly dates: DateCache;
  /** The ISO dates that have a price in any file so far. */
  readonly pricedDates: Set<string>;
}

export interface PriceColumn {
  readonly at: number;
  /** Unused where the layout has an `assetColumn`. */
  readonly asset: string;
}

/** Columns of prices that share their dates. Most tables have one such block. */
export interface Block {
  /** The column of dates, or the one date where they run across the table. */
  readonly date: number | { readonly cell: Cell };
  readonly columns: readonly PriceColumn[];
}

/** Which cells of a row hold which asset's price on which date. */
export interface Shape {
  readonly description: string;
  readonly blocks: readonly Block[];
  /** The column that names each row's asset. */
  readonly assetColumn?: number;
  /** The prices are closes that do not say that they are adjusted. */
  readonly unadjusted?: boolean;
  /** The prices stand under a header that the user has named. */
  readonly chosenByUser?: boolean;
  readonly warnings: readonly Warning[];
}

export interface Layout extends Shape {
  /** The line on which the body starts. */
  readonly firstLine: number;
  /** The header's cells, up to the last that has a name. */
  readonly labels: readonly string[];
  /** The header of the dates. */
  readonly dateLabel: string;
  /** The request's `column` or `priceColumn`, whichever heads the prices. */
  readonly chosenHeader?: string;
}

export function dateCell({ date }: Block, row: Row): Cell {
  return typeof date === "number" ? row.cell(date) : date.cell;
}
