import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = new URL("../../", import.meta.url);

export const PACKAGE_FOLDER = fileURLToPath(ROOT);
export const VERSION = versionIn(join(PACKAGE_FOLDER, "package.json"));
/** Threads run built code, even when this module runs from source. */
export const WORKER_FILE = new URL("dist/run/worker.js", ROOT);

/** The libraries whose arithmetic reaches a task's result. */
const NUMERIC_LIBRARIES = ["highs"];

let knownBuild: string | undefined;

/**
 * Identifies all that computes a result, such as `0.2.0+3f9a1c02b7d4e8a6.node20`: the built code, its numeric
 * libraries and Node's major version. A version number alone would miss a patched or rebuilt program.
 */
export function buildId(): string {
  knownBuild ??= `${VERSION}+${digestCode()}.node${Number.parseInt(process.versions.node, 10)}`;
  return knownBuild;
}

/** Tasks run in threads, and threads run the bundle alone, so the hundreds of files that it is made from are not read. */
function digestCode(): string {
  const dist = join(PACKAGE_FOLDER, "dist");
  const chunks = readdirSync(join(dist, "bundle")).filter((name) => name.endsWith(".js"));
  const hash = createHash("sha256");
  for (const name of ["run/worker.js", ...chunks.sort().map((chunk) => `bundle/${chunk}`)]) {
    hash.update(`${name}\0`).update(readFileSync(join(dist, name)));
  }
  for (const library of NUMERIC_LIBRARIES) hash.update(`${library}@${installedVersion(library)}`);
  return hash.digest("hex").slice(0, 16);
}

function installedVersion(library: string): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths(library) ?? [];
  const manifest = folders.map((folder) => join(folder, library, "package.json")).find((path) => existsSync(path));
  return manifest && versionIn(manifest);
}

function versionIn(manifest: string): string {
  return (JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version;
}
