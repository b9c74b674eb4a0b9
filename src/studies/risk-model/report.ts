import type { KeyFigure, Report, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { emptyReport } from "../reports/empty.js";
import { pEquals, SIGNIFICANT } from "../reports/luck.js";
import { ruinSentences } from "../reports/metrics.js";
import { meanOfKnown, spanOf, WindowIndex } from "../reports/windows.js";
import { withoutOverlaps } from "../shared/windows.js";
import type { CorrelationRow, RiskModelResults } from "./results.js";
import { biasSection, correlationSection, type Index, predictionSection, rivalSection } from "./sections.js";

/** A model's record over all variants. */
interface Standing {
  readonly model: string;
  readonly correlation: number;
  readonly bias: number;
}

/** Realised volatility within this share of the prediction counts as about right. */
const FAIR_BIAS = 0.05;

export function riskModelReport(results: RiskModelResults): Report {
  const { windows, models, correlations } = results;
  const title =
    models.length > 1
      ? "Which risk model predicts volatility best?"
      : "How well does the risk model predict volatility?";
  const subtitle = `${spanOf(windows)} · ${format.plural(windows.length, "window")} · ${format.plural(results.portfolios, "random portfolio")}`;
  if (correlations.length === 0) return emptyReport(title, subtitle);

  const index = new WindowIndex<CorrelationRow>(windows, correlations, ({ variant, model }) => [variant, model]);
  const met = results.variants.filter((variant) => results.scores.some((score) => score.variant === variant));
  const standings = models.map((model) => standingOf(model, results)).sort((a, b) => rankOf(b) - rankOf(a));
  const [best, runnerUp] = standings;
  const isRanked = Number.isFinite(best.correlation);
  const scores = scoreTable(results);
  return {
    title,
    subtitle,
    verdict: [
      ...rankingSentences(standings, results, index),
      ...biasSentences(best),
      ...ruinSentences(results.distributions),
    ],
    figures: keyFigures(standings),
    headline: scores,
    sections: [
      correlationSection(results, index, met, scores),
      biasSection(results, index, met),
      predictionSection(results, best.model),
      ...(isRanked && runnerUp ? [rivalSection(results, index, met, best.model)] : []),
    ],
  };
}

/** A model that predicts the same for every portfolio has no correlation, and comes last: below the least, −1. */
function rankOf({ correlation }: Standing): number {
  return Number.isFinite(correlation) ? correlation : -2;
}

function standingOf(model: string, { scores }: RiskModelResults): Standing {
  const own = scores.filter((score) => score.model === model);
  return {
    model,
    correlation: meanOfKnown(own.map((score) => score.meanCorrelation)),
    bias: meanOfKnown(own.map((score) => score.meanBias)),
  };
}

/** A model is called the best only if its lead over the next is more than chance would give. */
function rankingSentences([best, runnerUp]: readonly Standing[], results: RiskModelResults, index: Index): string[] {
  if (!Number.isFinite(best.correlation)) return ["The portfolios do not differ enough for a risk model to rank them."];
  const name = format.quoted(best.model);
  const record = `a mean correlation of ${format.decimal(best.correlation)} between predicted and realised volatility`;
  if (!Number.isFinite(runnerUp?.correlation)) return [`${name} had ${record}.`];

  const rival = format.quoted(runnerUp.model);
  const leads = separateLeads(results, index, best.model, runnerUp.model);
  const wins = leads.filter((lead) => lead > 0).length;
  const pValue = signTest(wins, leads.length);
  const isClear = pValue <= SIGNIFICANT && 2 * wins > leads.length;
  const against = `against ${format.decimal(runnerUp.correlation)} for ${rival}`;
  const ranking = isClear
    ? `${name} predicted best, with ${record}, ${against}.`
    : `No model was clearly the best: ${name} had ${record}, ${against}.`;
  if (leads.length === 0) return [ranking];
  const reading = pValue <= SIGNIFICANT ? "which chance seldom gives" : "which chance could explain";
  const tally = `${format.count(wins)} of ${format.plural(leads.length, "separate window")}`;
  return [ranking, `${name} was ahead in ${tally}, ${reading} (${pEquals(pValue)}).`];
}

/** By how much one model's correlation, averaged over the variants, led another's: in windows that neither overlap nor tie. */
function separateLeads({ variants, windows }: RiskModelResults, index: Index, best: string, rival: string): number[] {
  const [ours, theirs] = [best, rival].map((model) => {
    const lists = variants.map((variant) => index.values(variant, model, (row) => row.correlation));
    return windows.map((_, i) => meanOfKnown(lists.map((list) => list[i])));
  });
  const leads = windows.map((window, i) => ({ ...window, lead: ours[i] - theirs[i] }));
  return withoutOverlaps(leads.filter(({ lead }) => Math.abs(lead) > 0)).map(({ lead }) => lead);
}

/** The chance that fair tosses split at least this unevenly, either way: 2 · Σ C(n, k) / 2ⁿ over the smaller tail. */
export function signTest(wins: number, tosses: number): number {
  let logChance = -tosses * Math.LN2;
  let tail = 0;
  for (let k = 0; k <= Math.min(wins, tosses - wins); k++) {
    tail += Math.exp(logChance);
    logChance += Math.log((tosses - k) / (k + 1));
  }
  return Math.min(1, 2 * tail);
}

function biasSentences({ model, bias }: Standing): string[] {
  if (!Number.isFinite(bias)) return [];
  const error = bias > 1 ? "it understated risk" : "it overstated risk";
  const reading = Math.abs(bias - 1) <= FAIR_BIAS ? "its level was about right" : error;
  return [
    `Realised volatility averaged ${format.decimal(bias)} times what ${format.quoted(model)} predicted, so ${reading}.`,
  ];
}

function keyFigures(standings: readonly Standing[]): KeyFigure[] {
  const [{ model, bias }] = standings;
  const correlations = standings
    .filter(({ correlation }) => Number.isFinite(correlation))
    .slice(0, 3)
    .map((each) => ({ label: each.model, value: format.decimal(each.correlation), note: "mean correlation" }));
  return [
    ...correlations,
    { label: "Realised / predicted", value: format.decimal(bias), note: `by ${model}; 1 is unbiased` },
  ];
}

function scoreTable({ scores, models }: RiskModelResults): Table {
  const hasRivals = models.length > 1;
  return {
    kind: "table",
    columns: ["Variant", "Model", "Mean correlation", "Realised / predicted", hasRivals ? "Windows won" : "Windows"],
    rows: scores.map(({ variant, model, meanCorrelation, meanBias, wins, windows }) => [
      variant,
      model,
      format.decimal(meanCorrelation, 3),
      format.decimal(meanBias),
      hasRivals ? `${format.count(wins)} of ${format.count(windows)}` : format.count(windows),
    ]),
    file: "summary.json",
  };
}
