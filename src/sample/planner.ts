import type { Unmet, Warning } from "../errors.js";
import type { Mandate } from "../mandate/mandate.js";
import type { SearchOptions } from "../mandate/search/feasible.js";
import { Space } from "../mandate/space.js";
import { type Portfolios, unpackPortfolio } from "../market/portfolios.js";
import type { Rng } from "../math/random.js";
import { planChain } from "./chain-plan.js";
import { samplerFor } from "./draw.js";
import { planExact } from "./exact.js";
import { gaveUp, gaveUpRounding } from "./gave-up.js";
import type { SamplerPlan } from "./plan.js";

/** A `plan`, or else `unmet`. */
export interface Planning {
  readonly plan?: SamplerPlan;
  readonly unmet?: Unmet;
  readonly warnings?: readonly Warning[];
}

const TRIAL_DRAWS = 24;

const SINGLE_SOLUTION: Warning = {
  code: "single-solution",
  message:
    "Only one portfolio was found to meet the mandate, so every draw is that portfolio. Loosen it to get a spread.",
};

/** Chooses exact draws where they are cheap and a chain elsewhere, and tries the choice out. */
export function planSampler(mandate: Mandate, rng: Rng, options: SearchOptions = {}): Planning {
  const space = new Space(mandate);
  const exact = planExact(space, rng);
  const planning = exact ? { plan: exact, warnings: [] } : planChain(space, rng, options);
  if (!planning.plan) return { unmet: gaveUp(mandate, planning.hardest) };
  const sampler = samplerFor(space, planning.plan);
  const first = sampler.draw(rng, 3);
  if (first.portfolios.count === 0) return { unmet: gaveUpRounding(mandate, first.broken) };
  const single =
    allAlike(first.portfolios, mandate.size) && allAlike(sampler.draw(rng, TRIAL_DRAWS).portfolios, mandate.size);
  return single ? { plan: planning.plan, warnings: [SINGLE_SOLUTION] } : planning;
}

function allAlike(portfolios: Portfolios, size: number): boolean {
  const texts = Array.from({ length: portfolios.count }, (_, k) => String(unpackPortfolio(portfolios, k, size)));
  return new Set(texts).size === 1;
}
