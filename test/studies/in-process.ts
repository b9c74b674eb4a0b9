// Runs a study on this thread, with its tables in memory: far cheaper than the command line where a test needs many runs.
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { encode } from "../../src/engine/codec.js";
import { digest } from "../../src/engine/digest.js";
import { runSteps } from "../../src/engine/scheduler.js";
import type { Task } from "../../src/engine/task.js";
import { loadJob } from "../../src/job/load.js";
import { csvText } from "../../src/report/csv.js";
import { loadStudy } from "../../src/studies/load.js";
import type { Tables } from "../../src/studies/study.js";
import { tempFolder } from "../support/cli.js";
import type { Row } from "./support.js";

interface Options {
  files?: Record<string, string>;
  /** Results by the digest of their task, kept from run to run. */
  cache?: Map<string, Uint8Array>;
}

export async function runStudy(stated: object, { files, cache = new Map() }: Options = {}) {
  const { market, job } = await loadJob(join(tempFolder({ ...files, "job.json": JSON.stringify(stated) }), "job.json"));
  const context = { market, job };
  const study = await loadStudy(job.study);
  const texts: Record<string, string> = {};
  const tables: Tables = {
    open(name, columns) {
      texts[name] = csvText([columns]);
      const add = async (text: string) => {
        texts[name] += text;
      };
      return { write: (rows) => add(csvText(rows)), append: (lines) => add(Buffer.from(lines).toString()) };
    },
  };
  const effort = { reused: 0, tasks: 0 };
  const run = async (task: Task) => {
    const key = digest(task);
    effort.tasks++;
    if (cache.has(key)) effort.reused++;
    else cache.set(key, encode(await study.tasks[task.kind](task.input, context)));
    return cache.get(key);
  };
  const started = study.start(context, tables);
  await runSteps(started.steps(), { run, capacity: () => 2 });
  const { headline, warnings, unmet, report } = await started.finish();
  return {
    planned: started.tasks,
    report,
    text: (name: string) => texts[name],
    table: (name: string) => parse(texts[name], { columns: true }) as Row[],
    tables: () => texts,
    summary: () => ({ ...headline, warnings, unmet, run: effort }),
  };
}
