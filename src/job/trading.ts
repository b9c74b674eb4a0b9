/** Methods, trading and strategies: how paths move through time. */
import type { Method, Strategy, Trading } from "./job.js";
import type { Place } from "./mistakes.js";
import { resolveObjective } from "./objective.js";
import type { MandateScope } from "./references.js";
import { type StatedStrategy, trading as tradingSchema } from "./schema/judging.js";
import { requireDistinct, type Scope } from "./scope.js";
import { resolveSignal } from "./signals.js";

export function resolveMethods({ stated, study, review }: Scope): Method[] {
  const place = review.at("methods");
  if (study !== "shadow" && study !== "strategy") {
    stated.methods?.forEach((method, k) => {
      if (method === "static" || study === undefined) return;
      place
        .at(k)
        .refuse(
          `The random portfolios of the ${study} study do not trade. For ${method} paths, use shadow or strategy.`,
        );
    });
    return ["static"];
  }
  const methods = stated.methods ?? [study === "shadow" ? "persistent" : "permuted", "daily"];
  requireDistinct(methods, place, "Remove one.");
  if (study === "shadow" && methods.includes("permuted") && stated.strategy === undefined) {
    place.refuseWithout(
      "strategy",
      "permuted shuffles the signal of the job's strategy, and it has none. Add strategy: { signal: … }.",
    );
  }
  if (study === "shadow" && !methods.includes("permuted") && stated.strategy !== undefined) {
    review
      .at("strategy")
      .refuseWithout(
        "methods",
        "Only the method permuted uses this. Add it to methods, or move the strategy under funds to judge it.",
      );
  }
  return methods;
}

/** Undefined where nothing in the job trades. */
export function resolveTrading({ stated, study, review }: Scope): Trading | undefined {
  const fundStrategies = Object.values(stated.funds ?? {}).flatMap(({ strategy }) => strategy ?? []);
  if (study !== "shadow" && study !== "strategy" && fundStrategies.length === 0) {
    if (study === "static" && stated.trading !== undefined) {
      review
        .at("trading")
        .refuseWithout(
          "funds",
          "In a static study only a { strategy } fund trades, and there is none. Remove this, or use shadow.",
        );
    }
    return undefined;
  }
  const { turnover, halfLife, ...rest } = stated.trading ?? tradingSchema.parse({});
  if (study === "shadow" && turnover === undefined) {
    review
      .at("trading", "turnover")
      .refuseWithout("trading", "This is missing. Give the fund's buys plus sells a year, such as 200%.");
  }
  const own = study === "strategy" ? stated.strategy?.turnover : undefined;
  return {
    ...rest,
    turnover: own ?? turnover ?? fundStrategies[0]?.turnover ?? 0,
    halfLife: halfLife === "never" ? Infinity : halfLife,
  };
}

export async function resolveStrategy(stated: StatedStrategy, place: Place, scope: MandateScope): Promise<Strategy> {
  const turnover = stated.turnover ?? scope.stated.trading?.turnover;
  if (turnover === undefined && !scope.review.isFaulty(...place.path)) {
    place.refuseWithout(
      "trading",
      "Nothing says how much this strategy trades. Add turnover here or under trading, such as 200%.",
    );
  }
  const objective = resolveObjective(
    stated.objective ?? { utility: "maxReturn" },
    true,
    place.at("objective"),
    scope.references,
    scope,
  );
  return { signal: await resolveSignal(stated.signal, place.at("signal"), scope), objective, turnover: turnover ?? 0 };
}
