import type { Address, Kernel } from "../math/kernel.js";
import type { Portfolios } from "./portfolios.js";

/** `Portfolios` in a kernel's memory, which may overwrite them. */
export type PlacedPortfolios = [count: number, offsets: Address, assets: Address, units: Address];

export function putPortfolios(
  kernel: Kernel<unknown>,
  { count, offsets, assets, units }: Portfolios,
): PlacedPortfolios {
  return [count, kernel.put(offsets), kernel.put(assets), kernel.put(units)];
}
