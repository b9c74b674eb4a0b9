import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Rng } from "../../src/math/random.js";
import { ROOT, readTables, runJob, startJob, startProcess, tempFolder, until } from "../support/cli.js";
import { cachedTasks, longJob, PRICES, rollingJob, staticJob } from "./jobs.js";

describe("a run that is stopped", () => {
  it("keeps the last results, and resumes to the same bytes after kills at random moments", async () => {
    const job = longJob();
    const whole = await runJob(job, { flags: ["--no-cache", "--threads", 1] });
    const earlier = await runJob(staticJob({ export: ["portfolios"] }), { flags: ["--no-cache"] });
    const { out } = earlier;
    const [lastGood, cache] = [earlier.tables(), join(out, ".cache")];
    const rng = new Rng(["kills"]);
    for (const signal of ["SIGKILL", "SIGINT", "SIGKILL", "SIGTERM"] as const) {
      const moment = cachedTasks(cache) + rng.between(0.01, 0.1) * whole.summary().run.tasks;
      const { child, done } = startJob(job, { out, flags: ["--threads", 1] });
      await until(() => cachedTasks(cache) >= moment);
      child.kill(signal);
      expect((await done).code).toBe(signal === "SIGKILL" ? null : 130);
      expect(readTables(out)).toEqual(lastGood);
    }
    const stored = cachedTasks(cache);
    const resumed = await runJob(job, { out, flags: ["--threads", 3] });
    expect(resumed.tables()).toEqual(whole.tables());
    expect(resumed.summary().run.reused).toBe(stored);
    expect(readdirSync(out).filter((name) => name.includes("partial"))).toEqual([]);
  });
});

describe("the cache", () => {
  const lines = readFileSync(PRICES, "utf8").trimEnd().split("\n");
  const job = rollingJob({ data: { prices: "prices.csv" } });
  const runOn = (prices: string[], flags: string[], rest = {}) =>
    runJob({ ...job, ...rest }, { files: { "prices.csv": prices.join("\n") }, flags });

  it("computes only what a new day, a corrected price or a damaged entry calls for", async () => {
    const cache = tempFolder();
    const flags = ["--cache", cache];
    const yesterday = (await runOn(lines.slice(0, -1), flags)).summary().run;
    const today = (await runOn(lines, flags)).summary().run;
    expect(today.reused).toBe(yesterday.tasks);
    expect(today.tasks).toBeGreaterThan(yesterday.tasks);

    for (const name of readdirSync(cache).filter((_, k) => k % 3 === 0)) truncateSync(join(cache, name), 20);
    const corrected = lines.with(-30, lines[lines.length - 30].replace(/,[\d.]+/, ",17.5"));
    const cached = await runOn(corrected, flags);
    expect(cached.summary().run.reused).toBeGreaterThan(0);
    expect(cached.tables()).toEqual((await runOn(corrected, ["--no-cache"])).tables());

    const otherMandate = await runOn(lines, flags, { constraints: { ...job.constraints, maxWeight: 0.11 } });
    expect(otherMandate.summary().run.reused).toBe(0);
  });

  it("serves two runs at once, and says when it is too small", async () => {
    const cache = tempFolder();
    const [first, second] = await Promise.all([0, 1].map(() => runOn(lines, ["--cache", cache])));
    expect(second.tables()).toEqual(first.tables());
    const small = await runOn(lines, ["--cache", cache, "--cache-size", "40KiB"], { seed: 2 });
    expect(small.stderr).toContain("cache-full");
    expect(cachedTasks(cache)).toBeLessThanOrEqual(10);
  });

  it("serves a copy of the program, and nothing to a changed one", async () => {
    const copy = tempFolder({ "job.json": JSON.stringify(staticJob()) });
    for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    const original = await runJob(staticJob());
    const reusedByCopy = async () => {
      await startProcess(process.execPath, ["dist/cli/main.js", "run", "job.json", "--out", original.out], copy).done;
      return original.summary().run.reused;
    };
    expect(await reusedByCopy()).toBeGreaterThan(0);
    appendFileSync(join(copy, "dist/bundle/numerics.js"), "// changed\n");
    expect(await reusedByCopy()).toBe(0);
  });
});
