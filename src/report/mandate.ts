import type { Table } from "./document.js";
import { describeRule } from "./rules.js";
import type { Entry, Row } from "./stated.js";

/** The rules that most variants share, then where each departs from them. */
export function mandateBlocks(
  mandates: Readonly<Record<string, Entry>>,
  numericColumns: readonly string[] = [],
): (Table | string)[] {
  const variants = Object.entries(mandates);
  const all = Object.values(mandates);
  const keys = [...new Set(all.flatMap(Object.keys))];
  const usual = Object.fromEntries(keys.map((key) => [key, majority(all.map((mandate) => mandate[key]))]));
  const shared: Table = {
    kind: "table",
    columns: ["Rule", "Limit"],
    rows: keys.flatMap((key) => rowsOf(key, usual[key], numericColumns)),
    prose: true,
    file: "summary.json",
  };
  if (variants.length <= 1) return shared.rows.length > 0 ? [shared] : ["The job states no constraints."];

  const rows = variants.flatMap(([name, mandate]) => {
    const own = keys.flatMap((key) => departure(key, mandate[key], usual[key], numericColumns));
    return own.length === 0 ? [[name, "No change", ""]] : own.map((row) => [name, ...row]);
  });
  return [
    { ...shared, title: "Unless a variant changes it" },
    { ...shared, title: "By variant", columns: ["Variant", "Rule", "Limit"], rows },
  ];
}

/** The value that more than half have, if any. */
function majority(values: readonly unknown[]): unknown {
  const texts = values.map((value) => JSON.stringify(value));
  const middle = texts.toSorted()[texts.length >> 1];
  return 2 * texts.filter((text) => text === middle).length > texts.length ? values[texts.indexOf(middle)] : undefined;
}

function rowsOf(key: string, value: unknown, numericColumns: readonly string[]): Row[] {
  return value === undefined || value === null ? [] : describeRule(key, value, numericColumns);
}

/** A variant's key replaces the usual one whole, so a usual rule that it does not restate is lifted. */
function departure(key: string, value: unknown, usual: unknown, numericColumns: readonly string[]): Row[] {
  if (JSON.stringify(value) === JSON.stringify(usual)) return [];
  const own = rowsOf(key, value, numericColumns);
  const lifted = rowsOf(key, usual, numericColumns).filter(([rule]) => own.every(([ownRule]) => ownRule !== rule));
  return [...own, ...lifted.map(([rule]): Row => [rule, "lifted"])];
}
