import type { SampleJob } from "../../job/job.js";
import type { Period } from "../held/design.js";
import { type Conclusion, type ContextOf, heldStudy } from "../held/held.js";
import type { Held } from "../held/reducer.js";
import { withoutShapes, writeRows } from "../shared/tables.js";
import type { Study, Tables } from "../study.js";
import { sampleMetrics, sampleScores } from "./metrics.js";
import { type Census, census } from "./probe.js";
import type { VariantSample } from "./results.js";

const CONSTRAINT_COLUMNS = [
  "variant",
  "key",
  "constraint",
  "unit",
  "low",
  "high",
  "min",
  "mean",
  "max",
  "binding",
  "breached",
] as const;
const ASSET_COLUMNS = ["variant", "asset", "long", "short", "traded", "meanWeight"] as const;

/** What could be held or traded under a mandate? */
export const study: Study = heldStudy<SampleJob, Census, VariantSample>({
  hasWindows: false,
  pools: false,
  metrics: sampleMetrics,
  score: sampleScores,
  probe: census,
  periods: ({ day }: SampleJob): Period[] => [{ day, ends: [day] }],
  conclude,
});

async function conclude(
  { results, findings }: Held<VariantSample>,
  { market, job }: ContextOf<SampleJob>,
  tables: Tables,
): Promise<Conclusion> {
  const constraintRows = findings.flatMap(({ variant, constraints }) =>
    constraints.map((use) => ({ variant, constraint: use.label, ...use })),
  );
  const assetRows = findings.flatMap(({ variant, assets }) => assets.map((use) => ({ variant, ...use })));
  await writeRows(tables, "constraints.csv", CONSTRAINT_COLUMNS, constraintRows);
  await writeRows(tables, "frequencies.csv", ASSET_COLUMNS, assetRows);

  const { distributions, limits } = results;
  const variants = results.variants.map(
    (variant) =>
      findings.find((found) => found.variant === variant) ?? {
        variant,
        portfolios: 0,
        sizes: [],
        assets: [],
        constraints: [],
      },
  );
  const { sampleReport } = await import("./report.js");
  const trades = job.terms.existing !== undefined;
  return {
    headline: {
      variants: variants.map(({ variant, portfolios, sizes }) => ({ variant, portfolios, sizes })),
      distributions: withoutShapes(distributions),
      limits,
    },
    report: sampleReport({ date: market.dates[job.day], trades, variants, distributions, limits }),
  };
}
