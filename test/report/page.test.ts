import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { Chart } from "../../src/report/chart.js";
import type { Table } from "../../src/report/document.js";
import { mandateBlocks } from "../../src/report/mandate.js";
import { renderPage } from "../../src/report/page.js";
import { describeRule } from "../../src/report/rules.js";
import { tempFolder } from "../support/cli.js";
import { faultsOf, openPage, skipsBrowser } from "./browser.js";
import { day, FACTS, names, normals, reportOf } from "./fixtures.js";

/** A chart of each kind, with `name` wherever text goes, and a series of `values` for each of `series`. */
function everyChart(name: string, values: ArrayLike<number>, series = [name]): Chart[] {
  const axis = { label: name, unit: "percent" } as const;
  const common = { title: name, note: name };
  const dates = Array.from(values, (_, i) => day(i));
  const each = <Fields>(fields: Fields) => series.map((name) => ({ name, ...fields }));
  const [value] = Array.from(values);
  const fan = { dates, p05: values, p25: values, p50: values, p75: values, p95: values };
  return [
    { ...common, kind: "density", x: axis, series: each({ values }), marks: each({ value }) },
    { ...common, kind: "fan", y: axis, fans: each(fan), lines: each({ dates, values }) },
    { ...common, kind: "lines", y: axis, dateLabel: name, lines: each({ dates, values, low: values, high: values }) },
    {
      ...common,
      kind: "scatter",
      x: axis,
      y: axis,
      series: each({ x: values, y: values }),
      highlights: each({ x: value, y: value }),
    },
    { ...common, kind: "bars", categories: series, value: axis, series: each({ values }) },
    { ...common, kind: "bars", upright: true, categories: series, value: axis, series: each({ values }) },
    { ...common, kind: "ranges", x: axis, rows: each({ p05: value, p25: value, p50: value, p75: value, p95: value }) },
    {
      ...common,
      kind: "uniform",
      subjects: name,
      series: each({ percentiles: Array.from(values, (each) => 50 + 10 * Math.tanh(each)) }),
    },
  ];
}

function saved(page: string) {
  return join(tempFolder({ "report.html": page }), "report.html");
}

test("text stays text, wherever it stands", async () => {
  const name = '"><b onclick=x>&amp;';
  const table = { kind: "table", title: name, columns: [name], rows: [[name]], note: name } as const;
  const panels = { kind: "panels", title: name, charts: everyChart(name, [1, 2]), note: name } as const;
  const page = await renderPage(
    {
      ...reportOf(),
      title: name,
      subtitle: name,
      verdict: [name, name],
      figures: [{ label: name, value: name, note: name }],
      sections: [{ title: name, blocks: [name, table, panels] }],
    },
    {
      ...FACTS,
      jobFile: name,
      mandates: { [name]: { maxWeight: { [name]: 0.1 }, [name]: name }, other: {} },
      inputs: [{ file: name, sha256: name }],
      diagnostics: [{ variant: name, method: name }],
      warnings: [{ code: name, message: name }],
      failedRules: [name],
      unmet: [{ verdict: "impossible", keys: [name], message: name, variant: name }],
    },
  );
  expect(page).not.toContain("<b ");
  expect(page).not.toContain("x>");
  expect(page).toContain("<h1>&quot;&gt;&lt;b onclick=x&gt;&amp;amp;</h1>");
});

test("however large the job, the page stays under 2 MB and says what it leaves out", async () => {
  const many = names(70, "série ");
  const charts = everyChart("large", normals(600), many);
  const table = { kind: "table", columns: ["Name"], rows: names(50_000, "row").map((name) => [name]) } as const;
  const warnings = names(5000, "code").map((code) => ({ code, message: "long ".repeat(500) }));
  const mandates = Object.fromEntries(many.map((name, i) => [name, { names: i, tradable: names(3000, "A") }]));
  const page = await renderPage(reportOf(table, ...Array(20).fill(charts).flat()), { ...FACTS, warnings, mandates });
  expect(Buffer.byteLength(page)).toBeLessThan(2e6);
  for (const notice of ["first 60 of 50,000 rows", "points are drawn", "dates are drawn", "left out", "4,960 more"]) {
    expect(page).toContain(notice);
  }
});

test("a chart with no finite value says so", async () => {
  const charts = everyChart("empty", [Number.NaN, Number.NaN]);
  const page = await renderPage(reportOf(...charts), FACTS);
  expect(page.match(/nothing to draw/g)).toHaveLength(charts.length);
});

