import { type AssetColumn, type AssetTable, findColumn } from "../input/index.js";
import { didYouMean, nearest } from "../input/names.js";
import type { PerAsset } from "../mandate/constraints.js";
import { type Market, pricesOn } from "../market/market.js";
import { listSome } from "../words.js";
import type { Place } from "./mistakes.js";
import { isPlainMap } from "./plain.js";
import type { NumberSchema, StatedPerAsset } from "./schema/values.js";

export const THE_REST = "*";
const MOST_UNKNOWN_APART = 5;
const MOST_NAMED = 8;

/** The market's assets by name, with what the assets file says of them. All joining by name happens here. */
export class Universe {
  readonly assets: readonly string[];
  /** The assets that have a price on some day when the job may buy. The others need no data. */
  readonly active: readonly number[];
  private readonly numbers: ReadonlyMap<string, number>;
  private readonly table?: AssetTable;
  /** Each asset's row in the table, or −1. */
  private readonly rows: readonly number[];

  constructor(market: Market, buyingDays: readonly number[], table: AssetTable | undefined) {
    this.assets = market.assets;
    this.numbers = new Map(market.assets.map((asset, i) => [asset, i]));
    const prices = buyingDays.map((day) => pricesOn(market, day));
    this.active = [...market.assets.keys()].filter((i) => prices.some((row) => !Number.isNaN(row[i])));
    this.table = table;
    this.rows = this.positionsIn(table?.assets ?? []);
  }

  /** Where each of the market's assets stands among `names`, or −1. */
  positionsIn(names: readonly string[]): number[] {
    const positions = new Map(names.map((name, at) => [name, at]));
    return this.assets.map((asset) => positions.get(asset) ?? -1);
  }

  /** The active assets that a file's `names` lack, each with the name that may stand for it; empty text if none. */
  absentFrom(names: readonly string[]): string {
    const positions = this.positionsIn(names);
    const strangers = names.filter((name) => !this.numbers.has(name));
    const absent = this.active.filter((i) => positions[i] < 0).map((i) => this.assets[i]);
    const hinted = absent.map((asset, k) => {
      const likely = k < MOST_NAMED ? nearest(asset, strangers) : undefined;
      return likely === undefined ? asset : `${asset} (it has "${likely}")`;
    });
    return listSome(hinted, MOST_NAMED);
  }

  /** The numbers of the assets named, in the same order; a name that the prices lack is refused and gives −1. */
  find(names: readonly string[], placeOf: (name: string, k: number) => Place): number[] {
    const numbers = names.map((name) => this.numbers.get(name) ?? -1);
    const unknown = [...names.keys()].filter((k) => numbers[k] < 0);
    unknown.slice(0, MOST_UNKNOWN_APART).forEach((k, shown) => {
      const others = shown === MOST_UNKNOWN_APART - 1 ? unknown.slice(MOST_UNKNOWN_APART).map((at) => names[at]) : [];
      const advice = didYouMean(names[k], this.assets) || " Remove it, or add its prices.";
      const more = others.length > 0 ? ` The same goes for ${listSome(others)}.` : "";
      placeOf(names[k], k).refuse(`The prices have no asset "${names[k]}".${advice}${more}`);
    });
    return numbers;
  }

  /** A value for each asset, from a map by name. */
  spread<Value>(map: Readonly<Record<string, Value>>, place: Place): (Value | undefined)[] {
    const names = Object.keys(map).filter((name) => name !== THE_REST);
    const values = this.assets.map((): Value | undefined => map[THE_REST]);
    this.find(names, (name) => place.at(name)).forEach((asset, k) => {
      if (asset >= 0) values[asset] = map[names[k]];
    });
    return values;
  }

  /** A per-asset value as it stands for each asset; undefined where it leaves one out. */
  each<Value>(stated: StatedPerAsset<Value>, place: Place): (Value | number | undefined)[] {
    if (!isPlainMap(stated)) return this.assets.map(() => stated as Value);
    if (typeof stated.column !== "string") return this.spread(stated as Record<string, Value>, place);
    const column = this.column(stated.column, place.at("column"));
    const { name, numbers } = column ?? {};
    if (numbers === undefined) {
      if (column) place.at("column").refuse(withoutNumbers(column));
      return this.assets.map(() => undefined);
    }
    const blank = this.active.filter((i) => Number.isNaN(numbers[i])).map((i) => this.assets[i]);
    if (blank.length > 0) {
      place.warn(
        "column-gaps",
        `The assets file has no "${name}" for ${listSome(blank)}, so this key leaves them out.`,
      );
    }
    return numbers.map((value) => (Number.isNaN(value) ? undefined : value));
  }

  /** The schema has checked numbers that the job states. `kind` holds those from a column to the same rule. */
  perAsset(stated: StatedPerAsset, otherwise: number, place: Place, kind?: NumberSchema): PerAsset {
    const values = this.each(stated, place);
    this.requireKind(values, place, kind);
    return Float64Array.from(values, (value) => value ?? otherwise);
  }

  requireKind(values: readonly unknown[], place: Place, kind: NumberSchema | undefined): void {
    const faultOf = (value: unknown): string | undefined =>
      typeof value === "number" ? kind?.safeParse(value).error?.issues[0].message : undefined;
    const i = this.active.find((asset) => faultOf(values[asset]) !== undefined);
    if (i === undefined) return;
    place.refuse(`Expected ${faultOf(values[i])}, but the column has ${values[i]} for ${this.assets[i]}.`);
  }

  /** A column of the assets file, in the market's order. */
  column(name: string, place: Place): AssetColumn | undefined {
    if (this.table === undefined) {
      if (place.review.isFaulty("data", "assets")) return undefined;
      return place.refuse(`"${name}" must be a column of the assets file, but the job has none. Add data.assets.`);
    }
    const { table } = this;
    const found = place.attempt(() => findColumn(table, name) ?? null);
    if (found !== null) return found && this.aligned(found);
    const names = this.table.columns.map((column) => column.name);
    return place.refuse(
      `The assets file has no column "${name}".${didYouMean(name, names) || ` It has ${listSome(names)}.`}`,
    );
  }

  textColumns(): Record<string, readonly string[]> {
    const columns =
      this.table?.columns.filter(({ numbers, problem }) => numbers === undefined && problem === undefined) ?? [];
    return Object.fromEntries(columns.map((column) => [column.name, this.aligned(column).text]));
  }

  /** Every level of a text column, among them those of assets that the prices lack. */
  levelsOf(name: string): Set<string> {
    return new Set((this.table && findColumn(this.table, name))?.text.filter((level) => level !== ""));
  }

  private aligned({ name, text, numbers }: AssetColumn): AssetColumn {
    return {
      name,
      text: this.rows.map((row) => text[row] ?? ""),
      numbers: numbers && this.rows.map((row) => numbers[row] ?? Number.NaN),
    };
  }
}

/** Why a column cannot give per-asset values. */
function withoutNumbers({ name, text }: AssetColumn): string {
  const example = text.find((cell) => Number.isNaN(Number(cell))) ?? text.find((cell) => cell !== "");
  return example === undefined
    ? `The column "${name}" is empty for every asset of the prices. Fill it in, or name another.`
    : `"${name}" is a column of text, such as "${example}". Name a column of numbers.`;
}
