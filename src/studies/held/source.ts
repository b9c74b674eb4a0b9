/** Where a cohort's portfolios come from: the sampler, or the files that the job names. */

import type { Unmet, Warning } from "../../errors.js";
import type { Variant } from "../../job/job.js";
import type { Constraints } from "../../mandate/constraints.js";
import type { Mandate } from "../../mandate/mandate.js";
import type { Setting } from "../../mandate/setting.js";
import type { Portfolios } from "../../market/portfolios.js";
import { Rng } from "../../math/random.js";
import { type DrawDiagnostics, type Formation, FormedSampler, mandateOf, planFormation } from "../formation.js";
import type { LimitRow } from "../results.js";
import { type Chunk, streamKeyOf, variantNamed } from "../shared/chunks.js";
import { limitRows } from "../shared/limits.js";
import { marksOn } from "../shared/scores.js";
import { settingOn } from "../shared/setting.js";
import type { Context } from "../study.js";
import type { Cohort } from "./design.js";

/** What is worked out once for a variant and a date. Plain data. */
export interface Prepared {
  readonly formation: Formation;
  readonly limits: readonly LimitRow[];
  readonly warnings: readonly Warning[];
  readonly riskWarnings: readonly Warning[];
  readonly unmet?: Unmet;
}

export interface Drawn {
  readonly portfolios: Portfolios;
  /** Left out for portfolios from files. */
  readonly diagnostics?: DrawDiagnostics;
  readonly unmet?: Unmet;
}

/** A cohort's chunks all mix alike, so a chain measures that on its first ones, and then now and again. */
const FIRST_MEASURED = 4;
const MEASURED_EVERY = 16;

const NO_FORMATION: Formation = { warnings: [], volatilityLimits: [] };

function hasTimesMinimum({ volatility = [] }: Constraints): boolean {
  return volatility.some((rule) => "timesMinimum" in rule);
}

export function givenOn({ given }: Variant, day: number): Portfolios | undefined {
  return given?.find((entry) => entry.day === day)?.portfolios;
}

/** Portfolios from files need no sampler, and so only the minimum volatility that they are checked against. */
export async function prepare(
  { variant: name, day }: Pick<Cohort, "variant" | "day">,
  context: Context,
): Promise<Prepared> {
  const variant = variantNamed(context, name);
  const { constraints, given } = variant;
  const setting = settingOn(context, day);
  const key = streamKeyOf(context, variant, "static", day);
  const formation =
    !given || hasTimesMinimum(constraints) ? await planFormation(setting, constraints, key) : NO_FORMATION;
  const limits = limitRows(context, name, day, formation.volatilityLimits);
  const { warnings, unmet } = formation;
  const prepared = { formation, limits, riskWarnings: setting.warnings() };
  if (!given) return { ...prepared, warnings, unmet };
  const reason = unmet?.message ?? "";
  const message = `No minimum volatility was found, so the portfolios from files are not checked against timesMinimum. ${reason}`;
  return { ...prepared, warnings: unmet && limits.length === 0 ? [{ code: "given-unchecked", message }] : [] };
}

const lastSources = new WeakMap<Context, Source>();

export class Source {
  /** Whether there are portfolios to be had. */
  readonly isMet: boolean;
  /** Whether they come from files, under constraints that they may break. */
  readonly needsChecking: boolean;
  readonly setting: Setting;
  private readonly context: Context;
  private readonly variant: Variant;
  private readonly day: number;
  private readonly formation: Formation;
  private compiled?: Mandate;
  private sampler?: FormedSampler;

  /** A thread's tasks are mostly of the cohort before, so it keeps that one's source, with its sampler set up. */
  static of(context: Context, cohort: Cohort, prepared: Prepared): Source {
    const last = lastSources.get(context);
    if (last?.variant.name === cohort.variant && last.day === cohort.day) return last;
    const source = new Source(context, cohort, prepared);
    lastSources.set(context, source);
    return source;
  }

  constructor(context: Context, { variant, day }: Cohort, { formation, unmet }: Prepared) {
    this.context = context;
    this.variant = variantNamed(context, variant);
    this.day = day;
    this.formation = formation;
    const given = givenOn(this.variant, day);
    this.setting = settingOn(context, day, given && marksOn(context, given, day));
    this.isMet = !unmet;
    const { constraints } = this.variant;
    this.needsChecking = given !== undefined && Object.values(constraints).some((value) => value !== undefined);
  }

  /** The portfolios are good until the next draw. */
  draw(index: number, { first, count }: Chunk): Drawn {
    const { context, variant, day } = this;
    const given = givenOn(variant, day);
    if (given) return { portfolios: slicePortfolios(given, first, first + count) };
    const rng = new Rng(streamKeyOf(context, variant, "static", day, index));
    this.sampler ??= new FormedSampler(this.setting, variant.constraints, this.formation);
    return this.sampler.draw(rng, count, index < FIRST_MEASURED || index % MEASURED_EVERY === 0);
  }

  mandate(): Mandate {
    const { setting, formation, variant } = this;
    this.compiled ??= (variant.given ? mandateToCheck : mandateOf)(setting, variant.constraints, formation);
    return this.compiled;
  }
}

/** A mandate that is only checked needs no limit on its money, so a vast turnover stands in while it is compiled. */
function mandateToCheck(setting: Setting, constraints: Constraints, formation: Formation): Mandate {
  const turnover = { low: -Infinity, high: Number.MAX_SAFE_INTEGER };
  const mandate = mandateOf(setting, { ...constraints, turnover }, formation);
  const limits = mandate.limits.flatMap((limit) => {
    if (limit.key !== "turnover") return [limit];
    return constraints.turnover ? [{ ...limit, ...constraints.turnover }] : [];
  });
  return { ...mandate, constraints, limits };
}

/** Portfolios `from` up to `to`, sharing the arrays of the whole. */
export function slicePortfolios({ offsets, assets, units }: Portfolios, from: number, to: number): Portfolios {
  const [start, end] = [offsets[from], offsets[to]];
  return {
    count: to - from,
    offsets: offsets.slice(from, to + 1).map((offset) => offset - start),
    assets: assets.subarray(start, end),
    units: units.subarray(start, end),
  };
}
