import type { Space } from "../mandate/space.js";
import type { Portfolios } from "../market/portfolios.js";
import type { Rng } from "../math/random.js";
import { ChainDraws } from "./chain-draws.js";
import type { DrawDiagnostics } from "./diagnostics.js";
import { ExactDraws } from "./exact-draws.js";
import type { SamplerPlan } from "./plan.js";

export interface Draws {
  /** Good until the sampler draws again. Fewer than were asked for only if rounding to whole units kept failing. */
  readonly portfolios: Portfolios;
  readonly diagnostics: DrawDiagnostics;
  /** If so, the keys that it broke. */
  readonly broken: readonly string[];
}

/** Set up once for a mandate. What a call gives depends on its arguments alone, never on earlier calls. */
export interface Sampler {
  /**
   * Draws `count` uniform portfolios in whole units, each of which has passed the checker. A chain measures its
   * mixing on them unless told not to, which changes no portfolio.
   */
  draw(rng: Rng, count: number, measuresMixing?: boolean): Draws;
}

export function samplerFor(space: Space, plan: SamplerPlan): Sampler {
  return plan.method === "exact" ? new ExactDraws(space, plan) : new ChainDraws(space, plan);
}
