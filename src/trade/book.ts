import type { Address } from "../math/kernel.js";
import { kernel } from "./kernel.js";

/** The places of a book's figures, as kernels/trade/ledger.ts has them: one among its integers, and the rest doubles. */
const COUNT = 0;
const LONG = 2;
const SHORT = 3;
const NAV = 4;
const IDLE_LONG = 5;
const IDLE_SHORT = 6;
const GROSS = 7;
const FIGURES = 9;

/** What one path holds, as the kernel keeps it. `long`, `short` and `nav` are money, as of the last valuation or trade. */
export class Book {
  /** All of the book in one array, to be put aside while another path has its turn. */
  readonly state: Float64Array;
  /** Of every asset. */
  readonly units: Float64Array;
  /** The first `count` entries are the assets held, in no particular order. */
  readonly held: Int32Array;
  private readonly integers: Int32Array;

  /** `at` has room for `Book.doubles(size)`. */
  constructor(at: Address, size: number) {
    this.state = kernel.doubles(at, Book.doubles(size));
    this.units = kernel.doubles(at + 8 * FIGURES, size);
    this.held = kernel.integers(at + 8 * (FIGURES + size), size);
    this.integers = kernel.integers(at, 1);
  }

  static doubles(size: number): number {
    return FIGURES + size + Math.ceil(size / 2);
  }

  get count(): number {
    return this.integers[COUNT];
  }

  get long(): number {
    return this.state[LONG];
  }

  /** As a positive size. */
  get short(): number {
    return this.state[SHORT];
  }

  get gross(): number {
    return this.state[GROSS];
  }

  get net(): number {
    return this.long - this.short;
  }

  get nav(): number {
    return this.state[NAV];
  }

  /** Money that left the long side through rounding or a delisting, and is to go back into it. */
  get idleLong(): number {
    return this.state[IDLE_LONG];
  }

  get idleShort(): number {
    return this.state[IDLE_SHORT];
  }

  setIdle(long: number, short: number): void {
    this.state[IDLE_LONG] = long;
    this.state[IDLE_SHORT] = short;
  }

  /** 1 / Σw²: the number of equal positions that would be as concentrated. 0 for an empty book. */
  effectiveNames(marks: Float64Array): number {
    const { units, held, count, gross } = this;
    let squares = 0;
    for (let k = 0; k < count; k++) {
      const value = units[held[k]] * marks[held[k]];
      squares += value * value;
    }
    return squares > 0 ? (gross * gross) / squares : 0;
  }
}
