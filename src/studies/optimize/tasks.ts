import { InputError, type Warning } from "../../errors.js";
import { Checker } from "../../mandate/checker.js";
import type { Constraints } from "../../mandate/constraints.js";
import { type VolatilityLimit, withVolatilityLimits } from "../../mandate/families/risk.js";
import type { Quantity } from "../../mandate/mandate.js";
import { packPortfolios, unpackPortfolio } from "../../market/portfolios.js";
import { Rng, type StreamKey } from "../../math/random.js";
import { provedBound } from "../../optimize/bound.js";
import { describe, type Optimum, yardsticksOf } from "../../optimize/optimum.js";
import type { Outline } from "../../optimize/search/outline.js";
import { briefWith, type Groundwork, layGroundwork, runStart, type StartResult } from "../../optimize/stages.js";
import { type DrawDiagnostics, drawPortfolios, type Formation, planFormation } from "../formation.js";
import { streamKeyOf, variantNamed } from "../shared/chunks.js";
import { type ExportPieces, ExportText } from "../shared/export-text.js";
import { type DaySetting, settingOn } from "../shared/setting.js";
import type { Context } from "../study.js";

export interface VariantInput {
  readonly variant: string;
  readonly day: number;
  readonly volatilityLimits: readonly VolatilityLimit[];
}

export interface OutlineInput extends VariantInput {
  readonly outline: Outline;
}

export interface StartInput extends OutlineInput {
  readonly hint?: Float64Array;
  readonly start: number;
  readonly effort: number;
}

export interface CrowdPlan {
  readonly formation: Formation;
  /** Random portfolios keep the soft keys where they can. Where they cannot, these are all of them. */
  readonly leftOut: readonly string[];
}

export interface CrowdInput extends VariantInput, CrowdPlan {
  readonly chunk: number;
  readonly count: number;
}

export interface GroundworkOutput extends Groundwork {
  readonly warnings: readonly Warning[];
}

export interface StartOutput extends StartResult {
  readonly optimum?: Optimum;
  readonly exports?: ExportPieces;
}

export interface CrowdOutput {
  readonly utilities: Float64Array;
  readonly returns: Float64Array;
  /** The tracking error where the objective has a benchmark, and otherwise the volatility. */
  readonly risks: Float64Array;
  readonly diagnostics: DrawDiagnostics;
}

export const tasks = {
  async groundwork(input: VariantInput, context: Context): Promise<GroundworkOutput> {
    const { setting, constraints, key } = open(input, context);
    const groundwork = await layGroundwork(setting, constraints, key);
    const brief = briefWith(setting, constraints, groundwork.volatilityLimits);
    // This estimates the risk model that the results are measured by, so that its warnings are among the setting's.
    yardsticksOf(brief);
    return { ...groundwork, warnings: [...brief.mandate.warnings, ...setting.warnings()] };
  },

  async start(input: StartInput, context: Context): Promise<StartOutput> {
    const { setting, constraints, key } = open(input, context);
    const brief = briefWith(setting, constraints, input.volatilityLimits);
    const result = await runStart(brief, input, input, key);
    if (!result.answer) return result;
    const { units } = result.answer;
    const text = new ExportText(context, { variant: input.variant, method: "static" }, { first: 0, count: 1 });
    text.formed(packPortfolios([units]), 0, input.day, setting.prices);
    return { ...result, optimum: describe(brief, yardsticksOf(brief), units), exports: text.pieces() };
  },

  async bound(input: OutlineInput, context: Context): Promise<{ bound?: number }> {
    const { setting, constraints } = open(input, context);
    return { bound: await provedBound(briefWith(setting, constraints, input.volatilityLimits), input.outline) };
  },

  async formation(input: VariantInput, context: Context): Promise<CrowdPlan> {
    const { setting, constraints, key } = open(input, context);
    const plan = async (leftOut: readonly string[]): Promise<CrowdPlan> => {
      const kept = crowdConstraints(constraints, input.volatilityLimits, leftOut);
      return { formation: await planFormation(setting, kept, key), leftOut };
    };
    const whole = await plan([]);
    const soft = Object.keys(constraints.soft ?? {}).filter((name) => name in constraints);
    if (whole.formation.plan || soft.length === 0) return whole;
    try {
      return await plan(soft);
    } catch (error) {
      // Without its soft keys, the mandate may lack a money limit that sampling needs.
      if (error instanceof InputError) return whole;
      throw error;
    }
  },

  crowd(input: CrowdInput, context: Context): CrowdOutput {
    const { volatilityLimits, formation, leftOut, chunk, count } = input;
    const { setting, constraints, key } = open(input, context);
    const kept = crowdConstraints(constraints, volatilityLimits, leftOut);
    const { portfolios, diagnostics } = drawPortfolios(setting, kept, formation, new Rng([...key, chunk]), count);
    const brief = briefWith(setting, constraints, volatilityLimits);
    const { expectedReturn, volatility, trackingError } = yardsticksOf(brief);
    const checker = new Checker(brief.mandate);
    const measure = (quantity: Quantity | undefined): Float64Array =>
      new Float64Array(portfolios.count).map((_, k) =>
        quantity ? checker.valueOf(quantity, unpackPortfolio(portfolios, k, setting.assets.length)) : Number.NaN,
      );
    const risks = measure(trackingError ?? volatility);
    return { utilities: measure(brief.utility), returns: measure(expectedReturn), risks, diagnostics };
  },
};

function crowdConstraints(
  constraints: Constraints,
  limits: readonly VolatilityLimit[],
  leftOut: readonly string[],
): Constraints {
  const entries = Object.entries(withVolatilityLimits(constraints, limits));
  return Object.fromEntries(entries.filter(([name]) => !leftOut.includes(name)));
}

function open(
  { variant: name, day }: VariantInput,
  context: Context,
): { setting: DaySetting; constraints: Constraints; key: StreamKey } {
  const variant = variantNamed(context, name);
  const key = streamKeyOf(context, variant, "static", day);
  return { setting: settingOn(context, day), constraints: variant.constraints, key };
}
