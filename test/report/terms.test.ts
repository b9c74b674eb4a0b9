import { expect, test } from "vitest";
import { describeTerms } from "../../src/report/terms.js";

test("costs and strategies are put in words", () => {
  const costs = [0.001, { rate: 0.002, power: 1.5 }, { per: "unit", rate: 0.01, power: 2 }];
  const strategy = { signal: { file: "views.csv" }, objective: { utility: "maxReturn" }, turnover: 4 };
  expect(describeTerms({ costs, strategy }).map(([, words]) => words)).toEqual([
    "0.1% of the value traded",
    "0.002 × the value traded to the power 1.5",
    "0.01 × the units traded to the power 2",
    "the signal in views.csv, traded for the most expected return, with buys plus sells of 400% a year",
  ]);
});

test("costs, the objective and trading are put into words", () => {
  const costs = [
    { per: "value", rate: 0.001 },
    { per: "trade", rate: 50, on: ["longBuy"] },
  ];
  const job = {
    costs,
    objective: { utility: "minVariance", benchmark: "index" },
    trading: { turnover: 2, every: 5 },
  };
  expect(describeTerms(job).map(([, words]) => words)).toEqual([
    "0.1% of the value traded",
    "50 a trade, on longBuy",
    "the least variance, relative to index",
    "buys plus sells of 200% a year, every 5 trading days",
  ]);
});

test("each fund that is a strategy is given with its own turnover", () => {
  const funds = {
    slow: { strategy: { signal: "macd" } },
    busy: { strategy: { signal: "momentum", turnover: 4 } },
    index: { values: "index.csv" },
  };
  const trading = { turnover: 2, every: 1, lag: 3 };
  const strategies = [
    ["Strategy of “slow”", "the MACD signal, with buys plus sells of 200% a year"],
    ["Strategy of “busy”", "the momentum signal, with buys plus sells of 400% a year"],
  ];
  expect(describeTerms({ study: "shadow", funds, trading })).toEqual([
    ...strategies,
    ["Trading", "buys plus sells of 200% a year, every trading day, on signals 3 trading days old"],
  ]);
  // Nothing but the funds trades here, so no one turnover holds for the job.
  expect(describeTerms({ study: "static", funds, trading })).toEqual([
    ...strategies,
    ["Trading", "every trading day, on signals 3 trading days old"],
  ]);
});

test("what else changes the results is named", () => {
  const job = {
    risk: [
      { name: "file", file: "covariance.csv" },
      { name: "style", loadings: "loadings.csv", factorCovariance: "factors.csv", specific: 0.05 },
    ],
    known: "some",
    data: { prices: "prices.csv", delistingHaircut: 0.3 },
    objective: { utility: "meanVariance", alpha: "gloom", risk: "style" },
    riskAversion: 5,
  };
  expect(describeTerms(job).map(([, words]) => words)).toEqual([
    "the covariance in covariance.csv",
    "style: the factor loadings in loadings.csv",
    "in part; each path fills the rest at random",
    "30% of the last price",
    "the most expected return less 5 × the variance, by the alpha gloom, by the risk model style",
  ]);
  expect(describeTerms({ known: "all", data: { delistingHaircut: 0 } })).toEqual([]);
});
