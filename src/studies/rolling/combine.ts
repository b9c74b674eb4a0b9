import { mean } from "../../math/numbers.js";
import type { Verdict } from "../results.js";
import { groupsOf } from "../shared/groups.js";
import { withoutOverlaps } from "../shared/windows.js";
import type { CombinedVerdict } from "./results.js";

/** Each fund's standing over the windows, by variant and metric. `verdicts` come by rising start. */
export function combineVerdicts(verdicts: readonly Verdict[]): CombinedVerdict[] {
  return groupsOf(verdicts, ({ subject, variant, metric }) => [subject, variant, metric]).map((group) => {
    const [{ subject, variant, metric }] = group;
    const separate = withoutOverlaps(group);
    return {
      subject,
      variant,
      metric,
      windows: group.length,
      meanPercentile: mean(group.map(({ percentile }) => percentile)),
      separateWindows: separate.length,
      pValue: fisher(separate.map(({ pValue }) => pValue)),
    };
  });
}

/**
 * Fisher's method. Under luck, x = −Σ ln p over n independent p-values has a gamma law, whose upper tail is
 * e⁻ˣ · Σ xᵏ / k! for k below n. The terms are built as logarithms, as e⁻ˣ alone underflows with many windows.
 */
export function fisher(pValues: readonly number[]): number {
  const x = -pValues.reduce((total, p) => total + Math.log(p), 0);
  let logTerm = -x;
  let tail = 0;
  for (let k = 1; k <= pValues.length; k++) {
    tail += Math.exp(logTerm);
    logTerm += Math.log(x / k);
  }
  return Math.min(1, tail);
}
