// Builds dist/ from source.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, rmSync } from "node:fs";
import { buildKernels, KERNEL_CODE } from "./build-kernels.mjs";
import { bundle } from "./bundle.mjs";

await buildKernels();
rmSync("dist", { recursive: true, force: true });
cpSync(KERNEL_CODE, KERNEL_CODE.replace("src", "dist"));
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
await bundle();
chmodSync("dist/cli/main.js", 0o755);
