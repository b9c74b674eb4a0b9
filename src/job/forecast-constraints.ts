/** Resolves the constraints that rest on a forecast: of return, of risk, or a matrix of the user's own. */
import { basename } from "node:path";
import { readSquareMatrix } from "../input/index.js";
import type { Constraints, VolatilityRule } from "../mandate/constraints.js";
import type { Place } from "./mistakes.js";
import type { MandateScope } from "./references.js";
import { symmetricPart } from "./risk-files.js";
import type { Stated } from "./schema/constraints.js";
import type { StatedRange } from "./schema/values.js";
import { formOf, type Scope, toRange } from "./scope.js";

function isListOfMaps<Entry>(stated: number | StatedRange | object | Entry[]): stated is Entry[] {
  return Array.isArray(stated) && typeof stated[0] === "object" && stated[0] !== null;
}

export function expectedReturn(
  stated: Stated["expectedReturn"],
  place: Place,
  { references }: MandateScope,
): Constraints["expectedReturn"] {
  if (typeof stated === "number" || !isListOfMaps<{ alpha?: string; bounds: number | StatedRange }>(stated)) {
    references.alpha(undefined, place);
    return [{ bounds: toRange(typeof stated === "number" ? [stated, null] : stated) }];
  }
  return stated.map(({ alpha, bounds }, k) => {
    references.alpha(alpha, place.at(k));
    if (typeof bounds === "number") {
      place
        .at(k, "bounds")
        .warn("return-capped", `One number is the most here. For at least ${bounds}, write [${bounds}, null].`);
    }
    return { alpha, bounds: toRange(bounds) };
  });
}

type StatedVolatility = {
  risk?: string;
  timesMinimum?: number;
  bounds?: number | StatedRange | { timesMinimum: number };
};

export function volatility(stated: Stated["volatility"], place: Place, { references }: MandateScope): VolatilityRule[] {
  const rule = (entry: StatedVolatility, where: Place): VolatilityRule => {
    const { risk, timesMinimum, bounds } = entry;
    references.risk(risk, where);
    formOf(entry, ["bounds", "timesMinimum"], where);
    if (timesMinimum !== undefined) return { risk, timesMinimum };
    return typeof bounds === "object" && !Array.isArray(bounds)
      ? { risk, ...bounds }
      : { risk, bounds: toRange(bounds) };
  };
  if (!isListOfMaps<StatedVolatility>(stated)) return [rule({ bounds: stated }, place)];
  return stated.map((entry: StatedVolatility, k) => rule(entry, place.at(k)));
}

export function trackingError(
  stated: Stated["trackingError"],
  place: Place,
  { references }: MandateScope,
): Constraints["trackingError"] {
  return stated.map(({ benchmark, risk, bounds }, k) => {
    references.risk(risk, place.at(k));
    references.benchmarkInRisk(benchmark, risk, place.at(k, "benchmark"));
    return { benchmark, risk, bounds: toRange(bounds) };
  });
}

export async function quadratic(
  stated: Stated["quadratic"],
  place: Place,
  { files, universe }: Scope,
): Promise<Constraints["quadratic"]> {
  const rules = [];
  for (const [k, { file, bounds }] of stated.entries()) {
    const read = await files.read(file, place.at(k, "file"), readSquareMatrix);
    if (read === undefined) continue;
    const absent = universe.absentFrom(read.rows);
    if (absent) {
      place.at(k, "file").warn("quadratic-missing-assets", `The file has no row for ${absent}, which count as zeros.`);
    }
    // wᵀQw depends only on the symmetric part of Q.
    rules.push({
      name: basename(file),
      matrix: symmetricPart(read, universe.positionsIn(read.rows)),
      bounds: toRange(bounds),
    });
  }
  return rules;
}
