import { createHash } from "node:crypto";
import { didYouMean } from "../input/names.js";
import type { Constraints } from "../mandate/constraints.js";
import { DEFAULT_ALLOWANCE, requireBounded } from "../mandate/families/money.js";
import { resolveConstraints } from "./constraints.js";
import type { Variant } from "./job.js";
import type { Place } from "./mistakes.js";
import { canonicalJson } from "./plain.js";
import type { MandateScope } from "./references.js";
import type { StatedConstraints } from "./schema/constraints.js";
import type { Scope } from "./scope.js";

export const BASE_VARIANT = "base";

/** Keys that qualify other constraints, and so cannot be broken themselves. */
const QUALIFIERS = ["allowance", "positionTolerance", "soft"];

export interface StatedVariant extends Variant {
  /** The merged constraints in the file's own terms. */
  readonly stated: StatedConstraints;
}

export async function resolveVariants(scope: MandateScope): Promise<StatedVariant[]> {
  const { review, stated: job } = scope;
  const common = job.constraints ?? {};
  // What the schema refused is gone by now, and its absence is no further mistake.
  const isWhole = !review.isFaulty("constraints") && !review.isFaulty("variants");
  const base = await resolveConstraints(common, review.at("constraints"), scope);
  const layers = review.at("variants").entries(job.variants);
  if (layers.length === 0) layers.push([BASE_VARIANT, {}, review.at("constraints")]);

  const variants: StatedVariant[] = [];
  for (const [name, layer, place] of layers) {
    if (name.trim() === "") place.refuse("A variant needs a name.");
    const stated = withoutNulls({ ...common, ...layer });
    const resolved = { ...base, ...(await resolveConstraints(withoutNulls({ ...layer }), place, scope)) };
    const applies = (key: string): boolean => key in stated && (key !== "soft" || scope.study === "optimize");
    const constraints: Constraints = Object.fromEntries(Object.entries(resolved).filter(([key]) => applies(key)));
    const placeOf = (key: string): Place => (key in (layer ?? {}) ? place : review.at("constraints")).at(key);
    if (stated.netValue !== undefined && job.cashFlow !== undefined) {
      placeOf("netValue").refuse(
        "cashFlow sets the net value too, as that of existing plus the flow. Remove one of them.",
      );
    }
    if (isWhole) {
      checkBounded(constraints, place, scope);
      checkSoft(stated, placeOf("soft"), scope);
    }
    variants.push({ name, constraints, streamKey: digestOf(stated), stated });
  }
  return variants;
}

function withoutNulls(layer: object): StatedConstraints {
  return Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== null));
}

function checkBounded(constraints: Constraints, place: Place, { stated: job, study, review, given }: Scope): void {
  const hasFlow = job.cashFlow !== undefined;
  const isGiven = given !== undefined || typeof (job.portfolios ?? 0) !== "number";
  const takesFundsMoney = study === "shadow" && job.known !== "some";
  const isUnsure = ["study", "cashFlow", "portfolios", "known"].some((key) => review.isFaulty(key));
  if (isGiven || takesFundsMoney || isUnsure) return;
  const startsAtRandom = study === "strategy" || study === "shadow";
  if (startsAtRandom && constraints.turnover !== undefined && !isBounded({ ...constraints, turnover: undefined })) {
    place.refuse(
      "The mandate is unbounded: on a path, turnover limits each day's trade, and not the random portfolio that it " +
        "starts from. Add longOnly and grossValue, or grossValue and netValue, or longValue and shortValue.",
    );
    return;
  }
  place.attempt(() => requireBounded(hasFlow ? { ...constraints, netValue: 0 } : constraints));
}

function isBounded(constraints: Constraints): boolean {
  try {
    requireBounded(constraints);
    return true;
  } catch {
    return false;
  }
}

function checkSoft({ soft }: StatedConstraints, place: Place, { stated: job }: Scope): void {
  if (soft === undefined) return;
  // A variant may remove a constraint, or be the only one to add it, and leave the common `soft` as it is.
  const stated = [job.constraints, ...Object.values(job.variants ?? {})].flatMap((layer) => Object.keys(layer ?? {}));
  const breakable = stated.filter((key) => !QUALIFIERS.includes(key));
  if (job.cashFlow !== undefined) breakable.push("netValue");
  for (const key of Object.keys(soft)) {
    if (breakable.includes(key)) continue;
    const advice = didYouMean(key, breakable) || " Add that constraint, or remove this.";
    place.at(key).refuse(`The mandate has no "${key}" to break.${advice}`);
  }
}

/** Stored results depend on this digest: a change to it changes every job's portfolios. */
function digestOf(stated: StatedConstraints): string {
  const { longOnly, allowance, tradable, quadratic, soft: _, ...rest } = stated;
  const essence = {
    ...rest,
    longOnly: longOnly || undefined,
    allowance: allowance === DEFAULT_ALLOWANCE ? undefined : allowance,
    tradable: tradable && [...new Set(tradable)].sort(),
    quadratic: quadratic?.map(({ bounds }) => bounds),
  };

  return createHash("sha256").update(canonicalJson(essence)).digest("hex").slice(0, 32);
}
