import { type FileReading, readMarket } from "../input/prices.js";
import { type Finding, findFaults, survivorshipHint } from "../market/quality.js";
import { groupsOf } from "../studies/shared/groups.js";
import { plural } from "../words.js";
import type { DataFlags } from "./data.js";
import { log } from "./log.js";
import { writePrices } from "./write-prices.js";

const MOST_FILES_APART = 10;

/** Does `dartfolio data`: readings and findings go to standard output, and warnings to standard error. */
export async function showData(paths: readonly string[], { out, ...options }: DataFlags): Promise<void> {
  const { market, readings, files, warnings } = await readMarket(paths, options);
  const findings = findFaults(market);
  const lines = readings.length > MOST_FILES_APART ? describeAlike(readings) : readings.flatMap(describeReading);
  if (readings.length > 1) {
    const { assets, dates } = market;
    const span = { assets: assets.length, days: dates.length, first: dates[0], last: dates[dates.length - 1] };
    lines.push("", `In all: ${describeSpan(span)}`);
  }
  lines.push("", ...describeFindings(findings));
  process.stdout.write(`${lines.join("\n")}\n`);
  for (const warning of [...warnings, ...survivorshipHint(market, findings)]) log.notice(warning);
  if (out === undefined) return;
  await writePrices(out, market, files);
  process.stdout.write(`\nWrote ${out}\n`);
}

function describeReading(reading: FileReading): string[] {
  return [reading.file, `  ${reading.format}`, `  ${reading.layout}`, `  ${describeSpan(reading)}`];
}

/** Files that were read in the same way share an entry, so that an odd one stands out. */
function describeAlike(readings: readonly FileReading[]): string[] {
  const inGeneral = ({ format, layout }: FileReading): string[] => [
    format.replace(/ \([^)]*\)/g, ""),
    layout.replace(/^one asset, .*, with /, "one asset each, with "),
  ];
  return groupsOf(readings, inGeneral).flatMap((alike) => {
    if (alike.length === 1) return describeReading(alike[0]);
    const [{ file, format }] = alike;
    const [, layout] = inGeneral(alike[0]);
    return [`${plural(alike.length, "file")}, such as ${file}`, `  ${format}`, `  ${layout}`];
  });
}

function describeSpan({ assets, days, first, last }: Pick<FileReading, "assets" | "days" | "first" | "last">): string {
  return `${plural(assets, "asset")}, ${plural(days, "day")}, ${days === 1 ? first : `${first} to ${last}`}`;
}

function describeFindings(findings: readonly Finding[]): string[] {
  if (findings.length === 0) return ["No price or date looks wrong."];
  const rows = findings.map(({ asset = "all assets", code, when, what }) => ({
    asset,
    code,
    text: what ? `${when}: ${what}` : when,
  }));
  const widest = (key: "asset" | "code"): number => rows.reduce((most, row) => Math.max(most, row[key].length), 0);
  const [assetWidth, codeWidth] = [Math.min(widest("asset"), 24), widest("code")];
  const lines = rows.map(
    ({ asset, code, text }) => `  ${asset.padEnd(assetWidth)}  ${code.padEnd(codeWidth)}  ${text}`,
  );
  return [`${plural(findings.length, "finding")}:`, ...lines];
}
