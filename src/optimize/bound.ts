import { Checker } from "../mandate/checker.js";
import type { Mandate, UtilityQuantity } from "../mandate/mandate.js";
import type { Brief } from "./brief.js";
import type { ScenarioParts } from "./relaxation/expressions.js";
import { Expression, loadHighs } from "./relaxation/program.js";
import { Relaxation } from "./relaxation/relaxation.js";
import { type Outline, outlineOf } from "./search/outline.js";

/** Tangents at the relaxation's own optimum make it nearly exact at once; further rounds only trim. */
const ROUNDS = 12;
/** The most ratios that are tried, and the rounds of tangents at each. */
const RATIO_STEPS = 12;
const RATIO_ROUNDS = 4;
/** A volatility under this is none. */
const NO_RISK = 1e-7;
/** A ratio is tried this much above one that was reached, so that it can be proved. */
const JUST_OVER = 1 + 1e-6;
/** Past this, a ratio is taken to have no bound, as under a singular risk model. */
const MOST_RATIO = 100;

/**
 * A proved upper limit on the utility, less the price of soft breaches, of any portfolio that meets the mandate.
 * Undefined where the convex relaxation gives none.
 */
export async function provedBound(brief: Brief, outline: Outline): Promise<number | undefined> {
  const { mandate, utility } = brief;
  if (!utility || mandate.money.gross.high === 0) return undefined;
  const relaxation = new Relaxation(await loadHighs(), brief, mandate.money.gross.high);
  try {
    const touch = (): void => {
      const spots = outline.floor > -Infinity ? [outline] : [outline, outlineOf(brief, "convex")];
      for (const { x, gross } of spots) relaxation.touch(x.subarray(0, mandate.size), gross);
    };
    if (utility.utility === "informationRatio") {
      const scenarios = relaxation.expressions.scenariosOf(utility);
      touch();
      return scenarios && finite(ratioBound(relaxation, utility, scenarios, firstRatio(mandate, utility, outline)));
    }
    const objective = relaxation.expressions.utilityOf(utility);
    if (!objective) return undefined;
    touch();
    const outcome = relaxation.maximise(Expression.of([1, objective], [-1, relaxation.penalty]), ROUNDS);
    return outcome.status === "solved" ? finite(outcome.bound) : undefined;
  } finally {
    relaxation.dispose();
  }
}

/** Just over the outline's own ratio, which is the bound already where the mandate is convex. */
function firstRatio(mandate: Mandate, utility: UtilityQuantity, { x, gross, feasible }: Outline): number {
  if (!feasible || utility.scenarios.length > 1) return 0;
  const units = mandate.prices.map((price, i) => (price > 0 ? (x[i] * gross) / price : 0));
  return Math.max(new Checker(mandate).valueOf(utility, units), 0) * JUST_OVER;
}

/** The mean or the worst of several ratios is at most the same of their separate bounds. */
function ratioBound(
  relaxation: Relaxation,
  utility: UtilityQuantity,
  scenarios: readonly ScenarioParts[],
  first: number,
): number {
  const bounds = scenarios.map((scenario) => leastProvedRatio(relaxation, scenario, first));
  if (utility.combine === "worst") return Math.min(...bounds);
  return bounds.reduce((total, bound, k) => total + utility.scenarios[k].weight * bound, 0);
}

/**
 * Dinkelbach's iteration (1967). No ratio is above λ ≥ 0 once gain − λ · risk is proved never to be positive; until
 * then, λ is raised to the ratio of the portfolio that makes it so.
 */
function leastProvedRatio(relaxation: Relaxation, { net, risk }: ScenarioParts, first: number): number {
  if (!risk) return Infinity;
  let ratio = first;
  for (let step = 0; step < RATIO_STEPS && ratio < MOST_RATIO; step++) {
    const outcome = relaxation.maximise(Expression.of([1, net], [-ratio, risk]), RATIO_ROUNDS);
    if (outcome.status !== "solved") break;
    const size = risk.at(outcome.solution);
    if (size >= NO_RISK) {
      if (outcome.bound <= 0) return ratio;
      ratio = (ratio + outcome.bound / size) * JUST_OVER;
    } else {
      // Where the benchmark itself can be held, the best is 0 at no risk, and the rows' slack is all that is left.
      if (outcome.bound <= 1e-8 * Math.max(ratio, 1)) return ratio;
      // Such a portfolio has no ratio to go to, so the steps up are blind, and grow.
      ratio += (ratio + 0.1) * 1e-4 * 3 ** step;
    }
  }
  return Infinity;
}

function finite(bound: number): number | undefined {
  return Number.isFinite(bound) ? bound : undefined;
}
