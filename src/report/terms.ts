import { quoted } from "./format.js";
import { asPercent, type Entry, entriesOf, fieldsOf, isEntry, listOf, perAsset, plain, type Row } from "./stated.js";

/** The keys of a job, other than its constraints, without which a reader could not judge the results. */
export function describeTerms(job: Entry): Row[] {
  /** A row for the value, or for each one in a list; none where the job leaves it out. */
  const rowsOf = (term: string, value: unknown, write: (value: unknown, job: Entry) => string = plain): Row[] =>
    [value ?? []].flat().map((each) => [term, write(each, job)]);
  const { delistingHaircut } = fieldsOf(job.data);
  return [
    ...rowsOf("Risk model", job.risk, riskModel),
    ...(job.known === "some" ? rowsOf("Starting positions known", "in part; each path fills the rest at random") : []),
    ...rowsOf("Money paid in", job.cashFlow),
    ...rowsOf("Cash at the start", job.cash),
    ...(delistingHaircut ? rowsOf("Loss when prices end", `${asPercent(delistingHaircut)} of the last price`) : []),
    ...rowsOf("Trading cost", job.costs, cost),
    ...rowsOf("Objective", job.objective, objective),
    ...rowsOf("Strategy", job.strategy, strategy),
    ...entriesOf(job.funds).flatMap(([name, fund]) =>
      rowsOf(`Strategy of ${quoted(name)}`, fieldsOf(fund).strategy, fundStrategy),
    ),
    ...rowsOf("Trading", job.trading, trading),
  ];
}

function phrases(...parts: (string | false)[]): string {
  return parts.filter(Boolean).join(", ");
}

/** A model that the job does not name is called after its kind, which is said once. */
function riskModel(value: unknown): string {
  const { name, model, lookback, file, loadings } = fieldsOf(value);
  const named = (kind: unknown, words: string): string => ((name ?? kind) === kind ? words : `${name}: ${words}`);
  if (file !== undefined) return named("file", `the covariance in ${file}`);
  if (loadings !== undefined) return named("loadings", `the factor loadings in ${loadings}`);
  return named(model, `${model}, from ${plain(lookback)} daily returns`);
}

function cost(value: unknown): string {
  const { per = "value", rate, power = 1, on } = isEntry(value) ? value : ({ rate: value } as Entry);
  const base = { unit: "a unit", trade: "a trade", gain: "of the gain" }[String(per)] ?? "of the value traded";
  const isShare = (per === "value" || per === "gain") && power === 1;
  const amount = perAsset(rate, isShare ? asPercent : plain);
  const raised = `× the ${per === "unit" ? "units" : "value"} traded to the power ${plain(power)}`;
  return phrases(
    `${isEntry(rate) ? `a rate (${amount})` : amount} ${power === 1 ? base : raised}`,
    on !== undefined && `on ${plain(on)}`,
  );
}

function objective(value: unknown, { riskAversion }: Entry): string {
  const { utility, benchmark, alpha, risk, over, combine } = fieldsOf(value);
  const aims: Entry = {
    meanVariance: `the most expected return less ${plain(riskAversion)} × the variance`,
    meanVolatility: `the most expected return less ${plain(riskAversion)} × the volatility`,
    informationRatio: "the highest information ratio",
    minVariance: "the least variance",
    maxReturn: "the most expected return",
    minDistance: "the least distance from a target",
  };
  return phrases(
    plain(aims[String(utility)] ?? value),
    benchmark !== undefined && `relative to ${benchmark}`,
    alpha !== undefined && `by the alpha ${alpha}`,
    risk !== undefined && `by the risk model ${risk}`,
    over !== undefined &&
      `${combine === "worst" ? "in the worst of" : "on average over"} ${listOf(over).length} scenarios`,
  );
}

function strategy(value: unknown, job: Entry): string {
  const { signal, objective: aim, turnover } = fieldsOf(value);
  return phrases(
    signalName(signal),
    aim !== undefined && `traded for ${objective(aim, job)}`,
    turnover !== undefined && `with buys plus sells of ${asPercent(turnover)} a year`,
  );
}

/** Funds may differ in turnover, so each is given with its own, or else with that of `trading`. */
function fundStrategy(value: unknown, job: Entry): string {
  return strategy({ turnover: fieldsOf(job.trading).turnover, ...fieldsOf(value) }, job);
}

function signalName(signal: unknown): string {
  if (signal === "macd" || signal === "momentum") return `the ${signal === "macd" ? "MACD" : signal} signal`;
  return isEntry(signal) && signal.file !== undefined ? `the signal in ${signal.file}` : "a program's own signal";
}

/** In a static study only funds trade, each at the turnover in its own row. */
function trading(value: unknown, { study }: Entry): string {
  const { turnover, every = 1, lag = 1, halfLife } = fieldsOf(value);
  return phrases(
    study !== "static" && `buys plus sells of ${asPercent(turnover)} a year`,
    every === 1 ? "every trading day" : `every ${plain(every)} trading days`,
    lag !== 1 && `on signals ${plain(lag)} trading days old`,
    typeof halfLife === "number" && `random preferences fading by half in ${plain(halfLife)} days`,
  );
}
