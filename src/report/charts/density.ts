import * as Plot from "@observablehq/plot";
import { quantileOfSorted } from "../../math/quantile.js";
import type { DensityChart } from "../chart.js";
import * as format from "../format.js";
import { bottomAxis, domainOf, type Extent, extentOf } from "./axes.js";
import { crowdLabel, type Drawing, INK, type LegendEntry, type Size } from "./drawing.js";
import { COLOURS, type Palette } from "./palette.js";
import { type Outcomes, type Profile, profileOf } from "./profile.js";
import { drawRanges } from "./ranges.js";
import { bulkOf } from "./smooth.js";
import { BOLD, fitText, LABEL_STYLE, textWidth } from "./text.js";
import { sortedFinite, thin } from "./thin.js";

const MOST_LABELS = 6;
const MOST_TICKS = 400;
const LABEL_HEIGHT = 18;
/** From a mark's rule to its label. */
const LABEL_GAP = 5;
/** The most that the two margins take of a chart's width. */
const MARGINS = 50;
/** Each series' pins are shorter than the last's by this share of the peak, so that equal ones can be told apart. */
const PIN_STEP = 1 / 8;

type Marks = NonNullable<DensityChart["marks"]>;

export function drawDensity(chart: DensityChart, palette: Palette): Drawing | undefined {
  const series: Outcomes[] = chart.series
    .map(({ name, values, count }) => ({ name, sorted: sortedFinite(values), count: count ?? values.length }))
    .filter(({ sorted }) => sorted.length > 0);
  const marks = (chart.marks ?? []).filter(({ value }) => Number.isFinite(value)).sort((a, b) => a.value - b.value);
  if (series.length > COLOURS) return drawAsRanges(chart, series, marks);
  const extent = extentOf([...series.map(({ sorted }) => bulkOf(sorted)), marks.map(({ value }) => value)]);
  if (extent === undefined || series.length === 0) return undefined;

  const domain = domainOf(extent, chart.x);
  const colours = palette.colours(series.map(({ name }) => name));
  const profiles = series.map((outcomes) => profileOf(outcomes, domain));
  const curves = profiles.map(({ curve }) => curve);
  const peak = extentOf(curves.map((curve) => curve?.map(([, density]) => density)))?.[1] || 1;
  const isLabelled = marks.length <= MOST_LABELS;
  const legend = series.map(({ name }, i): LegendEntry => ({ label: name, colour: colours[i], swatch: "line" }));
  if (!isLabelled) legend.push({ label: crowdLabel(marks.length, chart, "tick"), colour: INK, swatch: "tick" });
  return {
    legend,
    xLabel: chart.x.label,
    yLabel: curves.some(Boolean) ? "How common (density)" : undefined,
    remarks: [
      ...pinRemarks(series, profiles, chart),
      ...(marks.length > MOST_TICKS ? [`${MOST_TICKS} of the ticks are drawn, evenly spaced in rank.`] : []),
    ],
    plot: (size): Plot.PlotOptions => {
      const headroom = isLabelled ? marks.length * LABEL_HEIGHT : 0;
      return {
        ...bottomAxis(domain, chart.x.unit, size),
        height: (curves.some(Boolean) ? 0.85 : 0.4) * size.height + headroom,
        y: { axis: null, domain: [0, peak], insetTop: headroom + 6 },
        marks: [
          profiles.map((profile, i) => profileMarks(profile, peak * (1 - i * PIN_STEP), colours[i])),
          Plot.ruleY([0], { strokeOpacity: 0.4 }),
          isLabelled ? labelledMarks(marks, chart, domain, size) : ticks(marks, peak),
        ],
      };
    },
  };
}

/** So many curves could not be told apart. */
function drawAsRanges(
  { title, x, subjects }: DensityChart,
  series: readonly Outcomes[],
  marks: Marks,
): Drawing | undefined {
  const rows = series.map(({ name, sorted }) => {
    const [p05, p25, p50, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((p) => quantileOfSorted(sorted, p));
    return { name, p05, p25, p50, p75, p95 };
  });
  return drawRanges({ kind: "ranges", title, x, rows, marks, subjects });
}

function pinRemarks(series: readonly Outcomes[], profiles: readonly Profile[], { x }: DensityChart): string[] {
  const heaps = profiles.flatMap((profile, i) =>
    profile.heaps.map(({ value, share }) => {
      const whose = series.length > 1 ? ` under ${format.quoted(series[i].name)}` : "";
      return `about ${format.share(share)} at ${format.inUnit(value, x.unit)}${whose}`;
    }),
  );
  const isBare = profiles.some(({ curve }) => curve === undefined);
  return [
    ...(isBare ? ["Outcomes too few or too alike for a curve are drawn as pins."] : []),
    ...(heaps.length > 0 ? [`A pin marks outcomes that tie: ${format.list(heaps, 4)}.`] : []),
  ];
}

function profileMarks({ curve, pins }: Profile, pinHeight: number, colour: string): Plot.Markish {
  const heads = pins.map((value) => [value, pinHeight]);
  const curveMarks = curve && [
    Plot.areaY(curve, { x: "0", y1: 0, y2: "1", fill: colour, fillOpacity: 0.16 }),
    Plot.line(curve, { stroke: colour, strokeWidth: 2 }),
  ];
  if (pins.length === 0) return curveMarks;
  return [
    curveMarks,
    Plot.ruleX(heads, { x: "0", y1: 0, y2: "1", stroke: colour, strokeWidth: 2 }),
    Plot.dot(heads, { fill: colour, r: 4 }),
  ];
}

/** Each label has a row above the curves. Where they fit, all run one way, in steps that clear each other's rules. */
function labelledMarks(marks: Marks, { x }: DensityChart, [low, high]: Extent, size: Size): Plot.Markish {
  const labels = marks.map(({ name, value }) => {
    const place = (value - low) / (high - low);
    const figure = `: ${format.inUnit(value, x.unit)}`;
    const roomForName = (share: number): number =>
      (share * (size.width - MARGINS) - LABEL_GAP) / BOLD - textWidth(figure);
    return { name, value, figure, left: roomForName(place), right: roomForName(1 - place) };
  });
  const side = (["right", "left"] as const).find((way) => labels.every((label) => textWidth(label.name) <= label[way]));
  const rightward = labels.filter(({ left, right }) => (side === undefined ? right >= left : side === "right"));
  const leftward = labels.filter((label) => !rightward.includes(label)).reverse();
  return [...rightward, ...leftward].map(({ name, value, figure, left, right }, row) => {
    const runsRight = row < rightward.length;
    const room = runsRight ? right : left;
    // The axis gives the figure too, so the name has first call on the room.
    const text = textWidth(name) <= room ? fitText(name, room) + figure : fitText(name, room + textWidth(figure));
    return [
      Plot.ruleX([value], { stroke: INK, strokeWidth: 1.5, insetTop: row * LABEL_HEIGHT }),
      Plot.text([value], {
        ...LABEL_STYLE,
        x: Plot.identity,
        text: [text],
        frameAnchor: "top",
        textAnchor: runsRight ? "start" : "end",
        dx: runsRight ? LABEL_GAP : -LABEL_GAP,
        dy: row * LABEL_HEIGHT + 1,
      }),
    ];
  });
}

function ticks(marks: Marks, peak: number): Plot.Markish {
  return Plot.ruleX(thin(marks, MOST_TICKS), { x: "value", y1: 0, y2: 0.1 * peak, stroke: INK, strokeOpacity: 0.55 });
}
