import type { Command } from "commander";
import type { JobPlan } from "../run/plan.js";
import { grouped, plural } from "../words.js";
import { addJobFlags, type JobFlags, toRunOptions } from "./flags.js";
import { log } from "./log.js";
import { interruption } from "./stop.js";

const EXAMPLES = `
It takes the flags of run, so that one command can be put in the other's place. It writes nothing, and does not
connect to Redis: for a cluster's time, give its threads in all as --threads.

Examples:
  dartfolio plan jobs/rolling.yaml
  dartfolio plan big.yaml --cache /var/cache/dartfolio --threads 64`;

export function addPlanCommand(program: Command): void {
  addJobFlags(program.command("plan"))
    .description("check a job and its data, and show its size, what is cached and how long the rest will take")
    .addHelpText("after", EXAMPLES)
    .action(plan);
}

async function plan(jobFile: string, flags: JobFlags): Promise<void> {
  log.useFormat(flags.logFormat);
  const signal = interruption("Interrupted.");
  const { planJob } = await import("../run/plan.js");
  const jobPlan = await planJob(jobFile, { ...toRunOptions(flags), signal });
  for (const warning of jobPlan.warnings) log.notice(warning);
  process.stdout.write(planText(jobPlan));
}

function planText(jobPlan: JobPlan): string {
  const { study, assets, dates, tasks, portfolios, cached } = jobPlan;
  const lines = {
    Study: study,
    Prices: `${plural(assets, "asset")}, ${dates[0]} to ${dates.at(-1)}`,
    Tasks: grouped(tasks),
    Portfolios: grouped(portfolios),
    Cached: cached ? `${grouped(cached.tasks)} of ${grouped(tasks)} tasks, in ${cached.folder}` : "no cache is used",
    Time: timeText(jobPlan),
  };
  return Object.entries(lines)
    .map(([label, text]) => `${label.padEnd(12)}${text}\n`)
    .join("");
}

function timeText({ seconds, threads }: JobPlan): string {
  if (seconds === undefined) return "unknown: its first tasks take longer than the pilot may";
  if (seconds === 0) return "nothing is left to compute";
  return `${duration(seconds)} of computing on ${plural(threads, "thread")}, estimated from a pilot`;
}

function duration(seconds: number): string {
  if (seconds < 1) return "under 1 s";
  if (seconds < 120) return `about ${Math.round(seconds)} s`;
  return seconds < 7200 ? `about ${Math.round(seconds / 60)} min` : `about ${grouped(Math.round(seconds / 3600))} h`;
}
