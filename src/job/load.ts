import { createHash } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { basename, dirname, extname } from "node:path";
import { InputError } from "../errors.js";
import { openScope } from "./data.js";
import { JOB_LIMITS } from "./limits.js";
import type { JobContext, JobOverrides, LoadedJob } from "./loaded.js";
import { Review } from "./mistakes.js";
import { resolveJob } from "./resolve.js";
import { restate } from "./restate.js";
import { checkSchema } from "./schema/check.js";
import { checkStudyKeys } from "./study-keys.js";
import { parseJobText } from "./yaml.js";

/** Reads a job file, YAML or JSON, and all that it names. Throws a JobError that lists every mistake. */
export async function loadJob(path: string, overrides: JobOverrides = {}): Promise<LoadedJob> {
  const bytes = await readJobFile(path);
  const { value, review } = parseJobText(decode(bytes), path);
  const loaded = await load(
    value,
    { ...overrides, folder: dirname(path), name: basename(path, extname(path)) },
    review,
  );
  const own = { path: basename(path), sha256: createHash("sha256").update(bytes).digest("hex") };
  return { ...loaded, inputs: [own, ...loaded.inputs] };
}

/** The same for a job that a program has built, with the keys of a job file. */
export function loadJobObject(job: unknown, context: JobContext = {}): Promise<LoadedJob> {
  return load(job, context, new Review());
}

async function load(value: unknown, context: JobContext, review: Review): Promise<LoadedJob> {
  const checked = checkStudyKeys(checkSchema(value, review), review);
  const stated = context.seed === undefined ? checked : { ...checked, seed: context.seed };
  const scope = await openScope(stated, context, review);
  const { job, variants } = await resolveJob(scope);
  return {
    name: context.name ?? job.study,
    market: scope.market,
    job,
    warnings: review.warnings.filter(({ code }) => !job.silence.includes(code)),
    resolved: restate(stated, job, scope.market.dates),
    mandates: Object.fromEntries(variants.map((variant) => [variant.name, variant.stated])),
    inputs: await scope.files.digests(),
  };
}

async function readJobFile(path: string): Promise<Buffer> {
  const unreadable = (error: NodeJS.ErrnoException): never => {
    const cause = error.code === "ENOENT" ? "does not exist" : `cannot be read (${error.code})`;
    throw new InputError(`The job file ${path} ${cause}. Check the path; \`dartfolio init\` writes example jobs.`);
  };
  const facts = await stat(path).catch(unreadable);
  if (facts.isDirectory()) throw new InputError(`${path} is a folder. Name a job file in it.`);
  if (facts.size > JOB_LIMITS.fileBytes) {
    throw new InputError(
      `${path} is over ${JOB_LIMITS.fileBytes / 2 ** 20} MiB, the most for a job file. Move long maps to CSV files.`,
    );
  }
  return readFile(path).catch(unreadable);
}

/** UTF-8, or the UTF-16 that Windows shells write. */
function decode(bytes: Buffer): string {
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return bytes.toString(isUtf16 ? "utf16le" : "utf8").replace(/^\uFEFF/, "");
}
