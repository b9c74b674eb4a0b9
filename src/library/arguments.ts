/** Checks on what a program passes in: without TypeScript, nothing else would notice a misspelt key or value. */
import { InputError } from "../errors.js";
import { unknownKey } from "../input/names.js";
import { JobError } from "../job/mistakes.js";

/** Refuses a key that the function has no use for, even where a job could have it. */
export function requireKeys(request: object, allowed: readonly string[]): void {
  const stray = Object.entries(request).filter(([key, value]) => value !== undefined && !allowed.includes(key));
  const mistakes = stray.map(([key]) => ({ key, message: unknownKey(key, allowed) }));
  if (mistakes.length > 0) throw new JobError(undefined, mistakes);
}

/** Refuses an option that is given, and is none of its `choices`. */
export function requireChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || value === null || choices.includes(value)) return;
  throw new InputError(`${option} is ${JSON.stringify(value)}. Give one of ${choices.join(", ")}.`);
}
