import type { Range } from "../mandate/constraints.js";
import type { Space } from "../mandate/space.js";
import { type Address, Kernel } from "../math/kernel.js";
import type { Rng } from "../math/random.js";
import { Block, type BlockKernel } from "./block.js";
import { CHOICE_FIELDS } from "./sides.js";

interface ExactKernel extends BlockKernel {
  drawBlock(count: number, size: number, names: Address, nameCount: number, choices: Address, scratch: Address): void;
}

const kernel = new Kernel<ExactKernel>("exact");

/** The exact sampler's state in its kernel. */
export class ExactSheet {
  readonly block: Block;
  private readonly movable: Int32Array;
  private readonly names: Address;
  private readonly choices: Address;
  private readonly scratch: Address;

  constructor({ movable, mandate }: Space, gross: Range) {
    kernel.clear(this);
    this.movable = movable;
    this.names = kernel.put(movable);
    this.choices = kernel.reserve(8 * CHOICE_FIELDS * movable.length);
    this.scratch = kernel.reserve(8 * (movable.length + 1));
    this.block = new Block(kernel, mandate.prices, gross);
  }

  /** The kernel serves the sheet that was made last. */
  get isCurrent(): boolean {
    return kernel.owner === this;
  }

  /** Forgets earlier draws, which have left the names shuffled. */
  restart(rng: Rng): void {
    kernel.integers(this.names, this.movable.length).set(this.movable);
    kernel.functions.seed(rng.bits(), rng.bits());
  }

  /** Fills the block with `count` portfolios of `size` names, by the choices that `sideChoices` gives for that size. */
  draw(count: number, size: number, choices: Float64Array): void {
    kernel.doubles(this.choices, choices.length).set(choices);
    kernel.functions.drawBlock(count, size, this.names, this.movable.length, this.choices, this.scratch);
  }
}
