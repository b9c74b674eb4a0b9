import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { isAbsolute, join, relative, sep } from "node:path";
import type { ReadOptions, Source } from "../input/index.js";
import type { InputFile } from "./loaded.js";
import type { Place } from "./mistakes.js";

/** The files that a job names: finds them, ties their faults to the key that names them, and keeps their list. */
export class JobFiles {
  private readonly folder: string;
  private readonly options: ReadOptions;
  /** From each path as opened to the path as reported. */
  private readonly opened = new Map<string, string>();

  constructor(folder: string, options: ReadOptions) {
    this.folder = folder;
    this.options = options;
  }

  /** Nothing comes back if the file is refused. */
  read<Read extends Source>(
    path: string,
    place: Place,
    reader: (path: string, options: ReadOptions) => Promise<Read>,
  ): Promise<Read | undefined> {
    return this.readAll([path], place, ([found], options) => reader(found, options));
  }

  async readAll<Read extends Source>(
    paths: readonly string[],
    place: Place,
    reader: (paths: string[], options: ReadOptions) => Promise<Read>,
  ): Promise<Read | undefined> {
    const found = paths.map((path) => (isAbsolute(path) ? path : join(this.folder, path)));
    const read = await reader(found, this.options).catch((error) => place.refuseFor(error));
    if (read === undefined) return undefined;
    place.review.warn(...read.warnings);
    const inFull = paths.every((path) => isAbsolute(path));
    for (const file of read.files) {
      this.opened.set(file, inFull ? file : relative(this.folder, file).replaceAll(sep, "/"));
    }
    return read;
  }

  /** A pipe is left out: it has given its content, and opening it again would wait for more. */
  async digests(): Promise<InputFile[]> {
    const inputs: InputFile[] = [];
    for (const [file, path] of this.opened) {
      if (!(await stat(file)).isFile()) continue;
      const hash = createHash("sha256");
      for await (const chunk of createReadStream(file)) hash.update(chunk);
      inputs.push({ path, sha256: hash.digest("hex") });
    }
    return inputs;
  }
}
