// Times `dartfolio data` on made-up prices, in the wide and the long layout. Run `npm run build` first.
// Arguments: the numbers of assets and of days.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { addDays, isWeekend } from "../dist/market/calendar.js";
import { Rng } from "../dist/math/random.js";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
/** Loaded ahead of the command, to write what it used to descriptor 3. */
const REPORT_USAGE = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

const [assetCount = 2000, dayCount = 5040] = process.argv.slice(2).map(Number);

/** Writes the same random walks to both files. */
function writePrices({ Wide, Long }) {
  const rng = new Rng(["input"]);
  const assets = Array.from({ length: assetCount }, (_, i) => `A${i}`);
  let prices = assets.map(() => rng.between(15, 150));
  writeFileSync(Wide, `date,${assets.join()}\n`);
  writeFileSync(Long, "date,ticker,adjusted\n");
  for (let date = "2000-01-03", day = 0; day < dayCount; date = addDays(date, 1)) {
    if (isWeekend(date)) continue;
    prices = prices.map((price) => price * Math.exp(0.01 * rng.normal()));
    const cells = prices.map((price) => price.toFixed(2));
    appendFileSync(Wide, `${date},${cells.join()}\n`);
    appendFileSync(Long, cells.map((cell, i) => `${date},${assets[i]},${cell}\n`).join(""));
    day++;
  }
}

function timeReading(file) {
  const stdio = ["ignore", "ignore", "pipe", "pipe"];
  const { status, output } = spawnSync(process.execPath, ["--import", REPORT_USAGE, COMMAND, "data", file], { stdio });
  if (status !== 0) throw new Error(`dartfolio data ended with exit ${status}: ${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, mebibytes: maxRSS / 1024 };
}

const folder = mkdtempSync(join(tmpdir(), "dartfolio-input-"));
try {
  const files = { Wide: join(folder, "wide.csv"), Long: join(folder, "long.csv") };
  writePrices(files);
  const numbers = Math.round((8 * assetCount * dayCount) / 2 ** 20);
  console.log(`${assetCount} assets over ${dayCount} days, whose numbers take ${numbers} MiB\n`);
  console.log("| Layout | File | CPU time | Peak memory |\n| --- | --- | --- | --- |");
  for (const [layout, file] of Object.entries(files)) {
    const { seconds, mebibytes } = timeReading(file);
    const megabytes = Math.round(statSync(file).size / 1e6);
    console.log(`| ${layout} | ${megabytes} MB | ${seconds.toFixed(1)} s | ${Math.round(mebibytes)} MiB |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
