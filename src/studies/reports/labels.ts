/** How reports say which variant, method and date a figure belongs to. A job's only variant or date goes unsaid. */
import * as format from "../../report/format.js";
import type { Verdict } from "../results.js";

/** What a job varies. A study that has no choice of method leaves `methods` out. */
export interface Dimensions {
  readonly variants: readonly string[];
  readonly methods?: readonly string[];
  readonly to: readonly string[];
}

/** To follow a phrase: ` under “capped”`, with its leading space. */
export function underVariant(variant: string, variants: readonly unknown[]): string {
  return variants.length > 1 ? ` under ${format.quoted(variant)}` : "";
}

export function seriesName(variant: string, variants: readonly unknown[]): string {
  return variants.length > 1 ? variant : "Random portfolios";
}

/** `daily` never appears without its caveat. */
export function methodName(method: string): string {
  return method === "daily" ? "daily (overstates skill)" : method;
}

/** What one random outcome belongs to: a portfolio that is held, or a path that trades. */
export function randomNouns(method: string): [one: string, many: string] {
  return method === "static"
    ? ["random portfolio", "random portfolios"]
    : ["trader without skill", "traders without skill"];
}

/** The cells that tell the rows of a table apart; without a `row`, their headings. */
export function labelCells(
  { variants, methods, to }: Dimensions,
  row?: Pick<Verdict, "variant" | "method" | "end">,
): string[] {
  const [variant, method, end] = row
    ? [row.variant, methodName(row.method), format.date(row.end)]
    : ["Variant", "Method", "To"];
  return [...(variants.length > 1 ? [variant] : []), ...(methods ? [method] : []), ...(to.length > 1 ? [end] : [])];
}
