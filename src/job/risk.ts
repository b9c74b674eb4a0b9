import type { RiskSpec } from "./job.js";
import type { Place } from "./mistakes.js";
import { denseModel, FACTOR_KEYS, factorModel } from "./risk-files.js";
import type { StatedRisk } from "./schema/terms.js";
import { formOf, requireDistinct, type Scope } from "./scope.js";

const DEFAULT_LOOKBACK = 250;
const DEFAULT_RISK: RiskSpec = { name: "shrink", kind: "shrink", lookback: DEFAULT_LOOKBACK };

const KEYS_OF_FORM = { model: ["lookback"], file: [], loadings: FACTOR_KEYS } as const;

/** `series` names the benchmarks given by prices, whose rows follow those of the assets. */
export async function resolveRisks(series: readonly string[], scope: Scope): Promise<RiskSpec[]> {
  const { risk } = scope.stated;
  if (risk === undefined) return [DEFAULT_RISK];
  const place = scope.review.at("risk");
  const specs: RiskSpec[] = [];
  for (const [k, stated] of [risk].flat().entries()) {
    const spec = await resolveRisk(stated, series, Array.isArray(risk) ? place.at(k) : place, scope);
    // A stand-in for a model at fault lets the rest of the job be checked.
    specs.push(spec ?? { ...DEFAULT_RISK, name: `#${k}` });
  }
  requireDistinct(
    specs.map(({ name }) => name),
    place,
    "Give each model a name of its own.",
  );
  return specs;
}

async function resolveRisk(
  stated: StatedRisk,
  series: readonly string[],
  place: Place,
  scope: Scope,
): Promise<RiskSpec | undefined> {
  const isGiven = stated.file !== undefined || stated.loadings !== undefined;
  const form = isGiven ? formOf(stated, ["model", "file", "loadings"], place) : "model";
  if (form === undefined) return undefined;
  for (const [other, keys] of Object.entries(KEYS_OF_FORM)) {
    for (const key of other === form ? [] : keys) {
      if (stated[key] !== undefined) place.at(key).refuse(`This goes with ${other}, not with ${form}. Remove it.`);
    }
  }
  if (form === "model") {
    const { model = "shrink", lookback = DEFAULT_LOOKBACK, name = model } = stated;
    return { name, kind: model, lookback };
  }
  const model = await (form === "file" ? denseModel : factorModel)(stated, series, place, scope);
  return model && { name: stated.name ?? form, kind: "given", model };
}
