export { type AssetColumn, type AssetTable, findColumn, readAssets } from "./assets.js";
export { type Holdings, readHoldings } from "./holdings.js";
export { LIMITS } from "./limits.js";
export { type NamedMatrix, readMatrix, readSquareMatrix } from "./matrix.js";
export type { ReadOptions } from "./options.js";
export { type PortfolioGroup, type PortfoliosRead, readPortfolios } from "./portfolios/read.js";
export {
  type FileReading,
  type MarketRead,
  readFundValues,
  readMarket,
  readPriceColumn,
  readSignals,
  type Series,
} from "./prices.js";
export type { Source } from "./source.js";