test("failed expectations, unmet mandates and warnings are pointed out before any chart", async () => {
  const unmet = [{ verdict: "impossible", keys: ["names"], message: "It is impossible.", variant: "tight" }] as const;
  const warnings = [{ code: "stale", message: "Stale prices." }];
  const page = await renderPage(reportOf(), { ...FACTS, unmet, warnings, failedRules: ["The fund lags."] });
  const [header, body] = page.split("</header>");
  expect(header).toMatch(/The fund lags\..*not always met in “tight”.*1 warning/s);
  expect(body).toMatch(/It is impossible\..*Stale prices\./s);
});

test("the page says how to run the job again", async () => {
  const page = await renderPage(reportOf(), FACTS);
  expect(page).toContain("dartfolio run 'jobs/my job.yaml' --seed 7");
  expect(page).toMatch(/prices\.csv<\/td><td>0123456789abcdef</);
});

describe("the mandate", () => {
  test.each([
    ["grossValue", 1e7, "Gross value", "10,000,000"],
    ["names", [18, 24], "Names held", "18 to 24"],
    ["turnover", [1000, null], "Buys plus sells, in money", "at least 1,000"],
    ["maxWeight", { "*": 0.1, A: 0.025 }, "Largest weight of an asset", "A: 2.5%; others: 10%"],
    ["largestWeights", { 4: 0.15 }, "Sum of the 4 largest weights", "at most 15%"],
    ["expectedReturn", 0.05, "Expected return", "at least 5%"],
    ["expectedReturn", [{ alpha: "gloom", bounds: 0.05 }], "Expected return, by gloom", "at most 5%"],
    ["volatility", { timesMinimum: 1.2 }, "Volatility", "at most 1.2 × the least that the other rules allow"],
    ["volatility", [{ risk: "factor", bounds: [0.1, 0.2] }], "Volatility, by factor", "10% to 20%"],
    ["linear", [{ by: "sector", bounds: [0.05, 1.2] }], "Weight by sector", "5% to 120%"],
    ["linear", [{ by: "beta", bounds: [0.9, 1] }], "Sum of beta × weight", "0.9 to 1"],
    [
      "linear",
      [{ by: "sector", style: "count", side: "long", bounds: 3 }],
      "Long count of names by sector",
      "at most 3",
    ],
  ])("%s %j is put into words", (key, value, rule, limit) => {
    expect(describeRule(key, value, ["beta"])).toEqual([[rule, limit]]);
  });

  test("a variant that changes or removes a usual rule says so", () => {
    const usual = { names: 30, maxWeight: 0.1 };
    const [, own] = mandateBlocks({ a: usual, b: usual, c: { names: 10 } });
    expect((own as Table).rows.slice(2)).toEqual([
      ["c", "Names held", "at most 10"],
      ["c", "Largest weight of an asset", "lifted"],
    ]);
  });

  test("what the variants share is said once", () => {
    const [shared, own] = mandateBlocks({ free: { names: 30 }, small: { names: 30, maxWeight: 0.05 } });
    expect(shared).toMatchObject({ rows: [["Names held", "at most 30"]] });
    expect(own).toMatchObject({
      rows: [
        ["free", "No change", ""],
        ["small", "Largest weight of an asset", "5%"],
      ],
    });
  });
});

describe.skipIf(skipsBrowser)("in a browser", () => {
  test.each([
    ["a few values with a gap", [0.1, Number.NaN, 0.3, 0.2], ["a", "b"]],
    ["one value", [0], ["a"]],
    ["huge values", [-3e7, 1e7, 5e7], ["a"]],
    ["tiny differences", [0.1, 0.1000001], ["a"]],
    ["many series", normals(900), names(70, "A rather long name ")],
  ])("every kind of chart holds %s", async (_, values, series) => {
    expect(await faultsOf(saved(await renderPage(reportOf(...everyChart("chart", values, series)), FACTS)))).toEqual(
      [],
    );
  });

  test("the page is dark on a dark screen, and white in print", async () => {
    const page = await openPage(saved(await renderPage(reportOf(), FACTS)));
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await background()).toBe("rgb(20, 24, 30)");
    await page.emulateMedia({ media: "print" });
    expect(await background()).toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ media: null, colorScheme: null });
  });
});
