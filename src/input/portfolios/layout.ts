import { assetRank, isCodeWord, rankColumns, unitsRank } from "../cells/headers.js";
import { type Row, textOf } from "../table/row.js";

const LABELS = ["variant", "method", "subject", "date", "portfolio", "asset", "measure"] as const;

/**
 * The columns of a portfolios.csv. A long one has a `portfolio` and an `asset` column and one amount; a wide one has an
 * amount for each asset, and a transposed one for each portfolio.
 */
export interface PortfolioLayout {
  readonly headerLine: number;
  readonly width: number;
  readonly columns: Readonly<Partial<Record<(typeof LABELS)[number], number>>>;
  readonly amounts: readonly { readonly at: number; readonly label: string }[];
  /** What the amounts are, unless a `measure` column says. */
  readonly measure: string;
}

export function findPortfolioLayout(head: readonly Row[]): PortfolioLayout | undefined {
  // The fullest, as a title may say "Portfolio,Growth".
  const layouts = head.slice(0, 20).flatMap((row) => layoutOf(row) ?? []);
  return layouts.reduce((best, layout) => (layout.width > best.width ? layout : best), layouts[0]);
}

function layoutOf({ cells, line }: Row): PortfolioLayout | undefined {
  const labels = cells.map(textOf);
  const lower = labels.map((label) => label.toLowerCase());
  const width = labels.findLastIndex((label) => label !== "") + 1;
  // All that follows `measure` is an amount, even an asset called DATE.
  const end = lower.indexOf("measure") + 1 || width;
  const columns: Partial<Record<(typeof LABELS)[number], number>> = {};
  for (const name of LABELS) {
    const at = lower.indexOf(name);
    if (at >= 0 && (at < end || labels[at] === name)) columns[name] = at;
  }
  const [units] = rankColumns(labels, unitsRank);
  if (columns.measure === undefined && (units !== undefined || columns.portfolio === undefined)) {
    columns.asset ??= rankColumns(labels, assetRank).find((at) => isCodeWord(labels[at]));
  }
  if (columns.asset === undefined && columns.portfolio === undefined) return undefined;
  const common = { headerLine: line, width, columns };
  const measure = units === undefined ? ["value", "weight"].find((name) => lower.includes(name)) : "units";
  if (columns.asset !== undefined && measure !== undefined) {
    // Without a `portfolio` column, the file is one portfolio.
    return { ...common, amounts: [{ at: units ?? lower.indexOf(measure), label: "1" }], measure };
  }
  const taken = new Set(Object.values(columns));
  const amounts = labels.flatMap((label, at) => (label === "" || taken.has(at) ? [] : [{ at, label }]));
  const isLong = columns.asset !== undefined && columns.portfolio !== undefined;
  return isLong || amounts.length === 0 ? undefined : { ...common, amounts, measure: "units" };
}
