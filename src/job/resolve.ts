import type { Terms } from "../mandate/setting.js";
import { qualityWarnings, requireDailyPrices } from "../market/quality.js";
import { checkLookback } from "../risk/estimate.js";
import { resolveAlphas } from "./alphas.js";
import { resolveBenchmarks } from "./benchmarks.js";
import { checkCash } from "./cash.js";
import { resolveCosts } from "./costs.js";
import { DEFAULT_STARTS, resolveExpect } from "./expect.js";
import { resolveExports } from "./exports.js";
import { resolveFunds } from "./funds.js";
import { onEveryDay, withGivenPortfolios } from "./given.js";
import { checkExisting, resolveHoldings } from "./holdings.js";
import { warnOfIdleKeys } from "./idle-keys.js";
import type { CommonJob, Job, RiskSpec, Strategy, Trading } from "./job.js";
import { resolveObjective } from "./objective.js";
import { type MandateScope, References } from "./references.js";
import { resolveRisks } from "./risk.js";
import type { Scope } from "./scope.js";
import { resolveMethods, resolveStrategy, resolveTrading } from "./trading.js";
import { resolveVariants, type StatedVariant } from "./variants.js";

const DEFAULT_SEED = 1;
const DEFAULT_PORTFOLIOS = 1000;
const DEFAULT_RISK_AVERSION = 2;

/** How far back the built-in signals feel a bad price. */
const SIGNAL_MEMORY = 250;

/** Resolves every part, whatever is wrong with the others, and then throws if there was any mistake. */
export async function resolveJob(outer: Scope): Promise<{ job: Job; variants: readonly StatedVariant[] }> {
  const { stated, study, review } = outer;
  const benchmarks = await resolveBenchmarks(outer);
  const seriesNames = benchmarks.series.map(({ name }) => name);
  const risks = await resolveRisks(seriesNames, outer);
  const alphas = resolveAlphas(outer);
  const scope = { ...outer, references: new References(alphas, risks, benchmarks.byName) };
  const terms = { ...(await resolveBook(scope)), alphas, benchmarks: benchmarks.byName };
  const variants = await resolvePortfolios(await resolveVariants(scope), scope);
  const methods = resolveMethods(scope);
  const trading = resolveTrading(scope);
  const strategy = stated.strategy && (await resolveStrategy(stated.strategy, review.at("strategy"), scope));
  const common = {
    seed: stated.seed ?? DEFAULT_SEED,
    terms,
    variants: variants.map(({ stated: _, ...variant }) => variant),
    risks,
    riskStated: stated.risk !== undefined || study === "risk-model",
    benchmarkPrices: benchmarks.series,
    groups: scope.universe.textColumns(),
    portfolios: typeof stated.portfolios === "number" ? stated.portfolios : DEFAULT_PORTFOLIOS,
    methods,
    cash: stated.cash,
    delistingHaircut: stated.data?.delistingHaircut ?? 0,
    funds: await resolveFunds(scope),
    exports: resolveExports(scope),
    expect: resolveExpect({ variants, methods, risks }, scope),
    silence: stated.silence ?? [],
  };
  checkCash(variants, scope);
  warnOfIdleKeys(methods, scope);
  const lookback = common.riskStated || scope.references.usesRisk ? checkLookbacks(risks, scope) : 0;
  const strategies = [strategy, ...common.funds.map((fund) => (fund.kind === "strategy" ? fund.strategy : undefined))];
  const memory = strategies.some((one) => one && one.signal.kind !== "matrix") ? SIGNAL_MEMORY : 0;
  checkPrices(Math.max(lookback, memory), scope);
  if (!review.isClean) throw review.error();
  return { job: withStudyKeys(common, trading, strategy, scope), variants };
}

async function resolveBook(scope: MandateScope): Promise<Omit<Terms, "alphas" | "benchmarks">> {
  const { stated, review, references } = scope;
  const existing =
    stated.existing === undefined ? undefined : await resolveHoldings(stated.existing, review.at("existing"), scope);
  if (existing !== undefined) checkExisting(existing, review.at("existing"), scope);
  else if (stated.cashFlow !== undefined) {
    const message = "There is no existing book to pay into. Add existing, or use the constraint netValue.";
    review.at("cashFlow").refuseWithout("existing", message);
  }
  return {
    existing,
    cashFlow: stated.cashFlow,
    costs: resolveCosts(existing, scope),
    objective: stated.objective && resolveObjective(stated.objective, false, review.at("objective"), references, scope),
    riskAversion: stated.riskAversion ?? DEFAULT_RISK_AVERSION,
  };
}

async function resolvePortfolios(variants: StatedVariant[], scope: Scope): Promise<StatedVariant[]> {
  const { study, review, given } = scope;
  const { portfolios } = scope.stated;
  if (given) return variants.map((variant) => ({ ...variant, given: onEveryDay(given, scope) }));
  if (portfolios === 0 && study !== "optimize") review.add(["portfolios"], "The study needs at least 1 portfolio.");
  if (portfolios === undefined || typeof portfolios === "number") return variants;
  if (study === "optimize" || study === "shadow" || study === "strategy") {
    review.add(
      ["portfolios"],
      `The ${study} study makes its own portfolios. Give a count, or judge the files with sample or static.`,
    );
    return variants;
  }
  return withGivenPortfolios(portfolios, variants, scope);
}

/** Looks over the prices that the job reads, from `lookback` days before its first. */
function checkPrices(lookback: number, { market, schedule, review }: Scope): void {
  const first = schedule.isSound ? Math.max(0, schedule.from - lookback) : 0;
  review.at("data", "prices").attempt(() => requireDailyPrices(market, first, schedule.last));
  if (review.isClean) review.warn(...qualityWarnings(market, first, schedule.last));
}

/** Returns the longest lookback. */
function checkLookbacks(risks: readonly RiskSpec[], { market, schedule, review }: Scope): number {
  const longest = Math.max(0, ...risks.map((risk) => (risk.kind === "given" ? 0 : risk.lookback)));
  if (longest > 0 && schedule.isSound && !review.isFaulty("risk")) {
    review.at("risk").attempt(() => checkLookback(market, schedule.formingDays[0], longest));
  }
  return longest;
}

/** The review is clean by now, so whatever a study needs is there. */
function withStudyKeys(
  common: Omit<CommonJob, "study">,
  trading: Trading | undefined,
  strategy: Strategy | undefined,
  scope: Scope,
): Job {
  const { study, effort = 1, window, known = "all", starts = DEFAULT_STARTS } = scope.stated;
  const { from, to, last, windows } = scope.schedule;
  const ownKeys = {
    sample: { day: from },
    optimize: { day: from, effort },
    static: { from, to, trading },
    rolling: { from, to: last, window, windows },
    "risk-model": { from, to: last, window, windows },
    shadow: { from, to, known, trading, strategy },
    strategy: { from, to, starts, trading, strategy },
  };
  return { study, ...common, ...(study && ownKeys[study]) } as Job;
}
