import type { Portfolios } from "../market/portfolios.js";
import { type PlacedPortfolios, putPortfolios } from "../market/put-portfolios.js";
import { type Address, Kernel } from "../math/kernel.js";
import { rowsOf } from "../math/matrix.js";
import type { RiskModel } from "./model.js";

interface PredictionFunctions {
  price(...given: [...PlacedPortfolios, prices: Address, cash: number, navs: Address]): void;
  denseVariances(...given: [...PlacedPortfolios, covariance: Address, size: number, out: Address]): void;
  factorVariances(
    ...given: [...PlacedPortfolios, loadings: Address, width: number, specific: Address, out: Address]
  ): void;
  volatilities(count: number, variances: Address, navs: Address): void;
}

const kernel = new Kernel<PredictionFunctions>("prediction");

/**
 * Each portfolio's annual volatility as a risk model predicts it: √(wᵀVw) · gross / NAV. `prices` has a price for every
 * asset held, and `cash` is gross − net by default. A portfolio with no positive NAV is ruined at once, and has √(wᵀVw).
 */
export function predictedVolatilities(
  model: RiskModel,
  portfolios: Portfolios,
  prices: Float64Array,
  cash = Number.NaN,
): Float64Array {
  const { count } = portfolios;
  kernel.clear();
  const placed = putPortfolios(kernel, portfolios);
  const [navs, out] = [kernel.reserve(8 * count), kernel.reserve(8 * count)];
  kernel.functions.price(...placed, kernel.put(prices), cash, navs);
  writeVariances(model, placed, out);
  kernel.functions.volatilities(count, out, navs);
  return kernel.doubles(out, count).slice();
}

function writeVariances(model: RiskModel, priced: PlacedPortfolios, out: Address): void {
  if (model.kind === "dense") {
    kernel.functions.denseVariances(...priced, kernel.put(model.covariance), model.size, out);
    return;
  }
  const width = 4 * Math.ceil(model.factors / 4);
  const loadings = kernel.putRows(rowsOf(model.loadings, model.size), width);
  kernel.functions.factorVariances(...priced, loadings, width, kernel.put(model.specific), out);
}
