import { join } from "node:path";
import { expect, it } from "vitest";
import { Rng } from "../../src/math/random.js";
import { cli, runJob, startCli, startJob, tempFolder, until } from "../support/cli.js";
import { describeWithRedis, startRedis } from "../support/redis.js";
import { cachedTasks, logLines, longJob, staticJob } from "./jobs.js";

const password = "hunter2";

describeWithRedis("a run on workers", () => {
  it("gives the same bytes while workers come and go, shows no password, and leaves Redis empty", async () => {
    const job = longJob();
    const alone = await runJob(job, { flags: ["--no-cache"] });
    const server = await startRedis({ password });
    const flags = ["--redis", server.url];
    const out = tempFolder();
    const spread = runJob(job, { out, flags });
    const rng = new Rng(["workers"]);
    const workers = [startCli(["worker", ...flags, "--threads", 1])];
    for (const signal of ["SIGKILL", "SIGINT"] as const) {
      const moment = cachedTasks(join(out, ".cache")) + rng.between(0.02, 0.1) * alone.summary().run.tasks;
      // Answers from the last worker may still be arriving while this one has yet to listen for signals.
      await until(() => workers[0].output.stderr.includes("Serving run") && cachedTasks(join(out, ".cache")) >= moment);
      workers[0].child.kill(signal);
      expect((await workers[0].done).code).toBe(signal === "SIGKILL" ? null : 130);
      workers.unshift(startCli(["worker", ...flags, "--threads", 1]));
    }
    const run = await spread;
    expect(run.tables()).toEqual(alone.tables());
    await until(async () => (await server.keys()).length === 0);
    const logs = [run.stderr, ...workers.map(({ output }) => output.stderr)];
    expect([...logs, run.stdout, run.text("summary.json"), run.text("report.html")].join()).not.toContain(password);
    for (const line of logs.flatMap(logLines)) expect(line).toHaveProperty("level");
    workers[0].child.kill();
  });

  it("says that it waits for workers, and clears up when interrupted", async () => {
    const server = await startRedis();
    const { child, output, done } = startJob(staticJob(), { flags: ["--redis", server.url] });
    await until(() => output.stderr.includes("Waiting for workers"));
    child.kill("SIGINT");
    expect((await done).code).toBe(130);
    expect(await server.keys()).toEqual([]);
  });

  it("reports a wrong password without showing it", async () => {
    const { url } = await startRedis({ password: "other" });
    const flags = ["--redis", url.replace("other", password)];
    for (const { code, stderr } of [await cli(["worker", ...flags]), await startJob(staticJob(), { flags }).done]) {
      expect(code).toBe(2);
      expect(logLines(stderr)).toMatchObject([{ msg: expect.stringContaining("refused the login") }]);
      expect(stderr).not.toContain(password);
    }
  });
});
