/** Keys that a study takes, but that do nothing in this job. Several jobs may share them, so they draw only a warning. */
import type { Method } from "./job.js";
import type { Scope } from "./scope.js";

export const IDLE_KEY = "idle-key";

export function warnOfIdleKeys(methods: readonly Method[], { stated, study, review }: Scope): void {
  const mandates = [stated.constraints, ...Object.values(stated.variants ?? {})];
  const isConstrained = (key: "soft" | "utility" | "positions" | "positionTolerance"): boolean =>
    mandates.some((mandate) => (mandate?.[key] ?? null) !== null);
  const { halfLife = "never", lag = 1 } = stated.trading ?? {};
  const hasSignal = stated.strategy !== undefined || Object.values(stated.funds ?? {}).some((fund) => fund.strategy);

  if (study !== "optimize" && isConstrained("soft")) {
    review.at("soft").warn(IDLE_KEY, `Only optimize may break a constraint. In the ${study} study they all hold.`);
  }
  if (study !== "optimize" && stated.objective !== undefined && !isConstrained("utility")) {
    const advice = hasSignal ? " A strategy's own goes under its key objective." : "";
    review
      .at("objective")
      .warn(IDLE_KEY, `In the ${study} study this serves only the constraint utility, and there is none.${advice}`);
  }
  if (isConstrained("positionTolerance") && !isConstrained("positions")) {
    review.at("positionTolerance").warn(IDLE_KEY, "This loosens only the constraint positions, and there is none.");
  }
  if (halfLife !== "never" && !methods.includes("persistent")) {
    review.at("trading", "halfLife").warn(IDLE_KEY, "Only the method persistent uses this, and methods lacks it.");
  }
  if (lag !== 1 && !hasSignal) {
    review.at("trading", "lag").warn(IDLE_KEY, "This delays a strategy's signal, and the job has no strategy.");
  }
}
