// Mandates that between them use every constraint and every kind of cost.
import { assets } from "../studies/support.js";

export const LONG = { longOnly: true, grossValue: 1e7, names: 20, maxWeight: 0.1 };
const NEUTRAL = { grossValue: 1e7, netValue: 0, names: 30, maxWeight: 0.08 };
const INDEX = { benchmarks: { index: { weights: { column: "indexWeight" } } } };
const ALPHA = { alpha: { column: "alpha" } };
const WEEKLY = { trading: { turnover: 4, every: 5 } };
const EVERY_COST = [
  { per: "value", rate: 0.001, on: ["longBuy", "shortSell"] },
  { per: "value", rate: 1e-6, power: 1.5 },
  { per: "unit", rate: 0.01 },
  { per: "trade", rate: 10 },
  { per: "gain", rate: 0.01, basis: 40 },
];

const long = (constraints: object, job: object = {}) => ({ ...job, constraints: { ...LONG, ...constraints } });

export const MANDATES: Record<string, object> = {
  "caps and names": long({}, { costs: 0.001 }),
  "every kind of cost": long({}, { costs: EVERY_COST }),
  "a rebate on purchases": long({}, { costs: [{ per: "value", rate: -0.0002, on: ["longBuy"] }] }),
  "cash and a wide money band": long({ grossValue: [8e6, 1e7] }, { cash: 1e6 }),
  "a floor on names": long({ names: [20, 20] }),
  "a tradable list": long({ tradable: assets.slice(0, 40) }),
  "least weights and sizes": long({ minWeight: 0.01, minTrade: 50, minHolding: 100 }, WEEKLY),
  "limits on each trade": long({ lowerTrade: -300, upperTrade: 300 }),
  "few trades": long({ trades: 4, closed: 1 }),
  "a floor on trades": long({ trades: [6, 12], turnover: [5e4, 1.15e5] }),
  "a cap on cost": long({ cost: 170 }, { costs: 0.0015 }),
  positions: long({
    positions: { "*": { holding: [0, 8e5], trade: [-4e4, 4e4], minTrade: 2000 }, [assets[3]]: { holding: [2e5, 4e5] } },
  }),
  "largest weights": long({ names: 30, largestWeights: { 4: 0.22 } }, { costs: 0.001 }),
  "sector bands": long({ linear: [{ by: "sector", bounds: [0.05, 0.2] }] }, { costs: 0.001 }),
  "sectors by count, value and trade": long({
    linear: [
      { by: "sector", style: "count", bounds: 4 },
      { by: "sector", style: "value", bounds: 2.5e6 },
      { by: "sector", of: "trade", side: "gross", bounds: 0.005 },
    ],
  }),
  "a narrow beta band": long({ linear: [{ by: "beta", bounds: [0.99, 1.01] }] }),
  "sectors against an index": long({ linear: [{ by: "sector", relativeTo: "index", bounds: [-0.04, 0.04] }] }, INDEX),
  "a volatility cap": long({ volatility: { timesMinimum: 1.2 } }, { costs: 0.001 }),
  "tracking error and distance": long(
    {
      names: 40,
      trackingError: [{ benchmark: "index", bounds: 0.035 }],
      distance: [{ from: { column: "indexWeight" }, bounds: 1.05 }],
    },
    INDEX,
  ),
  "risk fractions": long({ riskFraction: 0.1, linear: [{ by: "sector", style: "risk", bounds: 0.3 }] }),
  "expected return and utility": long(
    { expectedReturn: 0.075, utility: 0.02 },
    { ...ALPHA, objective: { utility: "meanVariance" } },
  ),
  "dollar neutral": { constraints: NEUTRAL, costs: 0.001 },
  "dollar neutral with room": { constraints: { ...NEUTRAL, allowance: 0.97 }, costs: EVERY_COST },
  "beta neutral": {
    constraints: {
      ...NEUTRAL,
      linear: [
        { by: "beta", bounds: [-0.02, 0.02] },
        { by: "sector", side: "gross", bounds: 0.2 },
      ],
    },
  },
  "120/20 with no cash": {
    constraints: { longValue: 1.2e7, shortValue: 2e6, allowance: 0.999, names: 40, maxWeight: 0.06 },
    cash: 2e4,
    costs: 0.001,
  },
};
