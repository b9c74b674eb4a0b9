import type { Unmet } from "../../errors.js";
import type { Range } from "../../mandate/constraints.js";
import type { DistributionRow, Verdict } from "../results.js";
import { type PooledScores, type ScoresPart, ScoresTally, type Subject } from "../shared/tally.js";
import type { Context } from "../study.js";
import type { Cohort, Design } from "./design.js";

/** What one chunk adds to its cohort. Plain data. */
export interface ChunkPart<Part> {
  readonly count: number;
  /** For each end; none if the chunk came back empty. */
  readonly scores: readonly ScoresPart[];
  readonly probed?: Part;
  /** Of 1 / Σw², where a fund's is known. */
  readonly effectiveNames?: Range;
  readonly unmet?: Unmet;
}

/** All that is kept of a cohort. Plain data. */
export interface CohortResult<Finding> {
  readonly count: number;
  readonly distributions: readonly DistributionRow[];
  readonly verdicts: readonly Verdict[];
  /** For each end, where the study pools its cohorts. */
  readonly pooled: readonly PooledScores[];
  readonly finding?: Finding;
  readonly effectiveNames: Range;
  readonly unmet?: Unmet;
}

/** Merges a cohort's chunks in order: in the worker if one task has them all, and otherwise on the main thread. */
export class CohortTally<Part, Finding> {
  private readonly context: Context;
  private readonly design: Design<Part, Finding>;
  private readonly cohort: Cohort;
  private readonly tallies: ScoresTally[];
  private count = 0;
  private probed?: Part;
  private effectiveNames: Range = { low: Infinity, high: -Infinity };
  private unmet?: Unmet;

  constructor(context: Context, design: Design<Part, Finding>, cohort: Cohort) {
    this.context = context;
    this.design = design;
    this.cohort = cohort;
    this.tallies = cohort.ends.map(() => new ScoresTally());
  }

  add({ count, scores, probed, effectiveNames, unmet }: ChunkPart<Part>): void {
    this.count += count;
    this.unmet ??= unmet;
    for (const [end, part] of scores.entries()) this.tallies[end].add(part);
    if (probed) this.probed = this.probed ? this.design.probe?.merge(this.probed, probed) : probed;
    if (!effectiveNames) return;
    const { low, high } = this.effectiveNames;
    this.effectiveNames = { low: Math.min(low, effectiveNames.low), high: Math.max(high, effectiveNames.high) };
  }

  /** `subjects` are, for each end, those that the chunks were tallied against. A pool would be kept at `poolLevel`. */
  close(subjects: readonly (readonly Subject[])[], poolLevel: number): CohortResult<Finding> {
    const { context, design, cohort, count, probed, effectiveNames } = this;
    const { dates } = context.market;
    const labels = cohort.ends.map((end) => ({
      variant: cohort.variant,
      method: "static",
      start: dates[cohort.day],
      end: dates[end],
    }));
    const shortfall = ` ${count} of ${cohort.count} portfolios were found, and are in the results.`;
    return {
      count,
      distributions: this.tallies.flatMap((tally, end) =>
        tally.distributions(labels[end], { withShape: !design.hasWindows }),
      ),
      verdicts: this.tallies.flatMap((tally, end) => tally.verdicts(labels[end], subjects[end])),
      pooled: design.pools ? this.tallies.map((tally) => tally.forPool(poolLevel)) : [],
      finding: probed && design.probe?.conclude(context, probed, cohort),
      effectiveNames,
      unmet: this.unmet && { ...this.unmet, message: this.unmet.message + (count > 0 ? shortfall : "") },
    };
  }
}
