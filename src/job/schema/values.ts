/**
 * The kinds of value that a job's keys take. Each schema's `error` says what it expects, as a phrase that can follow
 * "Expected". Parsing turns `10%` and `1e7` into numbers and fills in defaults, but keeps the file's shapes.
 */

import * as z from "zod";
import { unknownKey } from "../../input/names.js";
import { grouped } from "../../words.js";

const NUMBER_TEXT = /^[-+]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d+)? ?%?$/;

/** Moves the exponent rather than dividing, so that 7% is exactly the number 0.07. */
function toNumber(value: number | string): number {
  if (typeof value === "number") return value;
  const [digits, exponent = "0"] = value.replace(/[_ %]/g, "").split(/e/i);
  return Number(`${digits}e${Number(exponent) - (value.endsWith("%") ? 2 : 0)}`);
}

export type NumberSchema = z.ZodType<number, number | string>;

const NUMBER_FORMS = [z.number(), z.string().regex(NUMBER_TEXT, { abort: true })] as const;

export function numberWhere(expected: string, test: (value: number) => boolean): NumberSchema {
  return z
    .union(NUMBER_FORMS, { error: expected })
    .transform(toNumber)
    .refine((value) => Number.isFinite(value) && test(value), { error: expected });
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): NumberSchema {
  const span = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${grouped(most)}`;
  return numberWhere(`a whole number ${span}`, (value) => Number.isInteger(value) && value >= least && value <= most);
}

export const number = numberWhere("a number, such as 0.1, 10% or 1e7", () => true);
export const size = numberWhere("a number of 0 or more", (value) => value >= 0);
export const positive = numberWhere("a number above 0", (value) => value > 0);

export const flag = z
  .union([z.boolean(), z.enum(["True", "TRUE", "False", "FALSE"])], { error: "true or false" })
  .transform((value) => String(value).toLowerCase() === "true");

/** Tickers, levels and columns may look like numbers or flags. */
export const name = z
  .union([z.string().min(1, { abort: true }), z.number(), z.boolean()], { error: "a name" })
  .transform(String);

export const path = z.string({ error: "a file's path" }).min(1, { error: "a file's path" });

export const paths = z.union([path, listOf(path)], { error: "a path, or a list of paths" });

/** For keys that take a number or files, where `1e30` is a bad number rather than a missing file. */
export const pathsUnlikeNumbers = paths.refine((value) => !NUMBER_TEXT.test(String(value)), { error: "a path" });

export const DATE_TEXT = /^(\d{4}-\d\d-\d\d|latest)(?: *- *(\d{1,5}) *([dwmy]))?$/;
const A_DATE = "a date such as 2024-12-31, latest or latest - 250d";
export const date = z.string({ error: A_DATE }).regex(DATE_TEXT, { error: A_DATE });

/** A map with fixed keys. Its message for unknown keys has a line for each. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).filter((key) => key !== "$schema");
  const example = known.length === 0 ? "{}" : `{ ${known.slice(0, 3).join(", ")} }`;
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? issue.keys.map((key) => unknownKey(key, known)).join("\n")
        : `a map such as ${example}`,
  });
}

export function mapOf<Value extends z.ZodType>(value: Value, expected: string): z.ZodRecord<z.ZodString, Value> {
  return z.record(z.string(), value, { error: expected });
}

export function listOf<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z
    .array(item, { error: "a list, in [ ] or a line each after -" })
    .min(1, { error: "a list that is not empty" });
}

export function choice<const Words extends readonly string[]>(words: Words): z.ZodEnum<{ [W in Words[number]]: W }> {
  return z.enum(words, { error: `one of ${words.join(", ")}` });
}

export type StatedRange = [low: number | null, high: number | null];
type RangeInput = readonly [low: number | string | null, high: number | string | null];

export function rangeOf(end: NumberSchema): z.ZodType<StatedRange, RangeInput> {
  return z
    .tuple([end.nullable(), end.nullable()], { error: "a range [low, high], with null for an open end" })
    .refine(([low, high]) => low === null || high === null || low <= high, { error: "a range with its low end first" });
}

export function numberOrRange(end: NumberSchema): z.ZodType<number | StatedRange, number | string | RangeInput> {
  return z.union([end, rangeOf(end)], { error: "a number, or a range [low, high] with null for an open end" });
}

export const column = keys({ column: name.describe("A column of the assets file.") });

export type StatedPerAsset<Value = number> = Value | { column: string } | Record<string, Value>;

export function perAsset<Value, Input>(
  value: z.ZodType<Value, Input>,
): z.ZodType<StatedPerAsset<Value>, Input | z.input<typeof column> | Record<string, Input>> {
  const expected = 'a number for all assets, a map from asset to value ("*" for the rest), or { column: NAME }';
  return z.union([value, column, mapOf(value, expected)], { error: expected });
}
