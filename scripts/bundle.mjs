// Joins the command line and the worker into a few files each. Loading their hundreds of modules one by one takes longer
// than a small job does. The library stays as the compiler wrote it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { build } from "rolldown";

/** Libraries that most runs load, and that come in many files. All others are loaded from where they are installed. */
const INLINED = ["zod", "yaml", "commander", "csv-stringify", "@observablehq/plot", "linkedom"];

/** Code that every run needs goes into one file. Left alone, it would be split by which lazy imports share it. */
const GROUPS = [
  { name: "basics", test: /dist[\\/](errors|words|engine[\\/](failure|abort))\.js$/ },
  { name: "numerics", test: /dist[\\/](math|market|risk|mandate|sample|measure|reduce)[\\/]/ },
  { name: "studies", test: /dist[\\/]studies[\\/](formation|held[\\/]|shared[\\/])/ },
];

export async function bundle() {
  const { output } = await build({
    input: { "cli/main": "dist/cli/main.js", "run/worker": "dist/run/worker.js" },
    platform: "node",
    external: (id, importer = "") =>
      !(id.startsWith(".") || isAbsolute(id) || packageOf(importer) || INLINED.some((name) => id.startsWith(name))),
    preserveEntrySignatures: "strict",
    logLevel: "silent",
    // Chunks lie as deep as the modules did, so that paths relative to a module still find the package's root.
    output: {
      dir: "dist",
      format: "esm",
      chunkFileNames: "bundle/[name].js",
      comments: false,
      codeSplitting: { groups: GROUPS },
    },
  });
  const folders = new Set(output.flatMap(({ moduleIds = [] }) => moduleIds.map(packageOf)).filter(Boolean));
  writeFileSync("dist/bundle/LICENSES.txt", [...folders].sort().map(licenceOf).join("\n\n"));
}

function packageOf(file) {
  const inside = file.slice(process.cwd().length).replaceAll("\\", "/");
  return /^\/(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(inside)?.[1];
}

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
}
