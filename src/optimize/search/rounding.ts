import { unitsAbove, unitsBelow } from "../../mandate/domain.js";
import { clamp } from "../../math/numbers.js";
import type { State } from "../solver/state.js";

/** Each asset at the nearest whole trade that stays in its piece, where there is one. */
export function nearestUnits({ problem, x, pieces }: State): Float64Array {
  const { existing, prices, domain } = problem.brief.mandate;
  return existing.map((before, i) => {
    if (prices[i] === 0 || x[i] === problem.existing[i]) return before;
    const perWeight = problem.gross / prices[i];
    const { low, high } = problem.ladders[i].pieces[pieces[i]];
    const nearest = before + Math.round(x[i] * perWeight - before);
    const inside = clamp(nearest, unitsAbove(low * perWeight, before), unitsBelow(high * perWeight, before));
    // Adding 0 turns −0 into 0.
    return clamp(inside, domain.units.low[i], domain.units.high[i]) + 0;
  });
}
