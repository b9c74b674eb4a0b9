import { covarianceOf } from "../risk/model.js";
import type { Benchmarks } from "./benchmarks.js";
import type { RiskSpec } from "./job.js";
import type { Place } from "./mistakes.js";
import { requireName, type Scope } from "./scope.js";

/** What constraints and objectives are resolved against. */
export interface MandateScope extends Scope {
  readonly references: References;
}

/** Checks the names by which constraints and objectives refer to alphas, risk models and benchmarks. */
export class References {
  /** Whether anything has asked for a risk model so far. */
  usesRisk = false;
  private readonly alphas: readonly string[];
  private readonly risks: readonly RiskSpec[];
  private readonly benchmarks: Benchmarks["byName"];

  constructor(alphas: readonly { name: string }[], risks: readonly RiskSpec[], benchmarks: Benchmarks["byName"]) {
    this.alphas = alphas.map(({ name }) => name);
    this.risks = risks;
    this.benchmarks = benchmarks;
  }

  /** `place` is the entry that has, or could have, the key `alpha`; and likewise for `risk`. */
  alpha(name: string | undefined, place: Place): void {
    if (name !== undefined) requireName(name, this.alphas, "alpha", place.at("alpha"));
    else if (this.alphas.length === 0) {
      place.refuseWithout(
        "alpha",
        "This needs expected returns, and the job has no alpha. Add, for example, alpha: { column: NAME }.",
      );
    }
  }

  risk(name: string | undefined, place: Place): void {
    this.usesRisk = true;
    const names = this.risks.map((risk) => risk.name);
    if (name !== undefined) requireName(name, names, "risk", place.at("risk"));
  }

  benchmark(name: string, place: Place): boolean {
    return requireName(name, Object.keys(this.benchmarks), "benchmarks", place);
  }

  benchmarkWithWeights(name: string, place: Place): void {
    if (this.benchmark(name, place) && "row" in this.benchmarks[name]) {
      place.refuse(`This needs the weights of "${name}", which is given by prices. Name a benchmark with weights.`);
    }
  }

  /** A benchmark that risk is measured against. If it is given by prices, the model needs a row for it. */
  benchmarkInRisk(name: string, riskName: string | undefined, place: Place): void {
    if (!this.benchmark(name, place)) return;
    const benchmark = this.benchmarks[name];
    const risk = this.risks.find((spec) => spec.name === riskName) ?? this.risks[0];
    if (!("row" in benchmark)) return;
    if (risk.kind === "shrink" || risk.kind === "factor") {
      place.review
        .at("benchmarks", name)
        .warn(
          "benchmark-as-stock",
          `The ${risk.kind} model treats a benchmark given by prices as one more stock, which understates how closely an ` +
            "index moves with the stocks in it. Tracking errors may then be several points too high. Measure them " +
            "with model: sample, or give the benchmark's weights.",
        );
    }
    if (risk.kind === "given" && covarianceOf(risk.model, benchmark.row, benchmark.row) === 0) {
      place.refuse(
        `The risk model "${risk.name}" has no row for "${name}". Add one of that name, or give the benchmark weights.`,
      );
    }
  }
}
