/** The optimiser's stages. Each gives plain data, so that a study can run them as tasks. */
import type { Unmet } from "../errors.js";
import { impossibleByArithmetic } from "../mandate/arithmetic.js";
import { compileMandate } from "../mandate/compile.js";
import type { Constraints } from "../mandate/constraints.js";
import { type VolatilityLimit, withVolatilityLimits } from "../mandate/families/risk.js";
import type { Setting } from "../mandate/setting.js";
import { Rng, type StreamKey } from "../math/random.js";
import { listed } from "../words.js";
import { type Attempt, attempt } from "./attempt.js";
import { type Brief, briefOf } from "./brief.js";
import { diagnose } from "./diagnose.js";
import { minimumVolatility } from "./minimum-volatility.js";
import { type Outline, outlineOf } from "./search/outline.js";

/** What all starts share. It has either an outline or the reason why there is none. */
export interface Groundwork {
  readonly volatilityLimits: readonly VolatilityLimit[];
  readonly outline?: Outline;
  /** Money in each asset, for the first start to leave from where the outline does not meet the mandate. */
  readonly hint?: Float64Array;
  readonly unmet?: Unmet;
}

export interface StartResult extends Attempt {
  /** Where the start went on to prove the mandate impossible. */
  readonly unmet?: Unmet;
}

/** At an effort of 1. */
const STARTS = 4;
/** How many keys a message names as the hardest to meet. */
const MOST_HARDEST = 4;

/** Effort is shared evenly between more starts and longer ones. */
export function startCount(effort: number): number {
  return Math.max(1, Math.round(STARTS * Math.sqrt(effort)));
}

export function briefWith(setting: Setting, constraints: Constraints, limits: readonly VolatilityLimit[]): Brief {
  return briefOf(compileMandate(withVolatilityLimits(constraints, limits), setting));
}

/** Works out the `timesMinimum` limits and the outline, or finds that the mandate cannot be met. */
export async function layGroundwork(setting: Setting, constraints: Constraints, key: StreamKey): Promise<Groundwork> {
  const { mandate } = briefWith(setting, constraints, []);
  const volatilityLimits: VolatilityLimit[] = [];
  let unmet = impossibleByArithmetic(mandate);
  for (const rule of unmet ? [] : (constraints.volatility ?? [])) {
    if (!("timesMinimum" in rule)) continue;
    const least = await minimumVolatility(mandate, setting.risk(rule.risk), new Rng([...key, "minimum"]));
    const minimum = least?.volatility;
    if (minimum !== undefined) volatilityLimits.push({ risk: rule.risk, minimum, limit: rule.timesMinimum * minimum });
    else unmet = (await diagnose(mandate)).unmet ?? gaveUp(setting, [{ hardest: ["volatility"] }]);
  }
  if (unmet) return { volatilityLimits, unmet };

  const brief = briefWith(setting, constraints, volatilityLimits);
  const outline = outlineOf(brief);
  if (outline.feasible) return { volatilityLimits, outline };
  const diagnosis = await diagnose(brief.mandate);
  if (diagnosis.unmet) return { volatilityLimits, unmet: diagnosis.unmet };
  return { volatilityLimits, outline, hint: diagnosis.values };
}

/** One start. Where the first finds nothing, it calls on the solver for a proof or a better place to leave from. */
export async function runStart(
  brief: Brief,
  { outline, hint }: { readonly outline: Outline; readonly hint?: Float64Array },
  { start, effort }: { readonly start: number; readonly effort: number },
  key: StreamKey,
): Promise<StartResult> {
  const rng = new Rng([...key, "start", start]);
  const options = { start, effort: (effort * STARTS) / startCount(effort) };
  if (start > 0) return attempt(brief, outline, options, rng);
  const first = attempt(brief, outline, { ...options, from: hint }, rng);
  if (first.answer || hint) return first;
  const { unmet, values } = await diagnose(brief.mandate);
  if (unmet || !values) return { ...first, unmet };
  return attempt(brief, outline, { ...options, from: values }, rng);
}

/** Why no start found an answer. */
export function gaveUp({ date }: Pick<Setting, "date">, results: readonly StartResult[]): Unmet {
  const proof = results.find(({ unmet }) => unmet)?.unmet;
  if (proof) return proof;
  const keys = [...new Set(results.flatMap(({ hardest }) => hardest))].slice(0, MOST_HARDEST);
  const hardest = keys.length > 0 ? ` Hardest to meet: ${listed(keys)}.` : "";
  const message =
    `The optimiser gave up on ${date}: it found no portfolio of whole units that meets the mandate, though one may ` +
    `exist.${hardest} Loosen the mandate, put a key under soft, or raise effort.`;
  return { verdict: "gave up", keys, message };
}
