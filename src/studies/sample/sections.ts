import type { BarChart } from "../../report/chart.js";
import type { Block, Section, Table } from "../../report/document.js";
import * as format from "../../report/format.js";
import { amountText } from "../reports/amounts.js";
import { seriesName } from "../reports/labels.js";
import type { AssetUse, ConstraintUse, VariantSample } from "./results.js";

/** The sections of the sample study's report. */

const MOST_VARIANTS_WITH_ASSETS = 3;
const MOST_VARIANTS_WITH_TABLES = 6;
const MOST_SIZES = 60;
/** A universe up to this size is charted whole. */
const MOST_ASSETS = 80;
const ASSETS_AT_AN_END = 20;

/** Where the sizes are many, neighbours share a bar. */
export function sizeChart(met: readonly VariantSample[], variants: readonly VariantSample[]): BarChart {
  const fewest = Math.min(...met.map(({ sizes }) => sizes[0].names));
  const most = Math.max(...met.map(({ sizes }) => sizes[sizes.length - 1].names));
  const width = Math.ceil((most - fewest + 1) / MOST_SIZES);
  const barOf = (names: number): number => Math.floor((names - fewest) / width);
  const categories = Array.from({ length: barOf(most) + 1 }, (_, bar) => format.count(fewest + bar * width));
  return {
    kind: "bars",
    upright: true,
    title: "Names held",
    categories,
    categoryLabel: width > 1 ? `Number of names, in steps of ${width}` : "Number of names",
    value: { label: "Share of portfolios", unit: "percent" },
    series: met.map(({ variant, sizes, portfolios }) => {
      const values = categories.map(() => 0);
      for (const { names, count } of sizes) values[barOf(names)] += count / portfolios;
      return { name: seriesName(variant, variants), values };
    }),
  };
}

export function constraintSection(met: readonly VariantSample[], isNamed: boolean): Section {
  const shown = met.slice(0, MOST_VARIANTS_WITH_TABLES);
  const blocks: Block[] = [
    "Each constraint's bounds, beside the range that the portfolios reached. “Binds” is the share of them that stand at a bound, " +
      "or within 1% of the width of the bounds (of the bound itself, where there is one). A count must be exactly at it.",
    ...shown.map((sample) => ({ ...constraintTable(sample), title: isNamed ? sample.variant : undefined })),
  ];
  if (shown.length < met.length)
    blocks.push(`constraints.csv has the other ${format.plural(met.length - shown.length, "variant")}.`);
  return { title: "Which constraints bind", blocks };
}

function constraintTable({ constraints }: VariantSample): Table {
  const hasBreaches = constraints.some(({ breached }) => breached > 0);
  return {
    kind: "table",
    columns: ["Constraint", "Bounds", "Least", "Mean", "Most", "Binds", ...(hasBreaches ? ["Broken"] : [])],
    rows: constraints.map((use) => [
      use.label,
      boundsOf(use),
      ...[use.min, use.mean, use.max].map((value) => amountText(value, use.unit)),
      Number.isFinite(use.low) || Number.isFinite(use.high) ? format.share(use.binding) : format.MISSING,
      ...(hasBreaches ? [format.share(use.breached)] : []),
    ]),
    file: "constraints.csv",
  };
}

function boundsOf(use: ConstraintUse): string {
  const [low, high] = [use.low, use.high].map((end) => (Number.isFinite(end) ? amountText(end, use.unit) : undefined));
  if (low && high) return low === high ? low : `${low} to ${high}`;
  if (low) return `≥ ${low}`;
  return high ? `≤ ${high}` : "none";
}

export function assetSection(met: readonly VariantSample[], isNamed: boolean, trades: boolean): Section {
  const shown = met.slice(0, MOST_VARIANTS_WITH_ASSETS);
  const blocks = shown.map(({ variant, assets }): Block => {
    const title = isNamed ? variant : undefined;
    const note =
      assets.length > MOST_ASSETS ? `The two ends of a universe of ${format.count(assets.length)} assets.` : undefined;
    return { kind: "panels", title, charts: assetCharts(assets, trades), note };
  });
  if (shown.length < met.length)
    blocks.push(`The first ${shown.length} of ${format.count(met.length)} variants are shown.`);
  return { title: "How often each asset appears", blocks };
}

function assetCharts(assets: readonly AssetUse[], trades: boolean): BarChart[] {
  const ranked = assets.toSorted((a, b) => b.long + b.short - (a.long + a.short) || b.traded - a.traded);
  const hasShorts = ranked.some(({ short }) => short > 0);
  const uses: [name: string, use: "long" | "short" | "traded"][] = [[hasShorts ? "Long" : "Held", "long"]];
  if (hasShorts) uses.push(["Short", "short"]);
  if (trades) uses.push(["Traded", "traded"]);
  const include = [ranked.reduce((most, asset) => Math.max(most, ...uses.map(([, use]) => asset[use])), 0)];
  const chartOf = (title: string, part: readonly AssetUse[]): BarChart => ({
    kind: "bars",
    title,
    categories: part.map(({ asset }) => asset),
    value: {
      label: uses.length > 1 ? "Share of portfolios" : "Share of portfolios that hold it",
      unit: "percent",
      include,
    },
    series: uses.map(([name, use]) => ({ name, values: part.map((asset) => asset[use]) })),
  });
  if (ranked.length <= ASSETS_AT_AN_END) return [chartOf("All assets", ranked)];
  const head = ranked.length > MOST_ASSETS ? ASSETS_AT_AN_END : Math.ceil(ranked.length / 2);
  const tail = Math.min(head, ranked.length - head);
  return [chartOf("Held most often", ranked.slice(0, head)), chartOf("Held least often", ranked.slice(-tail))];
}
