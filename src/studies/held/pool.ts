import { Distribution } from "../../reduce/distribution.js";
import type { PooledRow } from "../results.js";
import { describe, type PooledScores } from "../shared/tally.js";

/** Each variant's outcomes over all windows. */
export class Pool {
  private readonly variants = new Map<string, { readonly metrics: Map<string, Distribution>; ruined: number }>();

  add(variant: string, parts: readonly PooledScores[]): void {
    const total = this.variants.get(variant) ?? { metrics: new Map<string, Distribution>(), ruined: 0 };
    this.variants.set(variant, total);
    for (const { metrics, ruined } of parts) {
      total.ruined += ruined;
      for (const [metric, part] of Object.entries(metrics)) {
        total.metrics.set(metric, (total.metrics.get(metric) ?? new Distribution()).addToPool(part));
      }
    }
  }

  rows(variant: string): PooledRow[] {
    const { metrics = [], ruined = 0 } = this.variants.get(variant) ?? {};
    return [...metrics].map(([metric, distribution]) => ({
      variant,
      method: "static",
      metric,
      ...describe(distribution, true),
      ruined,
    }));
  }
}
