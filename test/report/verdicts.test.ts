// The figures follow by hand from the rules in fixtures.ts.
import { describe, expect, test } from "vitest";
import { bestOfSentence, crowdSentence, luckSentence, shareBeaten } from "../../src/studies/reports/luck.js";
import { riskModelReport, signTest } from "../../src/studies/risk-model/report.js";
import { rollingReport } from "../../src/studies/rolling/report.js";
import { sampleReport } from "../../src/studies/sample/report.js";
import { staticReport } from "../../src/studies/static/report.js";
import { day, riskModelResults, rollingResults, sampleResults, staticResults } from "./fixtures.js";

describe("skill and luck", () => {
  test("skill is claimed only at p ≤ 0.05, and from enough portfolios to reach that", () => {
    expect(luckSentence(0.05, 999)).toContain("which is evidence of skill");
    expect(luckSentence(0.051, 999)).toContain("luck could still explain it");
    expect(luckSentence(0.3, 999)).toContain("30% of the time (p = 0.30), so this is no evidence of skill");
    expect(luckSentence(1 / 11, 10)).toContain("too few");
  });

  test("many funds are set against what luck would give", () => {
    expect(crowdSentence([0.01, ...Array(39).fill(0.5)], "in all")).toMatch(
      /^1 of the 40 funds .* would give 2 on average/,
    );
    expect(bestOfSentence(0.01, 40)).toContain("not enough to show skill (p = 0.40)");
    expect(bestOfSentence(0.001, 40)).toContain("still evidence of skill (p = 0.040)");
  });

  test("a tie is not beaten", () => {
    expect([shareBeaten(1, 100), shareBeaten(21 / 101, 100), shareBeaten(1 / 101, 100)]).toEqual([0, 0.8, 1]);
  });
});

describe("static", () => {
  test("opens with the fund's standing", () => {
    const { verdict, headline } = staticReport(staticResults({ funds: ["alpha"] }));
    expect(verdict[0]).toMatch(/^“alpha” returned .* ahead of 98% of 1,000 random portfolios\. .*p = 0\.021/);
    expect(headline.rows[0].slice(2)).toEqual(["98.0", "0.021"]);
  });

  test("names the variant that it judges by, and the one that was not met", () => {
    const { verdict, headline } = staticReport(staticResults({ variants: ["tight", "free"], unmet: ["tight"] }));
    expect(verdict[0]).toContain("under “free”, the median random portfolio returned 8.0%");
    expect(headline.rows.map(([variant]) => variant)).toEqual(["tight (not met)", "free"]);
  });

  test("names a fund that has no verdict", () => {
    const results = { ...staticResults({ funds: ["alpha"] }), funds: ["alpha", "young"] };
    expect(staticReport(results).verdict).toContain("“young” could not be judged over the whole period.");
  });

  test("does not clear several funds of skill on too few portfolios", () => {
    const { verdict } = staticReport(staticResults({ funds: ["alpha", "beta"], count: 18 }));
    expect(verdict).toContain("There are too few random portfolios to tell skill from luck.");
    expect(verdict.join(" ")).not.toContain("Neither fund");
  });

  test("marks a fund once, unless its value depends on the variant", () => {
    // Made-up funds keep their rank, so they differ by variant, as a strategy does.
    const results = staticResults({ variants: ["free", "capped"], funds: ["traded", "held"] });
    const verdicts = results.verdicts.map((row) => (row.subject === "held" ? { ...row, value: 0.05 } : row));
    const [free, capped] = verdicts.filter(({ subject, metric }) => subject === "traded" && metric === "return");
    expect(staticReport({ ...results, verdicts }).sections[0].blocks[0]).toMatchObject({
      subjects: "results of funds",
      marks: [
        { name: "traded (free)", value: free.value },
        { name: "traded (capped)", value: capped.value },
        { name: "held", value: 0.05 },
      ],
    });
  });

  test("counts ruined paths", () => {
    expect(staticReport(staticResults({ spread: 30 })).verdict.at(-1)).toMatch(
      /^\d+ of 1,000 portfolios lost everything/,
    );
  });
});

describe("rolling", () => {
  const results = rollingResults({ variants: ["free", "capped"] });

  test("says what the constraint cost and what it saved", () => {
    const { verdict, figures } = rollingReport(results);
    expect(verdict[0]).toMatch(/“capped” gave up 2\.0 .* rising window, and saved 5\.0 .* falling window/);
    expect(verdict[1]).toContain("15.0% against 20.0%");
    expect(verdict.at(-1)).toContain("only 6 separate periods");
    expect(figures.map(({ value }) => value)).toEqual(["−2.0 points", "+5.0 points", "−5.0 points", "33%"]);
  });

  test("compares only the windows in which both variants were met", () => {
    const distributions = results.distributions.filter(({ variant, start }) => variant === "free" || start < day(60));
    const { verdict } = rollingReport({ ...results, distributions });
    expect(verdict[0]).not.toContain("falling");
    expect(verdict[1]).toBe("Both were met in only 2 of the 12 windows.");
  });

  test("names a fund that has no verdict", () => {
    expect(rollingReport({ ...results, funds: ["young"] }).verdict).toContain(
      "“young” could not be judged in any window.",
    );
  });

  test("a variant is not featured for having missed the falling windows", () => {
    const three = rollingResults({ variants: ["free", "lucky", "capped"] });
    const distributions = three.distributions.filter(({ variant, start }) => variant !== "lucky" || start < day(60));
    const { verdict, headline } = rollingReport({ ...three, distributions });
    expect(verdict[0]).toContain("“capped”");
    expect(headline.rows.map(([variant]) => variant)).toEqual(["free", "lucky (2 windows)", "capped"]);
  });
});

describe("risk-model", () => {
  test("names the best model, tests its lead, and gives its bias", () => {
    const [ranking, lead, bias] = riskModelReport(riskModelResults()).verdict;
    expect(ranking).toMatch(/^“factor” predicted best.* 0\.70 .* against 0\.60 for “sample”/);
    expect(lead).toMatch(/6 of 6 separate windows.*p = 0\.031/);
    expect(bias).toMatch(/1\.25 times .* understated/);
  });

  test("names no winner where too few windows bear out the lead", () => {
    expect(riskModelReport(riskModelResults({ windows: 4 })).verdict[0]).toMatch(/^No model was clearly the best/);
  });

  test("the sign test is the two-sided binomial one", () => {
    // 8 of 10: 2 · (1 + 10 + 45) / 1024.
    expect(signTest(8, 10)).toBeCloseTo(112 / 1024, 12);
    expect(signTest(2, 10)).toBeCloseTo(112 / 1024, 12);
    expect(signTest(1500, 3000)).toBe(1);
  });
});

test("sample gives the names held and the limits that bind, and shows open bounds as none", () => {
  const { verdict, sections } = sampleReport(sampleResults());
  expect(verdict.join(" ")).toMatch(/each hold 20 of 70 assets.* maxWeight \(12%\)/);
  const rows = sections
    .flatMap(({ blocks }) => blocks)
    .flatMap((block) => (typeof block === "object" && "rows" in block ? [...block.rows] : []));
  expect(rows).toContainEqual(["linear beta", "none", "0.8", "1", "1.2", "–"]);
});
