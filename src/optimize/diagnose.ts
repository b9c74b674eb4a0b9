import type { Unmet } from "../errors.js";
import { impossibleByArithmetic } from "../mandate/arithmetic.js";
import { Checker } from "../mandate/checker.js";
import type { Mandate } from "../mandate/mandate.js";
import { softened } from "./brief.js";
import { conflictIn } from "./conflict.js";
import { examine } from "./proof.js";
import { loadHighs } from "./relaxation/program.js";
import { shortSearch } from "./search/starts.js";

export interface Diagnosis {
  /** Present only when the mandate is proved impossible. */
  readonly unmet?: Unmet;
  /** Money in each asset at a point that meets the mandate, or else its relaxation, for a search to start from. */
  readonly values?: Float64Array;
}

/** Beyond this many assets an integer program takes too long, even under its node limit. */
const MOST_INTEGER_ASSETS = 600;

/** Proves a mandate impossible where its relaxation can, or else offers a point in or near the feasible set. */
export async function diagnose(mandate: Mandate): Promise<Diagnosis> {
  const unmet = impossibleByArithmetic(mandate);
  if (unmet) return { unmet };
  // An empty portfolio has no weights, so the relaxation knows nothing of it.
  const empty = new Float64Array(mandate.size);
  if (!(mandate.money.gross.high > 0) || new Checker(mandate).breaches(empty).length === 0) return {};
  const highs = await loadHighs();
  const proves = (part: Mandate, integer: boolean): boolean => examine(highs, part, mandate.money, integer).impossible;
  if (proves(mandate, false)) return { unmet: conflictIn(mandate, (part) => proves(part, false)) };

  const brief = softened(mandate, {});
  const found = shortSearch(brief);
  if (found.feasible || mandate.size > MOST_INTEGER_ASSETS) return { values: found.values };
  const { impossible, values } = examine(highs, mandate, mandate.money, true);
  if (impossible) return { unmet: conflictIn(mandate, (part) => proves(part, false) || proves(part, true)) };
  return { values: values ? shortSearch(brief, values).values : found.values };
}
