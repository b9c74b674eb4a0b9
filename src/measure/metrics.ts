import { TRADING_DAYS } from "../market/market.js";
import { momentsOf, standardDeviation } from "../math/moments.js";

/** The metrics that follow from a path of NAV alone. */
export const PATH_METRICS = ["return", "volatility", "utility", "maxDrawdown"] as const;

export type PathMetric = (typeof PATH_METRICS)[number];

/** All are fractions. Volatility and utility are annual; the return is over the whole path. */
export type Metrics = Readonly<Record<PathMetric, number>> & { readonly ruined: boolean };

/** A total loss has no logarithm, so volatility and utility count the day of ruin as a loss of 99%. */
const RUIN_LOG_RETURN = Math.log(0.01);

/**
 * The metrics of a path of daily NAV, whose first entry is the start. With r its daily log returns, volatility is
 * √(252 · var r) and utility 252 · (mean r − γ · var r); a single return has no variance.
 *
 * A path is ruined on the first day that its NAV is 0 or less, and stays so: its return is −1, its drawdown 1, and its
 * later days are flat.
 */
export function metricsOf(nav: ArrayLike<number>, riskAversion: number): Metrics {
  const returns = new Float64Array(nav.length - 1);
  let ruined = nav[0] <= 0;
  let peak = nav[0];
  let maxDrawdown = 0;
  for (let day = 1; day < nav.length; day++) {
    ruined ||= nav[day] <= 0;
    returns[day - 1] = ruined ? RUIN_LOG_RETURN : Math.log(nav[day] / nav[day - 1]);
    if (ruined) break;
    peak = Math.max(peak, nav[day]);
    maxDrawdown = Math.max(maxDrawdown, 1 - nav[day] / peak);
  }
  const moments = momentsOf(returns);
  const variance = standardDeviation(moments) ** 2;
  return {
    return: ruined ? -1 : nav[nav.length - 1] / nav[0] - 1,
    volatility: Math.sqrt(TRADING_DAYS * variance),
    utility: TRADING_DAYS * (moments.mean - riskAversion * variance),
    maxDrawdown: ruined ? 1 : maxDrawdown,
    ruined,
  };
}

/** Something for each metric, which comes with its place among them. */
export function mapMetrics<T>(make: (metric: PathMetric, place: number) => T): Record<PathMetric, T> {
  return Object.fromEntries(PATH_METRICS.map((metric, place) => [metric, make(metric, place)])) as Record<
    PathMetric,
    T
  >;
}
