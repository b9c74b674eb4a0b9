/** `dartfolio data --out`: the market as one clean CSV, with a column per asset. */
import { realpath, rename, rm, stat } from "node:fs/promises";
import { InputError } from "../errors.js";
import { type Market, pricesOn } from "../market/market.js";
import { numberCell } from "../report/csv.js";
import { CsvFile } from "../report/csv-file.js";

const CHARACTERS_PER_WRITE = 2 ** 20;

/** Writes a file whole or not at all, and never over one of its `sources`. */
export async function writePrices(out: string, market: Market, sources: readonly string[]): Promise<void> {
  const resolved = (path: string): Promise<string> => realpath(path).catch(() => path);
  const target = await resolved(out);
  if ((await Promise.all(sources.map(resolved))).includes(target)) {
    throw new InputError(`--out ${out} is one of the files being read, and would be lost. Choose another name.`);
  }
  // A pipe or a device is written to, not replaced.
  const isSpecial = (await stat(target).catch(() => undefined))?.isFile() === false;
  const draft = isSpecial ? out : `${target}.${process.pid}.tmp`;
  try {
    await writeWide(draft, market);
    if (!isSpecial) await rename(draft, target);
  } catch (error) {
    if (!isSpecial) await rm(draft, { force: true }).catch(() => {});
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "its folder does not exist" : message.split(",")[0];
    throw new InputError(`--out ${out} cannot be written (${reason}). Choose another place.`, { cause: error });
  }
}

async function writeWide(path: string, market: Market): Promise<void> {
  const file = await CsvFile.create(path, ["date", ...market.assets]);
  try {
    let text = "";
    for (const [day, date] of market.dates.entries()) {
      text += `${date},${Array.from(pricesOn(market, day), numberCell).join()}\n`;
      if (text.length < CHARACTERS_PER_WRITE) continue;
      await file.writeText(text);
      text = "";
    }
    await file.writeText(text);
  } finally {
    await file.close();
  }
}
