import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { InputError, type Warning } from "../../errors.js";
import { listSome } from "../../words.js";
import { sortNames } from "../names.js";
import type { Source } from "../source.js";
import { explainFailure } from "../table/bytes.js";
import { textOf } from "../table/row.js";

const TABLE_NAME = /(\.(csv|tsv|tab|txt|dat|prn|xlsx|xlsm|xls|parquet|pq)(\.gz)?|\.gz)$/i;
/** What systems and spreadsheets leave in a folder, and notes for people. */
const CLUTTER = /^(\.|~\$|_SUCCESS$|__MACOSX$|thumbs\.db$|desktop\.ini$|(readme|license|licence|notes)(\.\w+)?$)/i;

/** The files that `paths` stand for: a folder stands for the tables in it. */
export async function listFiles(paths: readonly string[]): Promise<Source> {
  if (paths.length === 0) throw new InputError("No price file is named. Name a file or a folder.");
  const files = new Set<string>();
  const warnings: Warning[] = [];
  for (const path of paths) {
    try {
      const found = (await stat(path)).isDirectory() ? await listFolder(path) : { files: [path], warnings: [] };
      for (const file of found.files) files.add(file);
      warnings.push(...found.warnings);
    } catch (error) {
      throw await explainFailure(path, error);
    }
  }
  return { files: [...files], warnings };
}

/** A file's name less its extension, which names the asset of a file that holds one. */
export function stemOf(file: string): string {
  const name = basename(file);
  return textOf(name.replace(TABLE_NAME, "")) || name;
}

async function listFolder(folder: string): Promise<Source> {
  const [tables, others]: string[][] = [[], []];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (!CLUTTER.test(entry.name)) {
      (!entry.isDirectory() && TABLE_NAME.test(entry.name) ? tables : others).push(entry.name);
    }
  }
  const rest = listSome(sortNames(others));
  if (tables.length === 0) {
    const held = rest === "" ? "" : `, only ${rest}`;
    throw new InputError(`${folder} holds no CSV, xlsx or Parquet file${held}. Name the folder that has the files.`);
  }
  const warning = { code: "ignored-file", message: `${folder}: left out, as they are not tables: ${rest}.` };
  return { files: sortNames(tables).map((name) => join(folder, name)), warnings: rest === "" ? [] : [warning] };
}
