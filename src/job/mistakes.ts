import { InputError, type Warning } from "../errors.js";

/** The keys and list positions that lead to a value of the job. */
export type Path = readonly (string | number)[];

/** Where a path, or as much of it as there is, stands in the job's file. */
export type Locate = (path: Path) => { readonly line: number; readonly offset: number } | undefined;

export interface Mistake {
  /** Such as `constraints.linear[0].by`; empty where the mistake is in the job as a whole. */
  readonly key: string;
  /** Counted from 1. A job given as an object has no lines. */
  readonly line?: number;
  /** The cause and the fix. */
  readonly message: string;
}

const MOST_SHOWN = 50;

/** A bad job, with every mistake that was found in it. */
export class JobError extends InputError {
  readonly mistakes: readonly Mistake[];

  constructor(file: string | undefined, mistakes: readonly Mistake[]) {
    const lines = mistakes.slice(0, MOST_SHOWN).map((mistake) => describe(file, mistake));
    if (mistakes.length > MOST_SHOWN) lines.push(`… and ${mistakes.length - MOST_SHOWN} more.`);
    super(lines.length === 1 ? lines[0] : [`The job has ${mistakes.length} mistakes:`, ...lines].join("\n  "));
    this.mistakes = mistakes;
  }
}

/** Gathers mistakes and warnings while a job is read, so that all are reported together. */
export class Review {
  readonly warnings: Warning[] = [];
  private readonly mistakes = new Map<string, Mistake>();
  /** The path of each mistake, and every path that leads to one. */
  private readonly faulty = new Set<string>();
  private readonly file?: string;
  readonly locate: Locate;
  /** Once faulty entries have been taken out of the job's lists, this gives the others their positions in the file. */
  original: (path: Path) => Path = (path) => path;

  constructor(file?: string, locate: Locate = () => undefined) {
    this.file = file;
    this.locate = locate;
  }

  at(...path: Path): Place {
    return new Place(this, path);
  }

  add(path: Path, message: string): void {
    const key = keyOf(path);
    this.mistakes.set(`${key} ${message}`, { key, line: this.locate(path)?.line, message });
    for (let length = 1; length <= path.length; length++) this.faulty.add(keyOf(path.slice(0, length)));
  }

  warn(...warnings: readonly Warning[]): void {
    for (const warning of warnings) {
      if (!this.warnings.some(({ message }) => message === warning.message)) this.warnings.push(warning);
    }
  }

  /** Whether there is a mistake at or under a path already. What follows from that one is not reported as another. */
  isFaulty(...path: Path): boolean {
    return this.faulty.has(keyOf(this.original(path)));
  }

  get isClean(): boolean {
    return this.mistakes.size === 0;
  }

  error(): JobError {
    const byLine = [...this.mistakes.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    return new JobError(this.file, byLine);
  }
}

/** A place in the job, to which mistakes and warnings are tied. */
export class Place {
  readonly review: Review;
  readonly path: Path;

  constructor(review: Review, path: Path) {
    this.review = review;
    this.path = path;
  }

  get key(): string {
    return keyOf(this.path);
  }

  at(...path: Path): Place {
    return new Place(this.review, [...this.path, ...path]);
  }

  /** Notes a mistake and returns: the caller carries on with any value that will do, to find the others. */
  refuse(message: string): undefined {
    this.review.add(this.review.original(this.path), message);
    return undefined;
  }

  /** Refuses for want of something under the top-level `key`, unless that key is at fault itself. */
  refuseWithout(key: string, message: string): undefined {
    return this.review.isFaulty(key) ? undefined : this.refuse(message);
  }

  /** Refuses for want of something here, unless it may only seem to be missing because it is at fault. */
  refuseAsIncomplete(message: string): undefined {
    return this.review.isFaulty(...this.path) ? undefined : this.refuse(message);
  }

  /** Notes an InputError from a reader or a check as a mistake here. Any other error is thrown on. */
  refuseFor(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    const prefix = `${this.key}: `;
    return this.refuse(error.message.startsWith(prefix) ? error.message.slice(prefix.length) : error.message);
  }

  /** Runs a check that throws on bad input, and notes its complaint as a mistake here. */
  attempt<Result>(check: () => Result): Result | undefined {
    try {
      return check();
    } catch (error) {
      return this.refuseFor(error);
    }
  }

  warn(code: string, message: string): void {
    this.review.warn({ code, message: `${this.key}: ${message}` });
  }

  /** A map's entries in the file's order, which JavaScript loses for keys such as `10`. */
  entries<T>(map: Readonly<Record<string, T>> = {}): [name: string, value: T, place: Place][] {
    const position = (name: string): number => this.review.locate([...this.path, name])?.offset ?? 0;
    return Object.keys(map)
      .sort((a, b) => position(a) - position(b))
      .map((name) => [name, map[name], this.at(name)]);
  }
}

function keyOf(path: Path): string {
  return path.map((step, k) => (typeof step === "number" ? `[${step}]` : k === 0 ? step : `.${step}`)).join("");
}

function describe(file: string | undefined, { key, line, message }: Mistake): string {
  const where = line === undefined ? file : `${file}, line ${line}`;
  return [where, key, message].filter(Boolean).join(": ");
}
