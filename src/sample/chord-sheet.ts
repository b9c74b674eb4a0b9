import { centreTerms } from "../mandate/centre.js";
import type { Space } from "../mandate/space.js";
import { type Address, Kernel } from "../math/kernel.js";
import { Block, type BlockKernel } from "./block.js";
import type { ChordRules } from "./chord-rules.js";

interface ChainKernel extends BlockKernel {
  attachAssets(count: number, movable: Address, floors: Address, caps: Address, names: Address, weights: Address): void;
  attachForm(width: number, matrix: Address, slopes: Address, pulls: Address, most: number): void;
  copyForm(covariance: Address, size: number): void;
  attachSums(count: number, coefficients: Address, bounds: Address, rooms: Address, memberships: Address): void;
  attachLargest(count: number, rules: Address, sorted: Address): void;
  place(values: Address, leastNames: number): number;
  walk(steps: number): void;
  drawBlock(count: number, steps: number): void;
}

const kernel = new Kernel<ChainKernel>("chain");

/** The chord chain's state in its kernel, which numbers the movable assets by their order. */
export class ChordSheet {
  readonly functions: ChainKernel;
  /** The length of a row of the form's matrix; 0 without one. */
  readonly width: number;
  readonly block: Block;
  /** Those of the held names come first. */
  readonly weights: Float64Array;
  private readonly values: Address;

  constructor({ movable, mandate }: Space, { form, sums, largest }: ChordRules) {
    const size = movable.length;
    const { functions } = kernel;
    const room = (length: number): Address => kernel.reserve(8 * length);
    const numbers = (values: readonly number[]): Address => kernel.put(Float64Array.from(values));
    kernel.clear(this);
    const weights = room(size);
    const [floors, caps] = [mandate.domain.minWeight, mandate.domain.maxWeight].map((all) =>
      putByAsset([all], movable),
    );
    functions.attachAssets(size, kernel.put(movable), floors, caps, room(size), weights);
    const coefficients = putByAsset(
      sums.map((sum) => sum.coefficients),
      movable,
    );
    const bounds = numbers(sums.flatMap(({ low, high }) => [low, high]));
    functions.attachSums(sums.length, coefficients, bounds, room(2 * sums.length), room(size));
    functions.attachLargest(largest.length, numbers(largest.flatMap(({ count, most }) => [count, most])), room(size));
    this.functions = functions;
    this.width = form ? 4 * Math.ceil(size / 4) : 0;
    putForm(form, movable, this.width);
    this.values = room(mandate.size);
    this.block = new Block(kernel, mandate.prices, mandate.money.gross);
    this.weights = kernel.doubles(weights, size);
  }

  /** The kernel serves the sheet that was made last. */
  get isCurrent(): boolean {
    return kernel.owner === this;
  }

  /** Starts from the money in every asset, in at least `leastNames` names, and gives their number. */
  place(values: Float64Array, leastNames: number): number {
    kernel.doubles(this.values, values.length).set(values);
    return this.functions.place(this.values, leastNames);
  }
}

/** A table with a row for each movable asset, and its entry of each of `columns` in that row. */
function putByAsset(columns: readonly Float64Array[], movable: Int32Array): Address {
  const table = new Float64Array(movable.length * columns.length);
  for (let a = 0; a < movable.length; a++) {
    for (let c = 0; c < columns.length; c++) table[a * columns.length + c] = columns[c][movable[a]];
  }
  return kernel.put(table);
}

function putForm(form: ChordRules["form"], movable: Int32Array, width: number): void {
  const { attachForm, copyForm } = kernel.functions;
  if (!form) {
    attachForm(0, 0, 0, 0, 0);
    return;
  }
  const { model, centre, variance } = form;
  const { pull, constant } = centre ? centreTerms(model, centre) : { pull: new Float64Array(model.size), constant: 0 };
  const [matrix, slopes] = [kernel.reserve(8 * movable.length * width), kernel.reserve(8 * width)];
  attachForm(width, matrix, slopes, putByAsset([pull], movable), variance - constant);
  kernel.temporarily(() => copyForm(kernel.put(model.covariance), model.size));
}
