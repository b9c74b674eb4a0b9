import type { Optimum, Prospects } from "../../optimize/optimum.js";
import type { Standing } from "../../optimize/standings.js";
import type { Chart, ScatterChart } from "../../report/chart.js";
import type { Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { amountText } from "../reports/amounts.js";
import { underVariant } from "../reports/labels.js";
import type { Crowd, OptimizeResults, VariantOptimum } from "./results.js";
import { type Measure, riskOf, utilityText } from "./wording.js";

export type Met = VariantOptimum & { readonly optimum: Optimum };

type Highlight = NonNullable<ScatterChart["highlights"]>[number];

function pointsOf(name: string, prospects: Prospects | undefined): Highlight[] {
  const risk = prospects ? riskOf(prospects).value : null;
  return prospects && prospects.expectedReturn !== null && risk !== null
    ? [{ name, x: risk, y: prospects.expectedReturn }]
    : [];
}

function axesOf(optimum: Optimum): Pick<ScatterChart, "x" | "y"> {
  return { x: { label: riskOf(optimum).name, unit: "percent" }, y: { label: "Expected return", unit: "percent" } };
}

/** The variants' optima, joined where more risk always brings more return, as along a frontier. */
export function frontierChart(met: readonly Met[]): Chart[] {
  const points = met.flatMap(({ variant, optimum }) => pointsOf(variant, optimum)).sort((a, b) => a.x - b.x);
  if (points.length < 2) return [];
  const joined = points.length > 2 && points.every(({ y }, k) => k === 0 || y >= points[k - 1].y);
  const series = [{ name: "Optima", x: points.map(({ x }) => x), y: points.map(({ y }) => y), joined }];
  const highlights = [...points, ...pointsOf("Existing", met[0].optimum.before)];
  return [{ kind: "scatter", title: "Each variant's optimum", ...axesOf(met[0].optimum), series, highlights }];
}

export function crowdSection(met: readonly Met[], measure: Measure, several: boolean): Section {
  const charts = met.flatMap(({ variant, optimum, crowd }) =>
    crowd ? crowdChart(optimum, crowd, measure, several ? variant : undefined) : [],
  );
  const note =
    "The random portfolios are drawn uniformly over what the mandate allows. Returns and risks are annual forecasts, before costs.";
  const blocks = charts.length === 1 ? [{ ...charts[0], note }] : [{ kind: "panels", charts, note } as const];
  return { title: "The optimum among random portfolios", blocks };
}

/** Risk against expected return; or, where the job lacks one of them, whichever figure the objective is about. */
function crowdChart(optimum: Optimum, crowd: Crowd, measure: Measure, variant: string | undefined): Chart {
  const name = "Random portfolios";
  const highlights = [...pointsOf("Optimum", optimum), ...pointsOf("Existing", optimum.before)];
  if (highlights.length > 0) {
    const series = [{ name, x: crowd.risks, y: crowd.returns }];
    return { kind: "scatter", title: variant ?? "Risk and expected return", ...axesOf(optimum), series, highlights };
  }
  const marks = [{ name: "Optimum", value: measure.of(optimum.utility) }];
  if (optimum.before) marks.push({ name: "Existing", value: measure.of(optimum.before.utility) });
  const x = { label: measure.title, unit: measure.unit };
  const series = [{ name, values: crowd.utilities.map(measure.of) }];
  return { kind: "density", title: variant ?? measure.title, x, series, marks };
}

export function variantSections(results: OptimizeResults, { variant, optimum }: Met): Section[] {
  const under = underVariant(variant, results.variants);
  return [
    {
      title: `${optimum.before ? "The trade" : "The portfolio"}${under}`,
      blocks: [
        beforeAndAfter(results, optimum),
        optimum.before ? tradeList(results, optimum) : holdingList(results, optimum),
      ],
    },
    {
      title: `The constraints${under}`,
      blocks: [standingsTable(optimum), ...ruleParagraph(optimum), breachTable(optimum)],
    },
  ];
}

function beforeAndAfter(results: OptimizeResults, optimum: Optimum): Table {
  const sides = optimum.before ? [optimum.before, optimum] : [optimum];
  const row = (label: string, text: (prospects: Prospects) => string): string[] => [label, ...sides.map(text)];
  const rows = [
    row(results.utility === "informationRatio" ? "Information ratio" : "Utility", ({ utility }) =>
      utilityText(results.utility, utility),
    ),
    row("Expected return", ({ expectedReturn }) => format.percent(expectedReturn, 2)),
    row("Volatility", ({ volatility }) => format.percent(volatility, 2)),
    row("Tracking error", ({ trackingError }) => format.percent(trackingError, 2)),
    row("Cost of trading", ({ cost }) => format.money(cost)),
    row("Buys plus sells", ({ turnover }) => format.money(turnover)),
    row("Gross value", ({ grossValue }) => format.money(grossValue)),
    row("Net value", ({ netValue }) => format.money(netValue)),
    row("Names held", ({ names }) => format.count(names)),
  ];
  return {
    kind: "table",
    columns: optimum.before ? ["", "Before", "After"] : ["", "Optimum"],
    rows: rows.filter((cells) => cells.at(-1) !== format.MISSING),
  };
}

function unitsText(units: number): string {
  return Math.abs(units - Math.round(units)) < 1e-7 ? format.count(units) : format.decimal(units, 3);
}

function tradeList(
  { assets, prices, existing = new Float64Array(assets.length) }: OptimizeResults,
  optimum: Optimum,
): Table {
  const { units, grossValue, before } = optimum;
  const traded = (i: number): number => (units[i] - existing[i]) * prices[i];
  const order = [...units.keys()].filter((i) => units[i] !== existing[i]).sort((a, b) => traded(a) - traded(b));
  return {
    kind: "table",
    title: "Trade list",
    columns: ["Asset", "Order", "Units", "Price", "Value", "Units after", "Weight before", "Weight after"],
    rows: order.map((i) => [
      assets[i],
      orderName(existing[i], units[i]),
      unitsText(Math.abs(units[i] - existing[i])),
      format.decimal(prices[i], 2),
      format.money(Math.abs(traded(i))),
      unitsText(units[i]),
      format.percent(before && (existing[i] * prices[i]) / before.grossValue, 2),
      format.percent((units[i] * prices[i]) / grossValue, 2),
    ]),
    file: "trades.csv",
  };
}

function orderName(before: number, after: number): string {
  if (before > 0 && after < 0) return "Sell, then short";
  if (before < 0 && after > 0) return "Cover, then buy";
  if (after < before) return after < 0 ? "Sell short" : "Sell";
  return before < 0 ? "Cover" : "Buy";
}

function holdingList({ assets, prices }: OptimizeResults, { units, grossValue }: Optimum): Table {
  const value = (i: number): number => units[i] * prices[i];
  const order = [...units.keys()].filter((i) => units[i] !== 0).sort((a, b) => value(b) - value(a));
  return {
    kind: "table",
    title: "Holdings",
    columns: ["Asset", "Units", "Price", "Value", "Weight"],
    rows: order.map((i) => [
      assets[i],
      unitsText(units[i]),
      format.decimal(prices[i], 2),
      format.money(value(i)),
      format.percent(value(i) / grossValue, 2),
    ]),
    file: "portfolios.csv",
  };
}

function standingsTable({ standings, breaches }: Optimum): Table {
  const status = ({ label, binds }: Standing): string => {
    if (breaches.some((breach) => breach.label === label)) return "broken (soft)";
    return binds ? "binds" : "has room";
  };
  return {
    kind: "table",
    columns: ["Constraint", "Least", "Optimum", "Most", "Status"],
    rows: standings
      .toSorted((a, b) => Number(b.binds) - Number(a.binds))
      .map((standing) => {
        const { label, low, value, high, unit } = standing;
        return [label, ...[low, value, high].map((amount) => amountText(amount, unit)), status(standing)];
      }),
    note: "A constraint binds where the optimum is within about two units of a traded asset from its bound.",
  };
}

function ruleParagraph({ ruleStandings }: Optimum): string[] {
  const phrases = ruleStandings.map(
    ({ key, assets }) => `${key} binds on ${assets.length > 0 ? format.list(assets, 8) : "none"}`,
  );
  return phrases.length > 0 ? [`Of the rules on single assets, ${phrases.join("; ")}.`] : [];
}

function breachTable({ breaches }: Optimum): Table {
  return {
    kind: "table",
    title: "Soft constraints that are broken",
    columns: ["Constraint", "Bound", "Optimum", "Breach", "Price per unit", "Penalty"],
    rows: breaches.map(({ label, low, high, value, breach, price, penalty }) => [
      label,
      ...[value > high ? high : low, value, breach, price, penalty].map((amount) => format.significant(amount, 4)),
    ]),
    note: "Each is in its constraint's own unit: money, a fraction or a count. The penalties are weighed against the utility, and are not part of it.",
  };
}
