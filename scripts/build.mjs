// Builds dist/ from source.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildKernels, KERNEL_CODE } from "./build-kernels.mjs";
import { bundle } from "./bundle.mjs";

await buildKernels();
rmSync("dist", { recursive: true, force: true });
cpSync(KERNEL_CODE, KERNEL_CODE.replace("src", "dist"));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await bundle();
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/digest.txt", digestOfCode());

/** The same on every system for the same code, so that workers can tell whether they run their coordinator's. */
function digestOfCode() {
  const files = readdirSync("dist", { recursive: true }).map((name) => name.replaceAll("\\", "/"));
  const hash = createHash("sha256");
  for (const name of files.filter((file) => file.endsWith(".js")).sort()) {
    hash.update(`${name}\0`).update(readFileSync(`dist/${name}`));
  }
  return hash.digest("hex");
}
