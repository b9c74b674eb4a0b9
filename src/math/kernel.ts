import { KERNEL_CODE } from "./kernel-code.js";

/** A place in a kernel's memory, in bytes. */
export type Address = number;

const PAGE = 65536;

/**
 * Growing a memory detaches its buffer, after which V8 compiles every loop over a typed array again, with more checks.
 * That costs about 5%, so memories start at 2½ MiB, which is room for a chunk. Larger ones would count against the
 * thread's heap, and set off full garbage collections.
 */
const FIRST_PAGES = 40;

/** Arrays start on a cache line, and a kernel may read up to one past their end. */
const LINE = 64;

interface Instance<Functions> {
  readonly functions: Functions;
  readonly memory: WebAssembly.Memory;
}

const modules = new Map<string, WebAssembly.Module>();

/**
 * An instance of the WebAssembly module built from kernels/`name`.ts, with a memory of its own. It starts on first use.
 * Kernels allocate nothing: the caller lays arrays out one after another, passes their addresses and reads them back.
 */
export class Kernel<Functions> {
  /** Whose arrays the memory holds, where they are kept from one use to the next. */
  owner: object | undefined = undefined;
  private readonly name: string;
  private started: Instance<Functions> | undefined = undefined;
  /** The first page holds the module's own constants. */
  private free: Address = PAGE;

  constructor(name: string) {
    this.name = name;
  }

  get functions(): Functions {
    return this.instance.functions;
  }

  /** Gives up all arrays, whose room is then used again. */
  clear(owner?: object): void {
    this.owner = owner;
    this.free = PAGE;
  }

  /** Gives up again whatever `use` reserves. */
  temporarily<Result>(use: () => Result): Result {
    const { free } = this;
    try {
      return use();
    } finally {
      this.free = free;
    }
  }

  /** Room for `bytes`, with whatever was there before. Views made earlier may be empty afterwards. */
  reserve(bytes: number): Address {
    const { memory } = this.instance;
    const address = this.free;
    this.free += Math.ceil(bytes / LINE) * LINE;
    const lacking = this.free + LINE - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
    return address;
  }

  /** Reserves room for an array and copies it there. */
  put(array: Float64Array | Int32Array): Address {
    const address = this.reserve(array.byteLength);
    const view =
      array instanceof Float64Array ? this.doubles(address, array.length) : this.integers(address, array.length);
    view.set(array);
    return address;
  }

  /** Copies in a matrix of `height` × `width`, with zeros beyond the rows given and beyond their ends. */
  putRows(rows: readonly Float64Array[], width: number, height = rows.length): Address {
    const address = this.reserve(8 * height * width);
    const matrix = this.doubles(address, height * width).fill(0);
    for (let i = 0; i < rows.length; i++) matrix.set(rows[i], i * width);
    return address;
  }

  /** A view of the memory, good until the next `reserve` or `put`. */
  doubles(address: Address, length: number): Float64Array {
    return new Float64Array(this.instance.memory.buffer, address, length);
  }

  /** A view of the memory, good until the next `reserve` or `put`. */
  integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.instance.memory.buffer, address, length);
  }

  private get instance(): Instance<Functions> {
    this.started ??= instantiate(this.name);
    return this.started;
  }
}

function instantiate<Functions>(name: string): Instance<Functions> {
  const module = modules.get(name) ?? new WebAssembly.Module(Buffer.from(KERNEL_CODE[name], "base64"));
  modules.set(name, module);
  const memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { functions: exports as Functions, memory };
}
