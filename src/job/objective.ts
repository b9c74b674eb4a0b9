import type { Objective, UtilityName } from "../mandate/setting.js";
import { IDLE_KEY } from "./idle-keys.js";
import type { Place } from "./mistakes.js";
import type { References } from "./references.js";
import type { StatedObjective } from "./schema/terms.js";
import type { Scope } from "./scope.js";

const USES: Record<UtilityName, readonly ("alpha" | "risk" | "benchmark" | "target")[]> = {
  meanVariance: ["alpha", "risk", "benchmark"],
  meanVolatility: ["alpha", "risk", "benchmark"],
  informationRatio: ["alpha", "risk", "benchmark"],
  minVariance: ["risk", "benchmark"],
  maxReturn: ["alpha", "benchmark"],
  minDistance: ["target"],
};

/** With `hasSignal`, a scenario that names no alpha takes a strategy's signal, and so needs none from the job. */
export function resolveObjective(
  stated: StatedObjective,
  hasSignal: boolean,
  place: Place,
  references: References,
  scope: Scope,
): Objective {
  const { utility, combine = "mean", over = [{}] } = stated;
  const uses = USES[utility];
  const target =
    stated.target === undefined ? undefined : scope.universe.perAsset(stated.target, 0, place.at("target"));
  if (uses.includes("target") && target === undefined) {
    place.at("target").refuseAsIncomplete("This is missing. minDistance needs the weights to come close to.");
  }
  for (const key of ["target", "benchmark"] as const) {
    if (stated[key] !== undefined && !uses.includes(key)) {
      place.at(key).refuse(`${utility} takes no ${key}. Remove it, or choose another utility.`);
    }
  }
  const total = over.reduce((sum, { weight = 1 }) => sum + weight, 0);
  if (total === 0) place.at("over").refuse("Every scenario has a weight of 0. Give one a positive weight.");

  if (combine === "worst" && over.some(({ weight }) => weight !== undefined)) {
    place.at("over").warn(IDLE_KEY, "Only combine: mean uses weight. The worst is taken over all scenarios alike.");
  }

  const scenarios = over.map((own, k) => {
    const { alpha = stated.alpha, risk = stated.risk, benchmark = stated.benchmark, weight = 1 } = own;
    const ownerOf = (key: keyof typeof own): Place => (own[key] === undefined ? place : place.at("over", k));
    if (alpha !== undefined || (uses.includes("alpha") && !hasSignal)) references.alpha(alpha, ownerOf("alpha"));
    if (risk !== undefined || uses.includes("risk")) references.risk(risk, ownerOf("risk"));
    if (benchmark !== undefined) {
      const where = ownerOf("benchmark").at("benchmark");
      if (uses.includes("risk")) references.benchmarkInRisk(benchmark, risk, where);
      else references.benchmark(benchmark, where);
    }
    return { alpha, risk, benchmark, weight: weight / total };
  });
  return { utility, scenarios, combine, target };
}
