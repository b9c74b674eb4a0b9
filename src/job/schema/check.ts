import type * as z from "zod";
import { didYouMean } from "../../input/names.js";
import { JOB_LIMITS } from "../limits.js";
import type { Path, Review } from "../mistakes.js";
import { isPlainMap } from "../plain.js";
import { jobSchema, type StatedJob } from "./job.js";

type Issue = z.core.$ZodIssue;

interface Complaint {
  readonly path: Path;
  /** What should stand there; left out for an unknown key. */
  readonly expected?: string;
  readonly advice?: string;
  readonly choices?: readonly string[];
  /** The value is not even of the right kind, as a list is not a number. */
  readonly wrongKind?: boolean;
}

const REMOVED = Symbol("removed");
const LONGEST_QUOTE = 60;

/**
 * Checks a job against the schema, noting every mistake. It returns the job without the parts at fault, so that the
 * rest can still be checked against the market.
 */
export function checkSchema(value: unknown, review: Review): StatedJob {
  if (!isPlainMap(value)) {
    review.add([], "A job is a map of keys, such as `study: static`. `dartfolio init` writes examples.");
    throw review.error();
  }
  const working = copyOf(value, [], review);
  for (let round = 0; ; round++) {
    const result = jobSchema.safeParse(withoutRemoved(working));
    if (result.success) {
      review.original = (path): Path => originalPath(working, path);
      return result.data;
    }
    const complaints = result.error.issues.flatMap((issue) => complaintsOf(issue, []));
    const places = complaints.map(({ path }) => existingPart(working, originalPath(working, path)));
    // Later rounds only clear away what is incomplete without the parts that were removed.
    if (round === 0) report(complaints, value, review);
    for (const path of places) remove(working, path);
  }
}

/** A key that is missing because it was misspelt is one mistake, not two. */
function report(complaints: readonly Complaint[], job: unknown, review: Review): void {
  const suggested = complaints.flatMap(({ path, advice }) => {
    const [, key] = /"(\w+)"\?$/.exec(advice ?? "") ?? [];
    return key === undefined ? [] : String([...path.slice(0, -1), key]);
  });
  for (const complaint of complaints) {
    const isMisspelt = valueAt(job, complaint.path) === undefined && suggested.includes(String(complaint.path));
    if (!isMisspelt) review.add(complaint.path, wording(complaint, job));
  }
}

function complaintsOf(issue: Issue, prefix: Path): Complaint[] {
  const path = [...prefix, ...(issue.path as Path)];
  if (issue.code === "unrecognized_keys") {
    const advice = issue.message.split("\n");
    return issue.keys.map((key, k) => ({ path: [...path, key], advice: advice[k] }));
  }
  const choices = issue.code === "invalid_value" ? issue.values.map(String) : undefined;
  if (issue.code !== "invalid_union") {
    const isFailedTest = issue.code === "custom" && issue.message !== "Invalid input";
    return [{ path, expected: issue.message, choices, wrongKind: !isFailedTest }];
  }
  // Of the forms that a key may take, the one meant is that which went furthest, and then had the fewest faults.
  const forms = issue.errors.map((issues) => issues.flatMap((inner) => complaintsOf(inner, path)));
  const depth = (form: Complaint[]): number => form.reduce((most, one) => Math.max(most, one.path.length), 0);
  const plausible = forms.filter((form) => form.some((one) => one.path.length > path.length || !one.wrongKind));
  const [meant] = plausible.sort((a, b) => depth(b) - depth(a) || a.length - b.length);
  if (meant !== undefined) return meant;
  return [
    { path, expected: issue.message, choices: forms.flat().flatMap((one) => one.choices ?? []), wrongKind: true },
  ];
}

function wording({ path, expected, advice, choices = [] }: Complaint, job: unknown): string {
  if (advice !== undefined) return advice;
  const found = valueAt(job, path);
  if (found === undefined || found === null) {
    return `This is ${found === null ? "empty" : "missing"}. Give ${expected}.`;
  }
  const text = JSON.stringify(found) ?? String(found);
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  const shown = typeof found === "number" ? String(found) : quote;
  return `Expected ${expected}, not ${shown}.${typeof found === "string" ? didYouMean(found, choices) : ""}`;
}

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce<unknown>((value, step) => (value as Record<string, unknown> | undefined)?.[step], root);
}

/** A copy to remove faults from. It leaves out keys set to undefined, which objects from a program may have. */
function copyOf(value: unknown, path: Path, review: Review): unknown {
  if (path.length > JOB_LIMITS.nesting) {
    review.add(path.slice(0, 1), `Maps and lists are nested more than ${JOB_LIMITS.nesting} deep.`);
    throw review.error();
  }
  if (Array.isArray(value)) return Array.from(value, (item, k) => copyOf(item ?? null, [...path, k], review));
  if (!isPlainMap(value)) return value;
  if (Object.hasOwn(value, "__proto__")) review.add([...path, "__proto__"], "This name is reserved. Choose another.");
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  const kept = entries.filter(([key, inner]) => inner !== undefined && key !== "__proto__");
  return Object.fromEntries(kept.map(([key, inner]) => [key, copyOf(inner, [...path, key], review)]));
}

function withoutRemoved(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter((item) => item !== REMOVED).map(withoutRemoved);
  if (!isPlainMap(value)) return value;
  const kept = Object.entries(value).filter(([, inner]) => inner !== REMOVED);
  return Object.fromEntries(kept.map(([key, inner]) => [key, withoutRemoved(inner)]));
}

/** The path with list positions as they were before any removal. */
function originalPath(working: unknown, path: Path): Path {
  let value = working;
  return path.map((step) => {
    const list = Array.isArray(value) ? value : undefined;
    const own = (list && [...list.keys()].filter((k) => list[k] !== REMOVED)[step as number]) ?? step;
    value = valueAt(value, [own]);
    return own;
  });
}

/** Where a key is missing, the fault lies with the map that lacks it. */
function existingPart(working: unknown, path: Path): Path {
  const value = valueAt(working, path);
  return value === undefined || value === REMOVED ? existingPart(working, path.slice(0, -1)) : path;
}

function remove(working: unknown, path: Path): void {
  const parent = valueAt(working, path.slice(0, -1));
  if (typeof parent === "object" && parent !== null) Reflect.set(parent, path[path.length - 1], REMOVED);
}
