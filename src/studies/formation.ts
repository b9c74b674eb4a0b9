/** Forming random portfolios on one date: what is worked out once, and the draws that follow from it. */
import type { Unmet, Warning } from "../errors.js";
import { impossibleByArithmetic } from "../mandate/arithmetic.js";
import { compileMandate } from "../mandate/compile.js";
import type { Constraints } from "../mandate/constraints.js";
import { type VolatilityLimit, withVolatilityLimits } from "../mandate/families/risk.js";
import type { Mandate } from "../mandate/mandate.js";
import type { Setting } from "../mandate/setting.js";
import { Space } from "../mandate/space.js";
import { packPortfolios } from "../market/portfolios.js";
import { Rng, type StreamKey } from "../math/random.js";
import { type Draws, type Sampler, samplerFor } from "../sample/draw.js";
import { gaveUp, gaveUpRounding } from "../sample/gave-up.js";
import type { SamplerPlan } from "../sample/plan.js";
import { type Planning, planSampler } from "../sample/planner.js";

export { DiagnosticsLog, type DrawDiagnostics } from "../sample/diagnostics.js";

/** Plain data. It has a `plan`, or else `unmet`. */
export interface Formation {
  readonly plan?: SamplerPlan;
  readonly unmet?: Unmet;
  readonly warnings: readonly Warning[];
  /** What each `timesMinimum` rule comes to. */
  readonly volatilityLimits: readonly VolatilityLimit[];
}

/** Moves of the search before the solver is asked, and after. */
const QUICK_SEARCH = 150_000;
const LONG_SEARCH = 2_000_000;

/** Settles the volatility caps, and how to draw. Throws an InputError where the mandate is unbounded. */
export async function planFormation(setting: Setting, constraints: Constraints, key: StreamKey): Promise<Formation> {
  const rng = new Rng([...key, "formation"]);
  let mandate = compileMandate(constraints, setting);
  const volatilityLimits: VolatilityLimit[] = [];
  const hints: Float64Array[] = [];
  const result = ({ plan, unmet, warnings = [] }: Partial<Formation>): Formation => ({
    plan,
    unmet,
    warnings: [...mandate.warnings, ...warnings],
    volatilityLimits,
  });
  const unmet = impossibleByArithmetic(mandate);
  if (unmet) return result({ unmet });
  for (const rule of constraints.volatility ?? []) {
    if (!("timesMinimum" in rule)) continue;
    const { minimumVolatility } = await import("../optimize/minimum-volatility.js");
    const least = await minimumVolatility(mandate, setting.risk(rule.risk), rng);
    // Without a minimum there is no cap to sample under: all that is left is to say what stands in the way.
    if (!least) return result({ unmet: (await plan(mandate, rng, hints)).unmet ?? gaveUp(mandate, ["volatility"]) });
    volatilityLimits.push({ risk: rule.risk, minimum: least.volatility, limit: rule.timesMinimum * least.volatility });
    hints.push(least.values);
  }
  if (volatilityLimits.length > 0) mandate = mandateOf(setting, constraints, { volatilityLimits });
  return result(await plan(mandate, rng, hints));
}

/** The mandate that a formation's portfolios meet. */
export function mandateOf(
  setting: Setting,
  constraints: Constraints,
  { volatilityLimits }: Pick<Formation, "volatilityLimits">,
): Mandate {
  return compileMandate(withVolatilityLimits(constraints, volatilityLimits), setting);
}

/** Where there are fewer portfolios than were asked for, `unmet` says why. */
export type FormedDraws = Draws & { readonly unmet?: Unmet };

/** Draws any number of chunks under one formation, and sets up only once. */
export class FormedSampler {
  private readonly unmet: Unmet | undefined;
  private readonly ready: { readonly mandate: Mandate; readonly sampler: Sampler } | undefined;

  constructor(setting: Setting, constraints: Constraints, formation: Formation) {
    this.unmet = formation.unmet;
    if (!formation.plan) return;
    const mandate = mandateOf(setting, constraints, formation);
    this.ready = { mandate, sampler: samplerFor(new Space(mandate), formation.plan) };
  }

  draw(rng: Rng, count: number, measuresMixing = true): FormedDraws {
    if (!this.ready) {
      const diagnostics = {
        method: "exact",
        portfolios: 0,
        sizes: {},
        redrawn: 0,
        expectedTime: 1,
        probes: [],
      } as const;
      return { portfolios: packPortfolios([]), diagnostics, broken: [], unmet: this.unmet };
    }
    const { mandate, sampler } = this.ready;
    const draws = sampler.draw(rng, count, measuresMixing);
    return draws.portfolios.count < count ? { ...draws, unmet: gaveUpRounding(mandate, draws.broken) } : draws;
  }
}

/** A single chunk. */
export function drawPortfolios(
  setting: Setting,
  constraints: Constraints,
  formation: Formation,
  rng: Rng,
  count: number,
): FormedDraws {
  return new FormedSampler(setting, constraints, formation).draw(rng, count);
}

/** A quick search; failing that, the solver either proves the mandate impossible or helps a longer one. */
async function plan(mandate: Mandate, rng: Rng, hints: readonly Float64Array[]): Promise<Planning> {
  const quick = planSampler(mandate, rng, { hints, steps: QUICK_SEARCH });
  if (quick.plan) return quick;
  const { diagnose } = await import("../optimize/diagnose.js");
  const { unmet, values } = await diagnose(mandate);
  if (unmet) return { unmet };
  return planSampler(mandate, rng, { hints: values ? [values, ...hints] : hints, steps: LONG_SEARCH });
}
