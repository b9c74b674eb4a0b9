import { sum } from "../../math/numbers.js";
import type { KeyFigure, Report, Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { emptyReport } from "../reports/empty.js";
import { limitSection } from "../reports/limits.js";
import { byVariant, densityChart, metricName, metricValue } from "../reports/metrics.js";
import type { SampleResults, VariantSample } from "./results.js";
import { assetSection, constraintSection, sizeChart } from "./sections.js";

/** A limit is said to bind if at least this share of the portfolios stand at it. */
const OFTEN = 0.05;
/** The money sits in a narrow band and the counts at their ends by design, so their binding is no news. */
const ALWAYS_BINDING = ["grossValue", "netValue", "longValue", "shortValue", "names", "trades"];

/** The metrics that say most about a sample, the most telling first. */
const TELLING = ["tradedValue", "predictedVolatility", "largestWeight"];

/** The verdict is on the first variant that was met. */
export function sampleReport(results: SampleResults): Report {
  const { variants, trades } = results;
  const title = trades ? "What could be traded under this mandate?" : "What could be held under this mandate?";
  const total = sum(variants.map(({ portfolios }) => portfolios));
  const subtitle = `${format.plural(total, trades ? "random trade" : "random portfolio")} on ${format.date(results.date)}`;
  const met = variants.filter(({ portfolios }) => portfolios > 0);
  if (met.length === 0) return emptyReport(title, subtitle);

  const overview = overviewTable(results);
  return {
    title,
    subtitle,
    verdict: [holdingSentence(results, met[0]), ...breachSentences(met), ...bindingSentences(met[0])],
    figures: keyFigures(results, met[0].variant),
    headline: overview,
    sections: [
      shapeSection(results, met, overview),
      constraintSection(met, variants.length > 1),
      limitSection(results.limits),
      assetSection(met, variants.length > 1, trades),
    ],
  };
}

function namesHeld({ sizes }: VariantSample): string {
  if (sizes.length === 0) return format.MISSING;
  const [fewest, most] = [sizes[0].names, sizes[sizes.length - 1].names].map(format.count);
  return fewest === most ? fewest : `${fewest} to ${most}`;
}

function holdingSentence({ variants, distributions, trades }: SampleResults, sample: VariantSample): string {
  const { variant, portfolios, assets } = sample;
  const [noun, verb] = trades ? ["trade", "leave"] : ["portfolio", "hold"];
  const which = portfolios === 1 ? `one ${noun} ${verb}s` : `${format.plural(portfolios, noun)} each ${verb}`;
  const opening = variants.length > 1 ? `Under ${format.quoted(variant)}, the` : "The";
  const holding = `${opening} ${which} ${namesHeld(sample)} of ${format.plural(assets.length, "asset")}${trades ? " held" : ""}`;
  const [row] = TELLING.flatMap((metric) => byVariant(distributions, metric).get(variant) ?? []);
  if (row === undefined) return `${holding}.`;
  const [low, high] = [row.p05, row.p95].map((value) => metricValue(row.metric, value));
  const name = `${row.metric === "tradedValue" ? "" : "a "}${metricName(row.metric).toLowerCase()}`;
  if (low === high) return `${holding}, with ${name} of ${low}.`;
  return `${holding}, and nine in ten have ${name} between ${low} and ${high}.`;
}

function bindingSentences({ constraints }: VariantSample): string[] {
  const rules = constraints.filter(({ key }) => !ALWAYS_BINDING.includes(key));
  if (rules.length === 0) return [];
  const binding = rules.filter((rule) => rule.binding >= OFTEN).sort((a, b) => b.binding - a.binding);
  const named = binding.map((rule) => `${format.shorten(rule.label, 50)} (${format.share(rule.binding)})`);
  const finding =
    binding.length === 0
      ? `no limit binds in as many as ${format.share(OFTEN)} of them`
      : `what binds most often is ${format.list(named, 4)}`;
  return [`Apart from the money and the number of names, ${finding}.`];
}

function breachSentences(met: readonly VariantSample[]): string[] {
  const broken = new Set(
    met.flatMap(({ constraints }) => constraints.filter(({ breached }) => breached > 0).map(({ label }) => label)),
  );
  return broken.size === 0
    ? []
    : [`Some of the portfolios that were read in break the mandate, on ${format.list([...broken], 4)}.`];
}

/** Those measured, less the count of names, which has its own chart. */
function metricsOf({ distributions }: SampleResults): string[] {
  return [...new Set(distributions.map(({ metric }) => metric))].filter((metric) => metric !== "names");
}

function keyFigures(results: SampleResults, variant: string): KeyFigure[] {
  return metricsOf(results)
    .flatMap((metric) => byVariant(results.distributions, metric).get(variant) ?? [])
    .slice(0, 4)
    .map(({ metric, p50, min, max }) => ({
      label: metricName(metric),
      value: metricValue(metric, p50),
      note: min === max ? undefined : `median, from ${metricValue(metric, min)} to ${metricValue(metric, max)}`,
    }));
}

function overviewTable(results: SampleResults): Table {
  const metrics = metricsOf(results).filter((metric) => TELLING.includes(metric));
  const medians = metrics.map((metric) => byVariant(results.distributions, metric));
  return {
    kind: "table",
    columns: ["Variant", "Portfolios", "Names", ...metrics.map(metricName)],
    rows: results.variants.map((sample) => [
      sample.portfolios > 0 ? sample.variant : `${sample.variant} (not met)`,
      format.count(sample.portfolios),
      namesHeld(sample),
      ...metrics.map((metric, i) => metricValue(metric, medians[i].get(sample.variant)?.p50)),
    ]),
    note: "The figures after the names are medians.",
    file: "distributions.csv",
  };
}

function shapeSection(results: SampleResults, met: readonly VariantSample[], overview: Table): Section {
  const densities = metricsOf(results).map((metric) => densityChart(metric, results.distributions, results.variants));
  const note = "The effective number of names is how many equal holdings would be as concentrated: 1 / Σ weight².";
  const charts = [sizeChart(met, results.variants), ...densities];
  return { title: "What the portfolios look like", blocks: [{ kind: "panels", charts, note }, overview] };
}
