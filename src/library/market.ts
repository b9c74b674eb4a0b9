import { InputError, type Warning } from "../errors.js";
import type { AssetColumn, AssetTable, ReadOptions } from "../input/index.js";
import { sortNames } from "../input/names.js";
import { isIsoDate } from "../market/calendar.js";
import { emptyMarket, type Market as Prices } from "../market/market.js";
import { unknownOptions } from "./arguments.js";

/** Prices, with what is known of the assets. It comes from `readMarket` or `createMarket`, and is not to be changed. */
export interface Market extends Prices {
  /** What the readers of its files noticed. */
  readonly warnings: readonly Warning[];
}

export interface ReadMarketOptions extends ReadOptions {
  /** The path of a table with an `asset` column and any others. */
  readonly assets?: string;
}

const READ_OPTIONS = Object.keys({
  assets: true,
  dateOrder: true,
  decimal: true,
  encoding: true,
  delimiter: true,
  sheet: true,
  priceColumn: true,
} satisfies Record<keyof ReadMarketOptions, true>);

type Fact = string | number | null;

export interface MarketArrays {
  /** ISO dates, rising. */
  readonly dates: readonly string[];
  readonly assets: readonly string[];
  /** A row for each date, with an adjusted close for each asset; null or NaN where there is none. */
  readonly prices: readonly ArrayLike<number | null>[];
  /** What an assets file would hold: by column, a number or a text for each asset, or null. */
  readonly columns?: Readonly<Record<string, ArrayLike<Fact>>>;
}

/** Every market that was made here, with its assets table if it has one. */
const tables = new WeakMap<Market, AssetTable | undefined>();

/** Reads a price file, a folder of them, or a list of either. */
export async function readMarket(prices: string | readonly string[], options: ReadMarketOptions = {}): Promise<Market> {
  const input = await import("../input/index.js");
  const { assets, decimal, ...rest } = options;
  // Without TypeScript, the mark itself is easily given for its name.
  const readOptions: ReadOptions = { ...rest, decimal: String(decimal) === "." ? "point" : decimal };
  const read = await input.readMarket(prices, readOptions);
  const table = assets === undefined ? undefined : await input.readAssets(assets, readOptions);
  const warnings = [...unknownOptions(options, READ_OPTIONS), ...read.warnings, ...(table?.warnings ?? [])];
  return register({ ...read.market, warnings }, table);
}

/** Copies arrays into a market. Its assets are sorted by name, as those read from files are. */
export function createMarket({ dates, assets, prices, columns }: MarketArrays): Market {
  checkLabels(dates, assets);
  requireLength(prices, dates.length, "prices", "a row for each date");
  const market = emptyMarket([...dates], sortNames(assets));
  const positions = new Map(market.assets.map((asset, i) => [asset, i]));
  const places = assets.map((asset) => positions.get(asset) as number);
  dates.forEach((date, day) => {
    requireLength(prices[day], assets.length, `The row of prices for ${date}`, "a price for each asset");
    places.forEach((place, i) => {
      market.prices[day * assets.length + place] = priceOf(prices[day][i], assets[i], date);
    });
  });
  const table = columns && {
    assets: [...assets],
    columns: Object.entries(columns).map(([name, facts]) => columnOf(name, facts, assets)),
    files: [],
    warnings: [],
  };
  return register({ ...market, warnings: [] }, table);
}

/** The market as a job is resolved against it. */
export function partsOf(market: Market): { market: Prices; assets?: AssetTable } {
  if (!tables.has(market)) {
    throw new InputError("This is not a market. Pass what readMarket or createMarket gave, not a copy.");
  }
  const { dates, assets, prices } = market;
  return { market: { dates, assets, prices }, assets: tables.get(market) };
}

function register(market: Market, table: AssetTable | undefined): Market {
  tables.set(market, table);
  return market;
}

function checkLabels(dates: readonly string[], assets: readonly string[]): void {
  if (!(dates?.length > 0 && assets?.length > 0)) {
    throw new InputError("A market needs at least one of dates and one of assets.");
  }
  dates.forEach((date, day) => {
    if (!isIsoDate(date)) throw new InputError(`dates[${day}] is ${date}. Write each as text, such as "2024-12-31".`);
    if (day > 0 && date <= dates[day - 1]) {
      throw new InputError(
        `dates[${day}] is ${date}, which is not after ${dates[day - 1]}. Sort the rows, and give each date once.`,
      );
    }
  });
  const seen = new Set<string>();
  assets.forEach((asset, i) => {
    if (typeof asset !== "string" || asset === "") {
      throw new InputError(`assets[${i}] is not a name. Give each as text.`);
    }
    if (seen.has(asset)) throw new InputError(`assets has "${asset}" twice. Give each asset once.`);
    seen.add(asset);
  });
}

function requireLength(list: ArrayLike<unknown> | undefined, length: number, what: string, wanted: string): void {
  if (list?.length !== length) {
    throw new InputError(`${what} has ${list?.length ?? 0} entries, not ${length}. Give ${wanted}.`);
  }
}

function priceOf(price: number | null, asset: string, date: string): number {
  if (price === null || Number.isNaN(price)) return Number.NaN;
  if (Number.isFinite(price) && price > 0) return price;
  const shown = typeof price === "string" ? `"${price}"` : price;
  throw new InputError(
    `The price of ${asset} on ${date} is ${shown}. Give a number above 0, or null if it is missing.`,
  );
}

function columnOf(name: string, facts: ArrayLike<Fact>, assets: readonly string[]): AssetColumn {
  requireLength(facts, assets.length, `The column ${name}`, "a value or null for each asset");
  const values = Array.from(facts, (fact) => (Number.isNaN(fact) ? null : (fact ?? null)));
  const given = values.filter((value) => value !== null);
  const text = values.map((value) => String(value ?? ""));
  if (given.every(Number.isFinite)) return { name, text, numbers: values.map((value) => Number(value ?? Number.NaN)) };
  if (given.every((value) => typeof value === "string")) return { name, text };
  throw new InputError(
    `The column ${name} is neither all finite numbers nor all text. Use one kind, with null for a gap.`,
  );
}
