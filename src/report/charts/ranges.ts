import * as Plot from "@observablehq/plot";
import type { RangeChart } from "../chart.js";
import * as format from "../format.js";
import { bottomAxis, domainOf, extentOf, rowAxis } from "./axes.js";
import { crowdLabel, type Drawing, INK, type LegendEntry, PAPER, PLAIN } from "./drawing.js";
import { thin } from "./thin.js";

const MOST_ROWS = 50;
const MOST_NAMED_MARKS = 3;
const MOST_MARKS = 200;

export function drawRanges(chart: RangeChart): Drawing | undefined {
  const known = chart.rows.filter(({ p50 }) => Number.isFinite(p50));
  const rows = known.slice(0, MOST_ROWS).map((row, i) => ({ ...row, i }));
  const marks = (chart.marks ?? []).filter(({ value }) => Number.isFinite(value));
  const values = marks.map(({ value }) => value);
  const extent = extentOf([rows.flatMap(({ p05, p50, p95 }) => [p05, p50, p95]), values]);
  if (extent === undefined || rows.length === 0) return undefined;

  const isNamed = marks.length <= MOST_NAMED_MARKS;
  const markLabels = isNamed
    ? marks.map(({ name, value }) => `${name} ${format.inUnit(value, chart.x.unit)}`)
    : [crowdLabel(marks.length, chart, "line")];
  return {
    legend: [
      { label: "Median", colour: PLAIN, swatch: "dot" },
      { label: "Middle half", colour: PLAIN, swatch: "band" },
      { label: "5th to 95th percentile", colour: PLAIN, swatch: "line" },
      ...markLabels.map((label): LegendEntry => ({ label, colour: INK, swatch: "tick" })),
    ],
    xLabel: chart.x.label,
    remarks: [
      ...(known.length > MOST_ROWS ? [`The first ${MOST_ROWS} of ${format.count(known.length)} are drawn.`] : []),
      ...(marks.length > MOST_MARKS ? [`${MOST_MARKS} of the upright lines are drawn.`] : []),
    ],
    plot: (size): Plot.PlotOptions => {
      const names = rowAxis(
        rows.map(({ name }) => name),
        rows.length > 12 ? 19 : 28,
        size,
      );
      return {
        ...names,
        ...bottomAxis(domainOf(extent, chart.x), chart.x.unit, size, names.marginLeft),
        marks: [
          Plot.ruleX(thin(values, MOST_MARKS), { stroke: INK, strokeOpacity: isNamed ? 1 : 0.15 }),
          Plot.ruleY(rows, { y: "i", x1: "p05", x2: "p95", stroke: PLAIN, strokeWidth: 1.5 }),
          Plot.ruleY(rows, { y: "i", x1: "p25", x2: "p75", stroke: PLAIN, strokeWidth: 11, strokeOpacity: 0.45 }),
          Plot.dot(rows, { y: "i", x: "p50", r: 4, fill: PLAIN, stroke: PAPER, strokeWidth: 1 }),
        ],
      };
    },
  };
}
