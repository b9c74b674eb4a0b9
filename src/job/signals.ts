/** A strategy's `signal`: a built-in one by name, or a file or a function turned into a matrix like the prices. */
import { readSignals } from "../input/index.js";
import { closeOnOrBefore } from "../market/calendar.js";
import { emptyMarket, type Market, pricesOn } from "../market/market.js";
import type { Signal } from "./job.js";
import type { Place } from "./mistakes.js";
import { isPlainMap } from "./plain.js";
import type { SignalFunction, StatedStrategy } from "./schema/judging.js";
import type { Scope } from "./scope.js";

export async function resolveSignal(stated: StatedStrategy["signal"], place: Place, scope: Scope): Promise<Signal> {
  if (typeof stated === "string") return { kind: stated };
  if (typeof stated === "function") {
    const first = Math.max(0, scope.schedule.from - (scope.stated.trading?.lag ?? 1));
    return { kind: "matrix", values: tabulateSignal(stated, first, place, scope) };
  }
  const read = await scope.files.read(stated.file, place.at("file"), readSignals);
  return { kind: "matrix", values: read ? alignSignals(read.market, place.at("file"), scope) : new Float64Array() };
}

/** A signal file laid out as the market's prices. A row dated between two closes is known only at the later one. */
function alignSignals(signals: Market, place: Place, { market, universe, schedule }: Scope): Float64Array {
  const { dates, assets } = market;
  const aligned = emptyMarket(dates, assets);
  const columns = universe.positionsIn(signals.assets);
  let hasValue = false;
  signals.dates.forEach((date, row) => {
    const before = closeOnOrBefore(dates, date);
    const day = dates[before] === date ? before : before + 1;
    if (day === dates.length) return;
    const [source, target] = [pricesOn(signals, row), pricesOn(aligned, day)];
    columns.forEach((column, asset) => {
      if (column < 0 || Number.isNaN(source[column])) return;
      target[asset] = source[column];
      hasValue ||= day <= schedule.last;
    });
  });
  const absent = universe.absentFrom(signals.assets);
  if (!hasValue) {
    place.refuse(
      `The file has no value for any asset of the prices by ${dates[schedule.last]}. Check its dates and its header.`,
    );
  } else if (absent) {
    place.warn("signal-missing-assets", `The file has no column for ${absent}.`);
  }
  return aligned.prices;
}

/** Calls a signal function for each day from `first` to the job's end, showing it no later price. */
function tabulateSignal(signal: SignalFunction, first: number, place: Place, scope: Scope): Float64Array {
  const { dates, assets, prices } = scope.market;
  const table = emptyMarket(dates, assets);
  // The function sees a copy that is filled in day by day, so it can neither reach ahead nor change the market.
  const seen = emptyMarket(dates, assets).prices;
  seen.set(prices.subarray(0, first * assets.length));
  for (let day = first; day <= scope.schedule.last && scope.review.isClean; day++) {
    seen.set(pricesOn(scope.market, day), day * assets.length);
    const given = signal({
      dates: dates.slice(0, day + 1),
      assets,
      prices: seen.subarray(0, (day + 1) * assets.length),
    });
    const values = valuesOf(given, place, scope);
    if (values.length === assets.length && values.every(isSignalValue)) {
      pricesOn(table, day).set(values.map((value) => value ?? Number.NaN));
    } else {
      place.refuse(
        `On ${dates[day]} the function must return ${assets.length} finite numbers (or NaN), or an object from asset to one.`,
      );
    }
  }
  return table.prices;
}

/** Empty where a signal function returned neither a list nor a map. */
function valuesOf(given: unknown, place: Place, { universe }: Scope): (number | undefined)[] {
  if (Array.isArray(given) || ArrayBuffer.isView(given)) return Array.from(given as ArrayLike<number>);
  const isByName = isPlainMap(given) && !(given instanceof Promise || given instanceof Map);
  return isByName ? universe.spread(given as Record<string, number>, place) : [];
}

function isSignalValue(value: unknown): boolean {
  return value === undefined || Number.isFinite(value) || Number.isNaN(value);
}
