import { dirname, resolve } from "node:path";
import { unlessAborted } from "../engine/abort.js";
import type { Executor } from "../engine/executor.js";
import type { Warning } from "../errors.js";
import type { LoadedJob } from "../job/loaded.js";
import type { Report } from "../report/document.js";
import type { RunFacts, UnmetMandate } from "../report/facts.js";
import { summaryJson } from "../report/summary.js";
import { loadStudy } from "../studies/load.js";
import type { Verdict } from "../studies/results.js";
import type { Findings, Tables } from "../studies/study.js";
import { cacheFolderOf, cacheNotice, openCache } from "./caching.js";
import { compute, type Effort } from "./compute.js";
import { judgeRules, type RuleOutcome } from "./expect.js";
import { outFolderOf, type RunOptions } from "./options.js";
import { OutputFolder, SUMMARY_NAME } from "./output.js";
import { buildId, VERSION } from "./program.js";
import { StagedTables } from "./tables.js";

const REPORT_NAME = "report.html";

export interface RunResult {
  /** 3 if a mandate was not met, or else 4 if an `expect` rule failed. */
  readonly exitCode: 0 | 3 | 4;
  readonly out: string;
  /** The names of the files written in `out`. */
  readonly files: readonly string[];
  /** The study's headline results, as in summary.json. */
  readonly headline: Findings["headline"];
  readonly report: Report;
  /** Their names, in the job's order. */
  readonly variants: readonly string[];
  readonly verdicts: readonly Verdict[];
  readonly warnings: readonly Warning[];
  readonly unmet: readonly UnmetMandate[];
  readonly expect: readonly RuleOutcome[];
  readonly run: RunFacts["run"];
}

export interface Launch {
  readonly loaded: LoadedJob;
  readonly jobFile?: string;
  readonly executor: Executor;
  /** When the run began, by `performance.now()`. */
  readonly began: number;
}

/** From a loaded job to its files. */
export async function runPipeline(launch: Launch, options: RunOptions): Promise<RunResult> {
  const { loaded, jobFile } = launch;
  const out = outFolderOf(options, loaded.name);
  const inputs = loaded.inputs.map(({ path }) => resolve(dirname(jobFile ?? "."), path));
  const output = new OutputFolder(out, inputs);
  const tables = new StagedTables(output);
  try {
    const { findings, effort } = await runStudy(launch, tables, options);
    await tables.close();
    const { headline, report, verdicts, unmet } = findings;
    const expect = judgeRules(loaded.job.expect, verdicts);
    const facts = { ...factsOf(launch, findings, effort), failedRules: expect.flatMap(({ failures }) => failures) };
    const { renderPage } = await import("../report/page.js");
    await output.write(REPORT_NAME, await renderPage(report, facts));
    await output.write(SUMMARY_NAME, summaryJson(facts, loaded.resolved, { build: buildId(), ...headline, expect }));
    const { files, warnings } = await output.commit(options.signal);
    for (const warning of warnings) options.onNotice?.(warning);
    const exitCode = exitCodeOf(unmet, expect);
    return {
      exitCode,
      out,
      files,
      headline,
      report,
      variants: loaded.job.variants.map(({ name }) => name),
      verdicts,
      unmet,
      expect,
      warnings: facts.warnings,
      run: facts.run,
    };
  } finally {
    await tables.close().catch(() => {});
    output.discard();
  }
}

async function runStudy(
  { loaded, executor }: Launch,
  tables: Tables,
  options: RunOptions,
): Promise<{ findings: Findings; effort: Effort }> {
  const { signal, onProgress, onNotice } = options;
  const context = { market: loaded.market, job: loaded.job };
  const study = (await loadStudy(loaded.job.study)).start(context, tables);
  const folder = cacheFolderOf(options, loaded.name);
  const cache = folder === undefined ? undefined : openCache(folder, options);
  // The chart libraries load while the threads compute.
  const [effort] = await Promise.all([
    compute(study, context, { executor, cache, signal, onProgress }),
    import("../report/page.js").then((page) => page.preload()),
  ]);
  const [findings] = await unlessAborted(Promise.all([study.finish(), cache?.trim(), executor.close()]), signal);
  const notice = cache && folder && cacheNotice(cache, folder);
  if (notice) onNotice?.(notice);
  return { findings, effort };
}

function factsOf({ loaded, jobFile, began }: Launch, findings: Findings, effort: Effort): RunFacts {
  const { job } = loaded;
  const linearRules = job.variants.flatMap(({ constraints }) => constraints.linear ?? []);
  return {
    study: job.study,
    version: VERSION,
    seed: job.seed,
    jobFile,
    written: loaded.resolved,
    mandates: loaded.mandates,
    numericColumns: linearRules.filter(({ rows }) => rows.some(({ level }) => level === undefined)).map(({ by }) => by),
    inputs: loaded.inputs.map(({ path, sha256 }) => ({ file: path, sha256 })),
    diagnostics: findings.diagnostics,
    warnings: [...loaded.warnings, ...findings.warnings].filter(({ code }) => !job.silence.includes(code)),
    unmet: findings.unmet,
    run: { ...effort, seconds: Math.round(performance.now() - began) / 1000 },
  };
}

function exitCodeOf(unmet: readonly UnmetMandate[], expect: readonly RuleOutcome[]): RunResult["exitCode"] {
  if (unmet.length > 0) return 3;
  return expect.every(({ passed }) => passed) ? 0 : 4;
}
