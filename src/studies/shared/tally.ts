import type { StreamKey } from "../../math/random.js";
import { Distribution, type DistributionPart, type PoolPart, partOf } from "../../reduce/distribution.js";
import { mergeTallies, type Tally, tallyOf, verdictOf } from "../../reduce/verdict.js";
import type { DistributionRow, PooledRow, Verdict } from "../results.js";

/** How a chunk of portfolios or paths fared up to one end day: a value for each, on each metric. */
export interface Scores {
  readonly metrics: Readonly<Record<string, Float64Array>>;
  readonly ruined: number;
}

/** Whatever is judged, such as a fund, with its figures up to one end day. It has no verdict on a metric it lacks. */
export interface Subject {
  readonly name: string;
  readonly metrics: Readonly<Record<string, number>>;
}

/** `Scores` as the reducer needs them. Plain data. */
export interface ScoresPart {
  readonly metrics: Readonly<Record<string, { readonly distribution: DistributionPart; readonly tally: Tally }>>;
  readonly ruined: number;
}

/** A whole tally's outcomes, as a pool takes them. Plain data. */
export interface PooledScores {
  readonly metrics: Readonly<Record<string, PoolPart>>;
  readonly ruined: number;
}

/** What the rows of one tally have in common. */
export interface Labels {
  readonly variant: string;
  readonly method: string;
  readonly start: string;
  readonly end: string;
}

const SHAPE_POINTS = 200;
const SHAPE_PROBABILITIES = Array.from({ length: SHAPE_POINTS }, (_, k) => (k + 0.5) / SHAPE_POINTS);

/**
 * Does the heavy part of reducing a chunk, so it belongs in the worker. `key` tells the chunk from the others, as its
 * stream's key does, and `total` is how many outcomes its tally will have.
 */
export function scoresPart(scores: Scores, subjects: readonly Subject[], key: StreamKey, total: number): ScoresPart {
  const metrics = Object.entries(scores.metrics).map(([metric, values]) => {
    const marks = judgedOn(metric, subjects).map((subject) => subject.metrics[metric]);
    return [metric, { distribution: partOf(values, [...key, metric], total), tally: tallyOf(values, marks) }];
  });
  return { metrics: Object.fromEntries(metrics), ruined: scores.ruined };
}

/** The outcomes of one variant and method from one start to one end, merged from their chunks in order. */
export class ScoresTally {
  private readonly metrics = new Map<string, { readonly distribution: Distribution; tally?: Tally }>();
  private ruined = 0;

  add(part: ScoresPart): void {
    this.ruined += part.ruined;
    for (const [metric, { distribution, tally }] of Object.entries(part.metrics)) {
      const total = this.metrics.get(metric) ?? { distribution: new Distribution(), tally: undefined };
      this.metrics.set(metric, total);
      total.distribution.add(distribution);
      total.tally = mergeTallies(total.tally, tally);
    }
  }

  /** A row for each metric; none without outcomes. */
  distributions(labels: Labels, { withShape }: { readonly withShape: boolean }): DistributionRow[] {
    return [...this.metrics]
      .filter(([, { distribution }]) => distribution.count > 0)
      .map(([metric, { distribution }]) => ({
        ...labels,
        metric,
        ...describe(distribution, withShape),
        ruined: this.ruined,
      }));
  }

  forPool(level: number): PooledScores {
    const metrics = [...this.metrics].map(([metric, { distribution }]) => [metric, distribution.forPool(level)]);
    return { metrics: Object.fromEntries(metrics), ruined: this.ruined };
  }

  /** `subjects` are those that the parts were made with. */
  verdicts(labels: Labels, subjects: readonly Subject[]): Verdict[] {
    const verdicts = new Map(subjects.map((subject): [Subject, Verdict[]] => [subject, []]));
    for (const [metric, { tally }] of this.metrics) {
      if (!tally || tally.count === 0) continue;
      judgedOn(metric, subjects).forEach((subject, place) => {
        const figures = { value: subject.metrics[metric], ...verdictOf(tally, place), count: tally.count };
        verdicts.get(subject)?.push({ subject: subject.name, ...labels, metric, ...figures });
      });
    }
    return [...verdicts.values()].flat();
  }
}

/** The figures that a row gives of a distribution with outcomes. */
export function describe(
  distribution: Distribution,
  withShape: boolean,
): Omit<PooledRow, "variant" | "method" | "metric" | "ruined"> {
  const { summary, quantiles } = distribution.summaryWith(withShape ? SHAPE_PROBABILITIES : []);
  return withShape ? { ...summary, shape: Float64Array.from(quantiles) } : summary;
}

function judgedOn(metric: string, subjects: readonly Subject[]): Subject[] {
  return subjects.filter(({ metrics }) => Number.isFinite(metrics[metric]));
}
