import { InputError } from "../errors.js";
import type { Market } from "../market/market.js";
import { listSome } from "../words.js";
import { type DatedRead, readDated } from "./dated/read.js";
import type { FileReading } from "./dated/survey.js";
import { didYouMean } from "./names.js";
import { forOtherTables, optionName, type ReadOptions } from "./options.js";
import type { Source } from "./source.js";

export type { FileReading };

export interface MarketRead extends Source {
  /** Its assets are sorted by name. */
  readonly market: Market;
  readonly readings: readonly FileReading[];
}

/** One value per date. Dates rise, and those without a value are left out. */
export interface Series extends Source {
  readonly dates: readonly string[];
  readonly values: Float64Array;
}

/** Reads price files, and folders of them, into one market. */
export async function readMarket(paths: string | readonly string[], options: ReadOptions = {}): Promise<MarketRead> {
  const read = await readDated([paths].flat(), { content: "prices", options });
  const { priceColumn } = options;
  if (priceColumn !== undefined && !hasPricesUnder(read, priceColumn)) {
    throw noColumn(read, priceColumn, ` Correct or remove ${optionName("priceColumn")}.`);
  }
  return withReadings(read);
}

/** Reads signals laid out like prices. They lie in `market.prices`, take any sign, and zero is a value. */
export async function readSignals(paths: string | readonly string[], options: ReadOptions = {}): Promise<MarketRead> {
  return withReadings(await readDated([paths].flat(), { content: "signals", options: forOtherTables(options) }));
}

/**
 * Reads one series of a price file, such as a benchmark's. `column` is an asset's name or a header, and may be left
 * out where the file holds just one asset.
 */
export async function readPriceColumn(
  path: string,
  column: string | undefined,
  options: ReadOptions = {},
): Promise<Series> {
  // As a header, `column` spares the file's other columns from being read at all.
  const read = await readDated([path], {
    content: "prices",
    oneSeries: column === undefined,
    column,
    options: forOtherTables(options),
  });
  const { assets } = read.market;
  if (column === undefined) return seriesOf(read, onlyAsset(path, assets));
  if (assets.includes(column)) return seriesOf(read, assets.indexOf(column));
  if (hasPricesUnder(read, column)) return seriesOf(read, onlyAsset(path, assets));
  throw noColumn(read, column, "");
}

/** Reads a fund's values: `date,value`, or a download of its prices. Any frequency will do. */
export function readFundValues(path: string, options: ReadOptions = {}): Promise<Series> {
  return readPriceColumn(path, undefined, options);
}

function hasPricesUnder({ surveys }: DatedRead, header: string): boolean {
  return surveys.some(({ layout }) => layout.chosenHeader === header);
}

function withReadings({ surveys, ...read }: DatedRead): MarketRead {
  return { ...read, readings: surveys.map(({ reading }) => reading) };
}

function onlyAsset(path: string, assets: readonly string[]): number {
  if (assets.length === 1) return 0;
  const fix = 'Give a file with one, or head the column that is meant "value".';
  throw new InputError(`${path} holds ${assets.length} series (${listSome(assets)}), where one is needed. ${fix}`);
}

function seriesOf({ market, files, warnings }: DatedRead, asset: number): Series {
  const priceOn = (day: number): number => market.prices[day * market.assets.length + asset];
  const days = [...market.dates.keys()].filter((day) => !Number.isNaN(priceOn(day)));
  if (days.length === 0) throw new InputError(`${files[0]} has no value for ${market.assets[asset]} on any date.`);
  return { dates: days.map((day) => market.dates[day]), values: Float64Array.from(days, priceOn), files, warnings };
}

function noColumn({ surveys: [{ table, layout, assets }] }: DatedRead, column: string, fix: string): InputError {
  const names = [...new Set([...layout.labels, ...assets])].filter((name) => name !== "");
  const hint = didYouMean(column, names) || ` It has ${listSome(names)}.`;
  return new InputError(`${table.file} has no column "${column}".${hint}${fix}`);
}
