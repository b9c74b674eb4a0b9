import { asPercent, bounds, type Entry, entriesOf, isEntry, listOf, perAsset, plain, type Row } from "./stated.js";

/** Puts a constraint, as a job file states it, into a portfolio manager's words. */

const RULES: Readonly<Record<string, (value: unknown, numericColumns: readonly string[]) => Row[]>> = {
  longOnly: (value) => [["Short positions", value ? "not allowed" : "allowed"]],
  grossValue: (value) => [["Gross value", bounds(value, plain, "")]],
  netValue: (value) => [["Net value", bounds(value, plain, "")]],
  longValue: (value) => [["Long value", bounds(value, plain, "")]],
  shortValue: (value) => [["Short value", bounds(value, plain, "")]],
  allowance: (value) => [["Share of a stated value that must be reached", asPercent(value)]],
  turnover: (value) => [["Buys plus sells, in money", bounds(value, plain)]],
  maxWeight: (value) => [["Largest weight of an asset", perAsset(value, asPercent)]],
  minWeight: (value) => [["Smallest weight of an asset held", perAsset(value, asPercent)]],
  names: (value) => [["Names held", bounds(value, plain)]],
  trades: (value) => [["Names traded", bounds(value, plain)]],
  closed: (value) => [["Positions closed", bounds(value, plain)]],
  tradable: (value) => [["Assets that may be traded", plain(value)]],
  lowerTrade: (value) => [["Lowest trade, in units", perAsset(value, plain)]],
  upperTrade: (value) => [["Highest trade, in units", perAsset(value, plain)]],
  forcedTrade: (value) => [["Forced trade, in units", perAsset(value, plain)]],
  minTrade: (value) => [["Smallest trade, in units", perAsset(value, asUnits)]],
  minHolding: (value) => [["Smallest holding, in units", perAsset(value, asUnits)]],
  positions: (value) => entriesOf(value).map(([asset, rules]) => [`Position in ${assetName(asset)}`, position(rules)]),
  positionTolerance: (value) => [["Tolerance on existing positions, in money", plain(value)]],
  largestWeights: (value) => entriesOf(value).map(([k, most]) => [`Sum of the ${k} largest weights`, bounds(most)]),
  linear: (value, numeric) => listOf(value).map((entry) => linear(entry, numeric.includes(String(entry.by)))),
  expectedReturn: (value) => byModel("Expected return", value, "at least "),
  volatility: (value) => byModel("Volatility", value, "at most "),
  trackingError: (value) =>
    listOf(value).map((entry) => [`Tracking error against ${entry.benchmark}${under(entry)}`, bounds(entry.bounds)]),
  riskFraction: (value) => [["Largest share of variance from an asset", perAsset(value, asPercent)]],
  distance: (value) =>
    listOf(value).map((entry) => [`Distance from weights (${perAsset(entry.from, asPercent)})`, bounds(entry.bounds)]),
  quadratic: (value) => listOf(value).map((entry) => [`Quadratic form in ${entry.file}`, bounds(entry.bounds, plain)]),
  cost: (value) => [["Cost of the trade, in money", bounds(value, plain)]],
  utility: (value) => [["Utility", bounds(value, plain, "at least ")]],
  soft: (value) => entriesOf(value).map(([key, price]) => [`Price of breaking ${key}`, `${plain(price)} per unit`]),
};

/** A key with no wording of its own is shown as it is written. */
export function describeRule(key: string, value: unknown, numericColumns: readonly string[] = []): Row[] {
  return Object.hasOwn(RULES, key) ? RULES[key](value, numericColumns) : [[key, plain(value)]];
}

/** A least size: one number, or one for selling or shorting and one for buying or holding. */
function asUnits(value: unknown): string {
  return Array.isArray(value) ? `${plain(value[0])} to sell or short, ${plain(value[1])} to buy or hold` : plain(value);
}

function assetName(key: string): string {
  return key === "*" ? "any asset not named" : key;
}

function under({ risk, alpha }: Entry): string {
  return (risk ?? alpha) === undefined ? "" : `, by ${risk ?? alpha}`;
}

/** `single` says which end a lone number is. In a list of entries it is always the most. */
function byModel(rule: string, value: unknown, single: string): Row[] {
  const entries = listOf(value);
  if (entries.length === 0) return [[rule, bounds(value, asPercent, single)]];
  return entries.map((entry) => {
    const { timesMinimum } = isEntry(entry.bounds) ? entry.bounds : entry;
    const multiple = `at most ${plain(timesMinimum)} × the least that the other rules allow`;
    return [rule + under(entry), timesMinimum === undefined ? bounds(entry.bounds) : multiple];
  });
}

function position(rules: unknown): string {
  const words: Readonly<Record<string, string>> = { minTrade: "smallest trade", minHolding: "smallest holding" };
  return entriesOf(rules)
    .map(([key, value]) => (key in words ? `${words[key]} ${asUnits(value)}` : `${key} ${bounds(value, plain)}`))
    .join("; ");
}

/** A text column bounds each of its levels. A numeric one, such as a beta, bounds one sum, which is no share of anything. */
function linear(
  { by, bounds: limits, style = "weight", of, side = "net", relativeTo }: Entry,
  isNumeric: boolean,
): Row {
  const measure = { value: "value", count: "count of names", risk: "share of variance" }[String(style)] ?? "weight";
  const amount = `${side === "net" ? "" : `${side} `}${measure}${of === "trade" ? " traded" : ""}`;
  const isSum = isNumeric && !isEntry(limits);
  const rule = `${isSum ? `sum of ${by} × ${amount}` : `${amount} by ${by}`}${relativeTo ? `, relative to ${relativeTo}` : ""}`;
  const isShare = !isSum && (style === "weight" || style === "risk");
  return [rule[0].toUpperCase() + rule.slice(1), bounds(limits, isShare ? asPercent : plain)];
}
