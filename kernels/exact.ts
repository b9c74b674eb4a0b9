// Exact draws of books bought from cash: uniform names, a gross value, a number of shorts, and the weights of each side.
import { drawSide, SIDE_FIELDS } from "./exact/side";
import { amounts, assets, drawGross } from "./shared/block";
import { doubleAt, integerAt, placeOf, setInteger } from "./shared/memory";
import { bits, uniformPair } from "./shared/random";

export { attachBlock, roundBlock } from "./shared/block";
export { seed } from "./shared/random";

/**
 * Fills the block with `count` portfolios, each of `size` of the `nameCount` names. Each of the `choices` of a number
 * of shorts is the odds of it or an earlier one, then its long side and its short side. `scratch` holds `size` + 1.
 */
export function drawBlock(count: i32, size: i32, names: usize, nameCount: i32, choices: usize, scratch: usize): void {
  for (let first = 0; first < count * size; first += size) {
    chooseNames(names, nameCount, size, first);
    const gross = drawGross(size);
    const odds = f64x2.extract_lane(uniformPair(), 0);
    let choice = choices;
    while (doubleAt(choice, 0) < odds) choice = placeOf(choice, 1 + 2 * SIDE_FIELDS);
    const longs = drawSide(placeOf(choice, 1), gross, placeOf(amounts, first), scratch);
    if (longs < size) drawSide(placeOf(choice, 1 + SIDE_FIELDS), gross, placeOf(amounts, first + longs), scratch);
  }
}

/** Brings a uniform choice of `size` names to the front, in uniform order, and copies them to the block at `first`. */
function chooseNames(names: usize, nameCount: i32, size: i32, first: i32): void {
  let random: u64 = 0;
  for (let k = 0; k < size; k++) {
    random = k & 1 ? random >> 32 : inline.always(bits());
    const other = k + <i32>(((random & 0xffffffff) * <u64>(nameCount - k)) >> 32);
    const name = integerAt(names, other);
    setInteger(names, other, integerAt(names, k));
    setInteger(names, k, name);
    setInteger(assets, first + k, name);
  }
}
