import type { Step } from "../../engine/task.js";
import type { Unmet, Warning } from "../../errors.js";
import type { OptimizeJob, Variant } from "../../job/job.js";
import { bestOf } from "../../optimize/attempt.js";
import { withBound } from "../../optimize/optimum.js";
import { gaveUp, startCount } from "../../optimize/stages.js";
import { DiagnosticsLog } from "../formation.js";
import { chunkAt, chunkCount } from "../shared/chunks.js";
import { exportReads } from "../shared/export-files.js";
import type { Reads } from "../shared/reads.js";
import type { Context } from "../study.js";
import type { Crowd, VariantOptimum } from "./results.js";
import type { CrowdOutput, CrowdPlan, GroundworkOutput, StartOutput, tasks, VariantInput } from "./tasks.js";

/** Only so many random portfolios are kept for the charts; the counts cover all. */
const MOST_CHARTED = 2000;
/** An information ratio above this comes from a flaw in the risk model. */
const INCREDIBLE_RATIO = 50;

/** One variant's tasks, and what they come to. The random portfolios are reduced after the starts. */
export class VariantRun {
  readonly diagnostics = new DiagnosticsLog();
  groundwork: GroundworkOutput = { volatilityLimits: [], warnings: [] };
  private readonly chunks: number;
  private readonly starts: StartOutput[] = [];
  private bound: number | undefined;
  private crowdPlan: CrowdPlan | undefined;
  private readonly crowd = { count: 0, below: 0, above: 0, total: 0, best: -Infinity };
  private readonly charted = { utilities: [] as number[], returns: [] as number[], risks: [] as number[] };

  constructor(
    private readonly context: Context,
    private readonly job: OptimizeJob,
    readonly variant: Variant,
    private readonly reads: Reads,
  ) {
    this.chunks = job.portfolios > 0 ? chunkCount(context, variant, job.day, job.portfolios) : 0;
  }

  /** The groundwork, the starts and the bound; then, for any random portfolios, their formation and chunks. */
  get tasks(): number {
    return 2 + startCount(this.job.effort) + (this.chunks > 0 ? 1 + this.chunks : 0);
  }

  get best(): StartOutput | undefined {
    const answer = bestOf(this.starts.map((start) => start.answer));
    return answer && this.starts.find((start) => start.answer === answer);
  }

  firstStep(): Step<GroundworkOutput> {
    return {
      ...this.step("groundwork", { variant: this.variant.name, day: this.job.day, volatilityLimits: [] }),
      follow: (groundwork): Iterable<Step> => this.stepsAfter(groundwork),
      reduce: (groundwork): void => {
        this.groundwork = groundwork;
      },
    };
  }

  unmet(): Unmet | undefined {
    if (this.best) return undefined;
    return this.groundwork.unmet ?? gaveUp({ date: this.context.market.dates[this.job.day] }, this.starts);
  }

  result(): VariantOptimum {
    const found = this.best?.optimum;
    if (!found) return { variant: this.variant.name };
    const { count, below, total, best } = this.crowd;
    const leftOut = this.crowdPlan?.leftOut ?? [];
    const crowd: Crowd = { count, below, leftOut, meanUtility: total / count, bestUtility: best, ...this.charted };
    return { variant: this.variant.name, optimum: withBound(found, this.bound), crowd: count > 0 ? crowd : undefined };
  }

  warnings(): Warning[] {
    const warnings = [...this.groundwork.warnings];
    if (!this.best) return warnings;
    warnings.push(...(this.crowdPlan?.formation.warnings ?? []), ...this.diagnostics.warnings());
    const { optimum } = this.best;
    const isRatio = this.job.terms.objective?.utility === "informationRatio";
    if (isRatio && optimum && optimum.utility > INCREDIBLE_RATIO) {
      const message =
        `The information ratio comes to ${optimum.utility.toPrecision(3)}: the risk model sees next to no risk in some ` +
        "portfolio with a gain, as a sample covariance does with fewer returns than assets. Use model: shrink or factor.";
      warnings.push({ code: "riskless-optimum", message });
    }
    const { count, above } = this.crowd;
    if (count < this.job.portfolios) {
      const message =
        `${count === 0 ? "None" : `Only ${count}`} of the ${this.job.portfolios} random portfolios to show the optimum ` +
        `among could be drawn. The optimum is not affected; portfolios: 0 leaves them out.`;
      warnings.push({ code: "few-random-portfolios", message });
    }
    if (above > 0 && this.crowdPlan?.leftOut.length === 0) {
      const message = `${above} of the ${count} random portfolios do better than the optimum that was found. Raise effort.`;
      warnings.push({ code: "optimum-beaten", message });
    }
    return warnings;
  }

  private *stepsAfter({ outline, hint, volatilityLimits }: GroundworkOutput): Iterable<Step> {
    if (!outline) return;
    const { day, effort } = this.job;
    const input = { variant: this.variant.name, day, volatilityLimits };
    for (let start = 0; start < startCount(effort); start++) {
      yield {
        ...this.step("start", { ...input, outline, hint, start, effort }, exportReads(this.context)),
        reduce: (output: StartOutput): void => {
          this.starts.push(output);
        },
      };
    }
    yield {
      ...this.step("bound", { ...input, outline }),
      reduce: ({ bound }: { bound?: number }): void => {
        this.bound = bound;
      },
    };
    if (this.chunks === 0) return;
    yield {
      ...this.step("formation", input),
      follow: (plan: CrowdPlan): Iterable<Step> => this.crowdSteps(input, plan),
      reduce: (plan: CrowdPlan): void => {
        this.crowdPlan = plan;
      },
    };
  }

  private *crowdSteps(input: VariantInput, plan: CrowdPlan): Iterable<Step> {
    for (let chunk = 0; plan.formation.plan && chunk < this.chunks; chunk++) {
      const { count } = chunkAt(this.job.portfolios, this.chunks, chunk);
      const { task } = this.step("crowd", { ...input, ...plan, chunk, count });
      yield { task, portfolios: count, reduce: (output: CrowdOutput): void => this.addCrowd(output) };
    }
  }

  private addCrowd(output: CrowdOutput): void {
    const { crowd, charted, best } = this;
    this.diagnostics.add(this.context.market.dates[this.job.day], output.diagnostics);
    const [score, optimum] = [best?.answer?.score ?? Infinity, best?.optimum?.utility ?? Infinity];
    for (const utility of output.utilities) {
      crowd.count++;
      crowd.total += utility;
      crowd.best = Math.max(crowd.best, utility);
      if (utility < optimum) crowd.below++;
      if (utility > score + 1e-6 * (1 + Math.abs(score))) crowd.above++;
    }
    const room = MOST_CHARTED - charted.utilities.length;
    for (const key of ["utilities", "returns", "risks"] as const) charted[key].push(...output[key].subarray(0, room));
  }

  private step<Kind extends keyof typeof tasks>(
    kind: Kind,
    input: Parameters<(typeof tasks)[Kind]>[0],
    ...alsoReads: unknown[]
  ): Pick<Step, "task" | "portfolios"> {
    const { reads, variant, job } = this;
    return {
      task: { kind, input, reads: reads.of(variant, reads.lookbackStart(job.day), job.day, ...alsoReads) },
      portfolios: 0,
    };
  }
}
