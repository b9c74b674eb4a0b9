import * as Plot from "@observablehq/plot";
import type { FanChart, Line, LineChart, Numbers } from "../chart.js";
import { dateAxis, domainOf, extentOf, leftAxis } from "./axes.js";
import { crowdLabel, type Drawing, type LegendEntry, MUTED, PAPER } from "./drawing.js";
import { COLOURS, type Palette } from "./palette.js";
import { spreadOver, thin } from "./thin.js";

const MOST_DATES = 520;
const MOST_DATES_IN_A_BUNDLE = 80;
const MOST_LINES_IN_A_BUNDLE = 60;
const MOST_DATES_WITH_DOTS = 24;
const MOST_FANS = 3;

type Fan = FanChart["fans"][number];

/** The dates that are drawn of one series: their positions in it, and their times. */
interface Dates {
  readonly kept: readonly number[];
  readonly times: readonly number[];
}

/** Fans and lines through time. */
export function drawThroughTime(chart: FanChart | LineChart, palette: Palette): Drawing | undefined {
  const allFans = chart.kind === "fan" ? chart.fans.filter(({ p50 }) => extentOf([p50])) : [];
  const fans = allFans.slice(0, MOST_FANS);
  const allLines = (chart.lines ?? []).filter(({ values }) => extentOf([values]));
  const isBundle = fans.length + allLines.length > COLOURS;
  const lines = thin(allLines, MOST_LINES_IN_A_BUNDLE);
  const reference = chart.reference === undefined ? [] : [chart.reference];
  const span = extentOf([...fans, ...lines].map(({ dates }) => thin(dates, 2).map(Date.parse)));
  const extent = extentOf([
    ...fans.flatMap(({ p05, p50, p95 }) => [p05, p50, p95]),
    ...lines.flatMap(({ values, low, high }) => (isBundle ? [values] : [values, low, high])),
    reference,
  ]);
  if (span === undefined || extent === undefined) return undefined;

  const lineNames = isBundle ? [crowdLabel(allLines.length, chart, "line")] : lines.map(({ name }) => name);
  const colours = palette.colours([...fans.map(({ name }) => name), ...lineNames]);
  const lineColours = colours.slice(fans.length);
  const isThinned = [...fans, ...lines].some(({ dates }) => dates.length > MOST_DATES);
  return {
    legend: [
      ...fanLegend(fans, colours, fans.length + lines.length > 1),
      ...lineNames.map(
        (label, i): LegendEntry => ({ label, colour: lineColours[i], swatch: lines[i].dashed ? "dashed" : "line" }),
      ),
    ],
    xLabel: chart.dateLabel ?? "Date",
    yLabel: chart.y.label,
    remarks: [
      ...(isThinned ? [`${MOST_DATES} evenly spaced dates are drawn.`] : []),
      ...(isBundle ? [`${lines.length} lines are drawn, through at most ${MOST_DATES_IN_A_BUNDLE} dates each.`] : []),
      ...(fans.length < allFans.length ? [`The first ${fans.length} of ${allFans.length} fans are drawn.`] : []),
    ],
    plot: (size) => ({
      ...leftAxis(domainOf(extent, chart.y), chart.y.unit),
      ...dateAxis(span, size),
      marks: [
        Plot.ruleY(reference, { stroke: MUTED, strokeDasharray: "4 3" }),
        fans.map((fan, i) => fanMarks(fan, colours[i])),
        isBundle ? bundleMark(lines, lineColours[0]) : lines.map((line, i) => lineMarks(line, lineColours[i])),
      ],
    }),
  };
}

function fanLegend(fans: readonly Fan[], colours: readonly string[], isNamed: boolean): LegendEntry[] {
  if (fans.length === 0) return [];
  const colour = fans.length === 1 ? colours[0] : MUTED;
  return [
    ...fans.map(
      ({ name }, i): LegendEntry => ({
        label: isNamed ? `${name}: median` : "Median",
        colour: colours[i],
        swatch: "line",
      }),
    ),
    { label: "Middle half", colour, swatch: "band" },
    { label: "5th to 95th percentile", colour, swatch: "faint-band" },
  ];
}

function datesOf(dates: readonly string[], most: number): Dates {
  const kept = spreadOver(dates.length, most);
  return { kept, times: kept.map((i) => Date.parse(dates[i])) };
}

function valuesOn({ kept }: Dates, values: Numbers): number[] {
  return kept.map((i) => (Number.isFinite(values[i]) ? values[i] : Number.NaN));
}

function fanMarks({ dates, p05, p25, p50, p75, p95 }: Fan, colour: string): Plot.Markish {
  const drawn = datesOf(dates, MOST_DATES);
  return [band(drawn, p05, p95, colour, 0.18), band(drawn, p25, p75, colour, 0.3), curve(drawn, p50, colour, 1.5)];
}

function lineMarks({ dates, values, low, high, dashed }: Line, colour: string): Plot.Markish {
  const drawn = datesOf(dates, MOST_DATES);
  return [low && high && band(drawn, low, high, colour, 0.18), curve(drawn, values, colour, 2, dashed)];
}

/** Whether a value has no neighbour to be joined to. */
function isAlone(values: readonly number[], i: number): boolean {
  return !Number.isFinite(values[i - 1]) && !Number.isFinite(values[i + 1]);
}

/** An area between two levels, and a bar on any date that stands alone. */
function band(dates: Dates, low: Numbers, high: Numbers, colour: string, opacity: number): Plot.Markish {
  const channels = { x: dates.times, y1: valuesOn(dates, low), y2: valuesOn(dates, high) };
  const alone = channels.y1.map((_, i) => isAlone(channels.y1, i));
  const bar = {
    stroke: colour,
    strokeOpacity: opacity,
    strokeWidth: dates.kept.length > MOST_DATES_WITH_DOTS ? 3 : 18,
  };
  return [
    Plot.areaY(dates.kept, { ...channels, fill: colour, fillOpacity: opacity }),
    alone.includes(true) ? Plot.ruleX(dates.kept, { ...channels, ...bar, filter: alone }) : undefined,
  ];
}

/** A line, with a dot on each date where they are few or one stands alone. */
function curve(dates: Dates, values: Numbers, colour: string, strokeWidth: number, dashed = false): Plot.Markish {
  const channels = { x: dates.times, y: valuesOn(dates, values) };
  const dotted = channels.y.map((_, i) => dates.kept.length <= MOST_DATES_WITH_DOTS || isAlone(channels.y, i));
  const dot = { r: 3.5, fill: colour, stroke: PAPER, strokeWidth: 1 };
  return [
    Plot.line(dates.kept, { ...channels, stroke: colour, strokeWidth, strokeDasharray: dashed ? "5 4" : undefined }),
    dotted.includes(true) ? Plot.dot(dates.kept, { ...channels, ...dot, filter: dotted }) : undefined,
  ];
}

function bundleMark(lines: readonly Line[], colour: string): Plot.Markish {
  const points = lines.flatMap(({ dates, values }, line) => {
    const drawn = datesOf(dates, MOST_DATES_IN_A_BUNDLE);
    return valuesOn(drawn, values).map((y, i) => ({ x: drawn.times[i], y, line }));
  });
  const isDots = points.length === lines.length;
  const strokeOpacity = lines.length > 20 ? 0.3 : 0.55;
  return Plot.line(points, { x: "x", y: "y", z: "line", stroke: colour, strokeWidth: isDots ? 6 : 1, strokeOpacity });
}
