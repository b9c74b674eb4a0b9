/**
 * Many portfolios in three flat arrays. Portfolio `k` holds `units[at]` of `assets[at]` for `at` from `offsets[k]` up
 * to `offsets[k + 1]`. No entry has zero units, and the assets of a portfolio come in no particular order.
 */
export interface Portfolios {
  readonly count: number;
  readonly offsets: Int32Array;
  readonly assets: Int32Array;
  readonly units: Float64Array;
}

/** Packs portfolios that are each given as units of every asset. */
export function packPortfolios(portfolios: readonly ArrayLike<number>[]): Portfolios {
  const offsets = new Int32Array(portfolios.length + 1);
  const assets: number[] = [];
  const units: number[] = [];
  portfolios.forEach((portfolio, k) => {
    for (let i = 0; i < portfolio.length; i++) {
      if (portfolio[i] === 0) continue;
      assets.push(i);
      units.push(portfolio[i]);
    }
    offsets[k + 1] = assets.length;
  });
  return { count: portfolios.length, offsets, assets: Int32Array.from(assets), units: Float64Array.from(units) };
}

/** Portfolio `k` as units of every asset. */
export function unpackPortfolio({ offsets, assets, units }: Portfolios, k: number, assetCount: number): Float64Array {
  const all = new Float64Array(assetCount);
  for (let at = offsets[k]; at < offsets[k + 1]; at++) all[assets[at]] = units[at];
  return all;
}

/** The portfolios of all `parts`, in their order. */
export function joinPortfolios(parts: readonly Portfolios[]): Portfolios {
  if (parts.length === 1) return parts[0];
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  const entries = parts.reduce((sum, part) => sum + part.assets.length, 0);
  const whole = {
    count,
    offsets: new Int32Array(count + 1),
    assets: new Int32Array(entries),
    units: new Float64Array(entries),
  };
  let first = 0;
  for (const part of parts) {
    const start = whole.offsets[first];
    whole.offsets.set(
      part.offsets.map((offset) => start + offset),
      first,
    );
    whole.assets.set(part.assets, start);
    whole.units.set(part.units, start);
    first += part.count;
  }
  return whole;
}
