import { didYouMean } from "../input/names.js";
import type { LinearRule } from "../mandate/constraints.js";
import { listSome } from "../words.js";
import type { Place } from "./mistakes.js";
import type { References } from "./references.js";
import type { StatedLinear } from "./schema/constraints.js";
import { type Scope, toRange } from "./scope.js";
import { THE_REST } from "./universe.js";

export function resolveLinear(stated: StatedLinear, place: Place, references: References, scope: Scope): LinearRule {
  const { by, style, of, side, relativeTo } = stated;
  if (style === "risk") references.risk(undefined, place);
  if (of === "trade" && style === "risk") {
    place
      .at("style")
      .refuse("Risk fractions belong to a portfolio, not to a trade. Remove of: trade, or choose another style.");
  }
  if (of === "trade" && relativeTo !== undefined) {
    place
      .at("relativeTo")
      .refuse("A benchmark has holdings but no trade to compare with. Remove relativeTo, or of: trade.");
  } else if (relativeTo !== undefined) {
    references.benchmarkWithWeights(relativeTo, place.at("relativeTo"));
  }
  return { by, style, of, side, relativeTo, rows: rowsOf(stated, place, scope) };
}

function rowsOf({ by, bounds }: StatedLinear, place: Place, { universe }: Scope): LinearRule["rows"] {
  const column = universe.column(by, place.at("by"));
  if (column === undefined) return [];
  const { text, numbers } = column;
  const blank = universe.active.filter((i) => text[i] === "").map((i) => universe.assets[i]);
  if (blank.length > 0) {
    place
      .at("by")
      .refuse(
        `The assets file has no "${by}" for ${listSome(blank)}. Fill that in, or take those assets out of the prices.`,
      );
  }
  const isOneRange = typeof bounds === "number" || Array.isArray(bounds);
  // Bounds by level show that a column of numbers holds codes, such as those of industries.
  if (numbers !== undefined && isOneRange) {
    return [{ coefficients: Float64Array.from(numbers), bounds: toRange(bounds) }];
  }

  const byLevel = new Map(isOneRange ? [[THE_REST, bounds]] : Object.entries(bounds));
  const known = universe.levelsOf(by);
  const levels = [...new Set(text)].filter((level) => level !== "").sort();
  for (const [level, range] of byLevel) {
    if (level === THE_REST) continue;
    const where = place.at("bounds", level);
    if (!known.has(level)) {
      where.refuse(
        `No asset has "${level}" as its ${by}.${didYouMean(level, known) || ` The levels are ${listSome(levels)}.`}`,
      );
    } else if (!levels.includes(level) && toRange(range).low > 0) {
      where.warn("empty-level", "No asset of the prices belongs to this level, so its bounds do not apply.");
    }
  }
  return levels.map((level) => ({
    level,
    coefficients: Float64Array.from(text, (own) => (own === "" ? Number.NaN : Number(own === level))),
    bounds: toRange(byLevel.get(level) ?? byLevel.get(THE_REST)),
  }));
}
