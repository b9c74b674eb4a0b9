import type { Section } from "../../report/document.js";
import * as format from "../../report/format.js";
import type { LimitRow } from "../results.js";
import { groupsOf } from "../shared/groups.js";

/** The dates of each `timesMinimum` rule, which is one variant's on one risk model. */
export function limitsByRule(limits: readonly LimitRow[]): LimitRow[][] {
  return groupsOf(limits, ({ variant, risk }) => [variant, risk]);
}

/** What `timesMinimum` came to on one date. The page leaves it out where the job has no such rule. */
export function limitSection(limits: readonly LimitRow[]): Section {
  const columns = ["Variant", "Risk model", "Least possible volatility", "Limit"];
  const rows = limits.map(({ variant, risk, minimumVolatility, volatilityLimit }) => [
    variant,
    risk,
    format.percent(minimumVolatility, 2),
    format.percent(volatilityLimit, 2),
  ]);
  return { title: "The volatility limit", blocks: [{ kind: "table", columns, rows, file: "limits.csv" }] };
}
