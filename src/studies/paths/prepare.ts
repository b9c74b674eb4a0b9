import type { Unmet, Warning } from "../../errors.js";
import { Checker } from "../../mandate/checker.js";
import { compileMandate } from "../../mandate/compile.js";
import { withVolatilityLimits } from "../../mandate/families/risk.js";
import { spell } from "../../mandate/wording.js";
import { type Portfolios, packPortfolios, unpackPortfolio } from "../../market/portfolios.js";
import { Rng } from "../../math/random.js";
import * as format from "../../report/format.js";
import type { DrawDiagnostics, Formation } from "../formation.js";
import type { LimitRow } from "../results.js";
import { streamKeyOf, variantNamed } from "../shared/chunks.js";
import { metricsAt } from "../shared/funds.js";
import { limitRows } from "../shared/limits.js";
import { predictionsOf } from "../shared/scores.js";
import type { Context } from "../study.js";
import { type Backtest, backtest, backtestEach } from "./backtest.js";
import { findCaps } from "./caps.js";
import { type Caps, Course, type DatedWarnings } from "./course.js";
import { startsAtRandom } from "./job.js";
import { holdingConstraints, settingHolding, startMandate } from "./mandates.js";

/** What is worked out once for a variant, before its random paths are run. Plain data. */
export interface Prepared {
  /** With this, there are no paths. */
  readonly unmet?: Unmet;
  /** How to draw random portfolios, where any are needed. */
  readonly formation?: Formation;
  readonly caps: readonly Caps[];
  readonly limits: readonly LimitRow[];
  /** A strategy study's starts, and how they were drawn. */
  readonly starts?: { readonly portfolios: Portfolios; readonly diagnostics: DrawDiagnostics };
  /** The job's strategy from those starts, or each of its `{ strategy }` funds. */
  readonly backtests: readonly Backtest[];
  /** For each `{ holdings }` fund, by name, what the risk models predict of it. */
  readonly predictions: readonly (readonly [string, Readonly<Record<string, number>>])[];
  readonly warnings: readonly DatedWarnings[];
}

const NOTHING = { caps: [], limits: [], backtests: [], predictions: [] } as const;

export async function prepare({ variant }: { readonly variant: string }, context: Context): Promise<Prepared> {
  const course = Course.of(context, variantNamed(context, variant));
  const { job } = course;
  const onFirstDay: Warning[] = [];
  const warnings: DatedWarnings[] = [{ day: job.from, warnings: onFirstDay }];
  const failing = (unmet: Unmet): Prepared => ({ ...NOTHING, unmet, warnings });

  const formation = startsAtRandom(job) || job.methods.includes("static") ? await planStarts(course) : undefined;
  onFirstDay.push(...(formation?.warnings ?? []));
  if (formation?.unmet) return failing(formation.unmet);
  const { caps, ...found } = await findCaps(course, startsAtRandom(job) ? formation?.volatilityLimits : undefined);
  warnings.push(...found.warnings);
  const breaches = startsAtRandom(job) ? [] : breachesOfExisting(course, caps);
  const unmet = found.unmet || breaches.length > 0 ? ((await provedImpossible(course)) ?? found.unmet) : undefined;
  if (unmet) return failing(unmet);
  if (breaches.length > 0) onFirstDay.push(startInBreach(breaches));

  const common = {
    formation,
    caps,
    limits: caps.flatMap(({ day, limits }) => limitRows(context, variant, day, limits)),
    predictions: holdingsPredictions(course),
    warnings,
  };
  if (job.study !== "strategy") return { ...common, backtests: backtestEach(course, caps) };
  const { portfolios, diagnostics, ...drawn } = await drawStarts(course, formation as Formation, "starts", job.starts);
  if (drawn.unmet) return failing(drawn.unmet);
  const starts = Array.from({ length: job.starts }, (_, k) =>
    unpackPortfolio(portfolios, k, context.market.assets.length),
  );
  const names = starts.map((_, k) => String(k + 1));
  return {
    ...common,
    starts: { portfolios, diagnostics },
    backtests: [backtest(course, job.strategy, starts, names, caps)],
  };
}

/** `place` names the random stream. Where there are fewer than `count`, `unmet` says why. */
export async function drawStarts(
  { context, variant, job }: Course,
  formation: Formation,
  place: string | number,
  count: number,
): Promise<{ portfolios: Portfolios; diagnostics: DrawDiagnostics; unmet?: Unmet }> {
  const { drawPortfolios } = await import("../formation.js");
  const { setting, constraints } = startMandate(context, variant);
  const rng = new Rng(streamKeyOf(context, variant, "static", job.from, place));
  return drawPortfolios(setting, constraints, formation, rng, count);
}

async function planStarts({ context, variant, job }: Course): Promise<Formation> {
  const { planFormation } = await import("../formation.js");
  const { setting, constraints } = startMandate(context, variant);
  const formation = await planFormation(setting, constraints, streamKeyOf(context, variant, "static", job.from));
  return { ...formation, warnings: [...formation.warnings, ...setting.warnings()] };
}

/** In words, what `existing` breaks of the rules on what may be held. */
function breachesOfExisting({ context, constraints, job }: Course, caps: readonly Caps[]): string[] {
  const existing = job.terms.existing as Float64Array;
  const capped = withVolatilityLimits(holdingConstraints(constraints), caps[0]?.limits ?? []);
  const breaches = new Checker(compileMandate(capped, settingHolding(context, existing))).breaches(existing);
  return breaches.map(({ label, value, low, high }) => {
    const [figure, bound] = [value, value < low ? low : high].map((x) =>
      spell(x, Math.abs(x) > 1000 ? "money" : "number"),
    );
    return `${label} is ${figure}, ${value < low ? "under" : "over"} ${bound}`;
  });
}

/** A book may start outside its mandate and trade its way in, unless there is no way in. */
async function provedImpossible({ context, variant, constraints, job }: Course): Promise<Unmet | undefined> {
  const { planFormation } = await import("../formation.js");
  const key = streamKeyOf(context, variant, "static", job.from);
  const { unmet } = await planFormation(settingHolding(context, undefined), holdingConstraints(constraints), key);
  return unmet?.verdict === "impossible" ? unmet : undefined;
}

function startInBreach(breaches: readonly string[]): Warning {
  return {
    code: "start-in-breach",
    message: `existing is outside the mandate: ${format.list(breaches, 4)}. Every path mends that first, as far as its turnover and cash reach.`,
  };
}

function holdingsPredictions({ context, job }: Course): Prepared["predictions"] {
  const funds = job.funds.filter((fund) => fund.kind === "holdings");
  if (funds.length === 0) return [];
  const predictions = predictionsOf(context, packPortfolios(funds.map(({ units }) => units)), job.from);
  return funds.map(({ name }, k) => [name, metricsAt(predictions, k)]);
}
