import type { KeyFigure, Report } from "../../report/document.js";
import * as format from "../../report/format.js";
import { emptyReport } from "../reports/empty.js";
import { luckFigures } from "../reports/figures.js";
import { unjudgedSentences } from "../reports/funds.js";
import { underVariant } from "../reports/labels.js";
import { bestOfSentence, crowdSentence, pEquals, SIGNIFICANT } from "../reports/luck.js";
import { byVariant, ruinSentences, spreadSentence } from "../reports/metrics.js";
import { spanOf, WindowIndex } from "../reports/windows.js";
import type { DistributionRow, PooledRow } from "../results.js";
import { withoutOverlaps } from "../shared/windows.js";
import { type Comparison, compare, comparisonFigures, comparisonSentence, sharedWindows } from "./comparison.js";
import type { CombinedVerdict, RollingResults } from "./results.js";
import {
  comparisonSection,
  fundSection,
  limitSection,
  pooledSection,
  pooledTable,
  rankedFunds,
  timeSection,
} from "./sections.js";

/** The first variant that was met is the baseline, and the verdict is on the other that did best against it. */
export function rollingReport(results: RollingResults): Report {
  const { variants, windows, pooled } = results;
  const title =
    variants.length > 1 ? "What the constraints cost, and what they protect from" : "Random portfolios through time";
  const length = results.window === "quarter" ? "a quarter" : format.plural(results.window.days, "trading day");
  const subtitle = `${spanOf(windows)} · ${format.plural(windows.length, "window")} of ${length} · ${format.plural(results.portfolios, "random portfolio")}`;
  const returns = byVariant(pooled, "return");
  const met = variants.filter((variant) => returns.has(variant));
  const [baseline, ...others] = met;
  const baselineReturns = returns.get(baseline);
  if (baselineReturns === undefined) return emptyReport(title, subtitle);

  const index = new WindowIndex<DistributionRow>(windows, results.distributions, (row) => [row.variant, row.metric]);
  const comparisons = others
    .map((variant) => compare(index, variant, baseline))
    .filter((each) => sharedWindows(each) > 0);
  const featured = bestOf(comparisons);
  const judged = rankedFunds(results).filter(({ variant }) => variant === baseline);
  const funds = fundSentences(judged, underVariant(baseline, variants));
  const when = `Over ${windows.length > 1 ? "a" : "the"} window${underVariant(baseline, variants)}`;
  const findings = featured
    ? [...variantSentences(featured, comparisons, results), ...funds]
    : [...funds, spreadSentence(baselineReturns, when)];
  return {
    title,
    subtitle,
    verdict: [
      ...findings,
      ...unjudgedSentences(results.funds, judged, "in any window"),
      ...ruinSentences(pooled),
      ...overlapSentences(results),
    ],
    figures: featured ? comparisonFigures(featured) : baselineFigures(results, baselineReturns),
    headline: pooledTable(results, index),
    sections: [
      pooledSection(results, index),
      ...(featured ? [comparisonSection(index, comparisons, featured)] : []),
      timeSection(results, index, met),
      limitSection(results, index),
      fundSection(results, baseline),
    ],
  };
}

/** A variant that was not met in the hard windows would look good for missing them, so those met most often come first. */
function bestOf(comparisons: readonly Comparison[]): Comparison | undefined {
  return comparisons.toSorted((a, b) => sharedWindows(b) - sharedWindows(a) || b.utility - a.utility)[0];
}

function variantSentences(
  featured: Comparison,
  all: readonly Comparison[],
  { pooled, windows }: RollingResults,
): string[] {
  const { variant, baseline } = featured;
  const sentences = [comparisonSentence(featured)];
  const shared = sharedWindows(featured);
  const rivals = all.filter((other) => sharedWindows(other) === shared).length;
  if (rivals > 1) {
    const field = rivals < all.length ? "that were met as often" : `set against ${format.quoted(baseline)}`;
    sentences.push(`Of the ${rivals} variants ${field}, it had the highest utility in the average window.`);
  }
  // Pooled figures over different windows cannot be set side by side.
  if (shared < windows.length)
    return [
      ...sentences,
      `Both were met in only ${format.count(shared)} of the ${format.plural(windows.length, "window")}.`,
    ];

  const pair = (metric: string, level: "p05" | "p50"): string =>
    [variant, baseline].map((name) => format.percent(byVariant(pooled, metric).get(name)?.[level])).join(" against ");
  const risk = byVariant(pooled, "volatility").has(variant)
    ? `its median volatility was ${pair("volatility", "p50")}, and `
    : "";
  return [...sentences, `Over all windows, ${risk}its worst 5% of returns began at ${pair("return", "p05")}.`];
}

function baselineFigures({ pooled }: RollingResults, returns: PooledRow): KeyFigure[] {
  const volatility = byVariant(pooled, "volatility").get(returns.variant);
  return [
    ...luckFigures(returns, { label: "Median return", value: format.percent(returns.p50), note: "over a window" }),
    { label: "Median volatility", value: format.percent(volatility?.p50), note: "a year" },
  ];
}

/** `judged` share a variant, with the strongest first. */
function fundSentences(judged: readonly CombinedVerdict[], under: string): string[] {
  if (judged.length === 0) return [];
  const { subject, meanPercentile, separateWindows, pValue } = judged[0];
  const standing = `stood at the ${format.ordinal(meanPercentile)} percentile of the random portfolios${under} in the average window`;
  if (judged.length > 1) {
    return [
      crowdSentence(
        judged.map((fund) => fund.pValue),
        "across separate windows",
      ),
      `The best, ${format.quoted(subject)}, ${standing}.`,
      bestOfSentence(pValue, judged.length),
    ];
  }
  const reading = pValue <= SIGNIFICANT ? "evidence of skill, though not proof" : "not enough to show skill";
  const evidence = `Its record over ${format.plural(separateWindows, "separate window")} is ${reading} (${pEquals(pValue)}).`;
  return [`${format.quoted(subject)} ${standing}. ${evidence}`];
}

function overlapSentences({ windows }: RollingResults): string[] {
  const periods = withoutOverlaps(windows).length;
  if (periods === windows.length) return [];
  return [
    `The windows overlap, and hold only ${format.plural(periods, "separate period")}: this is what happened, not a forecast.`,
  ];
}
