import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cli.js";

export const PRICES = join(ROOT, "data/prices.csv");

const common = {
  data: { prices: PRICES },
  constraints: { longOnly: true, grossValue: 1e7, names: 20, maxWeight: 0.1 },
};

export const rollingJob = (rest: object = {}) => ({
  ...common,
  study: "rolling",
  from: "2024-06-28",
  to: "latest",
  window: { days: 60, step: 1 },
  portfolios: 50,
  ...rest,
});

/** Long enough to be stopped several times, even by a test that is slow to notice how far it has got. */
export const longJob = () => rollingJob({ from: "2023-12-29", portfolios: 1000, export: ["outcomes"] });

export const staticJob = (rest: object = {}) => ({
  ...common,
  study: "static",
  from: "2023-12-29",
  to: "latest",
  portfolios: 100,
  ...rest,
});

/** How many results a run has stored so far: a clock that does not depend on the machine's speed. */
export function cachedTasks(cache: string): number {
  return existsSync(cache) ? readdirSync(cache).filter((name) => name.endsWith(".task")).length : 0;
}

export const logLines = (stderr: string) =>
  stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
