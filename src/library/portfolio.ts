import { InputError } from "../errors.js";
import { didYouMean } from "../input/names.js";
import { isPlainMap } from "../job/plain.js";
import type { Portfolios } from "../market/portfolios.js";

/** Units by asset, negative where short. An asset that is not held is left out. */
export type Portfolio = Readonly<Record<string, number>>;

export function toPortfolio(units: Float64Array, assets: readonly string[]): Portfolio {
  return Object.fromEntries(assets.map((asset, i) => [asset, units[i]]).filter(([, held]) => held !== 0));
}

export function toPortfolios({ count, offsets, assets, units }: Portfolios, names: readonly string[]): Portfolio[] {
  return Array.from({ length: count }, (_, k) => {
    const places = Array.from({ length: offsets[k + 1] - offsets[k] }, (_, at) => offsets[k] + at);
    places.sort((a, b) => assets[a] - assets[b]);
    return Object.fromEntries(places.map((at) => [names[assets[at]], units[at]]));
  });
}

export function fromPortfolios(portfolios: readonly Portfolio[], names: readonly string[]): Portfolios {
  if (!Array.isArray(portfolios) || portfolios.length === 0 || !portfolios.every(isUnitsByAsset)) {
    throw new InputError(
      "portfolios must be a list of one or more objects from asset to units, such as [{ XOM: 100 }].",
    );
  }
  const numbers = new Map(names.map((name, i) => [name, i]));
  const offsets = new Int32Array(portfolios.length + 1);
  const assets: number[] = [];
  const units: number[] = [];
  portfolios.forEach((portfolio: Portfolio, k) => {
    for (const [name, held] of Object.entries(portfolio)) {
      const asset = numbers.get(name);
      if (asset === undefined) {
        throw new InputError(`portfolios[${k}]: The prices have no asset "${name}".${didYouMean(name, names)}`);
      }
      if (!Number.isFinite(held)) {
        throw new InputError(`portfolios[${k}]: The units of ${name} must be a finite number.`);
      }
      if (held === 0) continue;
      assets.push(asset);
      units.push(held);
    }
    offsets[k + 1] = assets.length;
  });
  return { count: portfolios.length, offsets, assets: Int32Array.from(assets), units: Float64Array.from(units) };
}

function isUnitsByAsset(value: unknown): boolean {
  return isPlainMap(value) && !(value instanceof Map);
}
