/** Checks on what a program passes in: without TypeScript, nothing else would notice a misspelt key. */
import type { Warning } from "../errors.js";
import { unknownKey } from "../input/names.js";
import { JobError } from "../job/mistakes.js";

/** Refuses a key that the function has no use for, even where a job could have it. */
export function requireKeys(request: object, allowed: readonly string[]): void {
  const mistakes = strayKeys(request, allowed).map((key) => ({ key, message: unknownKey(key, allowed) }));
  if (mistakes.length > 0) throw new JobError(undefined, mistakes);
}

/** Options only warn, since a program may pass one object of them to several functions. */
export function unknownOptions(options: object, allowed: readonly string[]): Warning[] {
  return strayKeys(options, allowed).map((key) => ({
    code: "unknown-option",
    message: `The option ${key} is ignored. ${unknownKey(key, allowed)}`,
  }));
}

function strayKeys(given: object, allowed: readonly string[]): string[] {
  return Object.entries(given).flatMap(([key, value]) => (value === undefined || allowed.includes(key) ? [] : [key]));
}
