import { MONEY_KEYS } from "../../mandate/families/money.js";
import { quantile } from "../../math/quantile.js";
import type { Optimum, Prospects } from "../../optimize/optimum.js";
import { bindingOf } from "../../optimize/standings.js";
import type { KeyFigure, Report, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { emptyReport } from "../reports/empty.js";
import { limitSection } from "../reports/limits.js";
import type { OptimizeResults, VariantOptimum } from "./results.js";
import { crowdSection, frontierChart, type Met, variantSections } from "./sections.js";
import { type Measure, measureOf, riskOf, utilityText } from "./wording.js";

/** A bound this near, in the measure's own unit, shows no gap in the figures as they are written. */
const CLOSED_GAP = { percent: 5e-5, number: 5e-4 };
/** Further variants appear in the overview and the exported files alone. */
const MOST_DETAILED = 4;

/** The verdict is on the first variant that was met. */
export function optimizeReport(results: OptimizeResults): Report {
  const title = results.existing ? "What is the best trade?" : "What is the best portfolio?";
  const met = results.variants.filter((variant): variant is Met => variant.optimum !== undefined);
  if (met.length === 0) return emptyReport(title, format.date(results.date));

  const [first] = met;
  const measure = measureOf(results.utility, first.optimum);
  const several = results.variants.length > 1;
  const overview = overviewTable(results.variants, met, measure);
  const detailed = met.slice(0, MOST_DETAILED);
  const cut =
    met.length > MOST_DETAILED ? [`The first ${MOST_DETAILED} are set out below. All are in portfolios.csv.`] : [];
  return {
    title,
    subtitle: `The ${measure.rising ? "highest" : "least"} ${measure.name} that the mandate allows on ${format.date(results.date)}`,
    verdict: [
      answerSentence(first, measure, several),
      boundSentence(first.optimum, measure),
      ...crowdSentences(first, measure),
      ...constraintSentences(results, first.optimum),
    ],
    figures: figuresOf(met, measure)
      .slice(0, 4)
      .map((figure) => keyFigure(figure, first.optimum)),
    headline: overview,
    sections: [
      { title: "The variants side by side", blocks: several ? [...frontierChart(met), overview, ...cut] : [] },
      crowdSection(detailed, measure, several),
      ...detailed.flatMap((variant) => variantSections(results, variant)),
      limitSection(results.limits),
    ],
  };
}

function answerSentence({ variant, optimum }: Met, measure: Measure, several: boolean): string {
  const lead = several ? `Under ${format.quoted(variant)}, the` : "The";
  const { before, trades, turnover, names } = optimum;
  const reached = measure.text(optimum.utility);
  if (!before) {
    const risk = riskOf(optimum);
    const at =
      measure.rising && risk.value !== null
        ? `, at a ${risk.name.toLowerCase()} of ${format.percent(risk.value, 2)}`
        : "";
    return `${lead} best portfolio found holds ${format.plural(names, "name")}, and its ${measure.name} is ${reached}${at}.`;
  }
  if (trades === 0) return `${lead} best course found is not to trade, which leaves the ${measure.name} at ${reached}.`;
  return (
    `${lead} best trade found turns over ${format.compact(turnover)} in ${format.plural(trades, "name")}, ` +
    `and takes the ${measure.name} from ${measure.text(before.utility)} to ${reached}.`
  );
}

function boundSentence({ bound, utility, penalty }: Optimum, measure: Measure): string {
  const rivals = penalty > 0 ? "no portfolio that pays as little for soft breaches" : "no portfolio under this mandate";
  if (bound !== null && Math.abs(measure.of(bound) - measure.of(utility)) < CLOSED_GAP[measure.unit]) {
    return `It is proved that ${rivals} does noticeably better.`;
  }
  if (bound === null || (!measure.rising && measure.of(bound) < CLOSED_GAP.percent)) {
    return "It is not proved that none is better; a higher effort searches longer.";
  }
  return (
    `It is proved that ${rivals} gets ${measure.rising ? "above" : "under"} ${measure.text(bound)}. That bound lets go ` +
    "of whole units and of whatever is not convex, such as a limit on names, so it may be out of reach."
  );
}

function crowdSentences({ crowd }: Met, measure: Measure): string[] {
  if (!crowd) return [];
  const beaten = crowd.below === crowd.count ? "all" : `${format.count(crowd.below)} of`;
  const mandate = crowd.leftOut.length > 0 ? `the mandate without ${format.list(crowd.leftOut)}` : "the same mandate";
  const median = quantile(crowd.utilities, 0.5);
  return [
    `The optimum beats ${beaten} ${format.plural(crowd.count, "random portfolio")} under ${mandate}: a typical one has ` +
      `${measure.text(median)}, and the best ${measure.text(crowd.bestUtility)}.`,
  ];
}

function constraintSentences({ utility }: OptimizeResults, optimum: Optimum): string[] {
  const broken = [...new Set(optimum.breaches.map(({ key }) => String(key)))];
  // The money is held in a narrow band by design, so its binding is no news.
  const binding = bindingOf(optimum.standings, optimum.ruleStandings)
    .filter(({ key }) => !(key in MONEY_KEYS) && !broken.includes(key))
    .map(({ key }) => key);
  const sentences = [];
  if (binding.length > 0) sentences.push(`What binds: ${format.list([...new Set(binding)], 5)}.`);
  if (broken.length > 0) {
    sentences.push(
      `It breaks ${format.list(broken)}, as soft allows, at a price of ${utilityText(utility, optimum.penalty)} in utility.`,
    );
  }
  return sentences;
}

interface Figure {
  readonly label: string;
  text(prospects: Prospects): string;
}

/** The measure, then whichever other figures say something for these optima. */
function figuresOf(met: readonly Met[], measure: Measure): Figure[] {
  const { optimum } = met[0];
  const risk = riskOf(optimum);
  const others: (Figure | false)[] = [
    optimum.expectedReturn !== null && {
      label: "Expected return",
      text: (each): string => format.percent(each.expectedReturn, 2),
    },
    risk.value !== null && { label: risk.name, text: (each): string => format.percent(riskOf(each).value, 2) },
    met.some((each) => each.optimum.cost !== 0) && { label: "Cost", text: (each): string => format.money(each.cost) },
    { label: "Names", text: (each): string => format.count(each.names) },
    optimum.before !== undefined && { label: "Trades", text: (each): string => format.count(each.trades) },
  ];
  return [
    { label: measure.title, text: (each): string => measure.text(each.utility) },
    ...others.filter((figure): figure is Figure => figure !== false && figure.label !== measure.title),
  ];
}

function keyFigure({ label, text }: Figure, optimum: Optimum): KeyFigure {
  const { before, cost, grossValue } = optimum;
  if (label === "Cost")
    return { label, value: text(optimum), note: `${format.percent(cost / grossValue, 3)} of the gross value` };
  return { label, value: text(optimum), note: before && label !== "Trades" ? `from ${text(before)}` : undefined };
}

function overviewTable(variants: readonly VariantOptimum[], met: readonly Met[], measure: Measure): Table {
  const [own, ...others] = figuresOf(met, measure);
  return {
    kind: "table",
    columns: ["Variant", own.label, "Bound", ...others.map(({ label }) => label.replace("Expected return", "Return"))],
    rows: variants.map(({ variant, optimum }) => {
      if (!optimum) return [`${variant} (not met)`, ...[own, own, ...others].map(() => format.MISSING)];
      const bound = optimum.bound === null ? format.MISSING : measure.text(optimum.bound);
      return [variant, own.text(optimum), bound, ...others.map(({ text }) => text(optimum))];
    }),
    note: "No portfolio under a variant's mandate can do better than its bound.",
    file: "optima.csv",
  };
}
