import type { Terms } from "../mandate/setting.js";
import { requireDistinct, type Scope } from "./scope.js";

/** Expected annual returns. A lone alpha is named `alpha`. */
export function resolveAlphas({ stated: { alpha }, review, universe }: Scope): Terms["alphas"] {
  const place = review.at("alpha");
  if (alpha === undefined) return [];
  if (!Array.isArray(alpha)) return [{ name: "alpha", values: universe.perAsset(alpha, 0, place) }];
  requireDistinct(
    alpha.map(({ name }) => name),
    place,
    "Give each alpha a name of its own.",
  );
  return alpha.map(({ name, values }, k) => ({ name, values: universe.perAsset(values, 0, place.at(k, "values")) }));
}
