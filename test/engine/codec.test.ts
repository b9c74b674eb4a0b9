import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, encode, isIntact } from "../../src/engine/codec.js";
import { digest } from "../../src/engine/digest.js";

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), fc.string(), fc.boolean(), fc.constantFrom(null, undefined)),
    fc.oneof(fc.float64Array(), fc.int32Array(), fc.uint8Array()),
    fc.array(tie("data"), { maxLength: 4 }),
    fc.dictionary(fc.stringMatching(/^[a-z]{1,4}$/), tie("data"), { maxKeys: 4, noNullPrototype: true }),
  ),
}));

describe("the codec", () => {
  it("gives back any plain data, with the same digest", () => {
    const property = fc.property(data, (value) => {
      const copy = decode(encode(value));
      expect(copy).toStrictEqual(value);
      expect(digest(copy)).toBe(digest(value));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("stores only what a view covers, and can put it in shared memory", () => {
    const bytes = encode(Float64Array.from({ length: 10_000 }, (_, k) => k).subarray(5, 7));
    const copy = decode(bytes, { shared: true }) as Float64Array;
    expect(bytes.length).toBeLessThan(50);
    expect([...copy]).toEqual([5, 6]);
    expect(copy.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  it("reads outcomes where they lie, unless keeping them would keep much else", () => {
    const outcomes = Float64Array.from({ length: 1000 }, (_, k) => k / 7);
    for (const [text, isInPlace] of [
      [9, true],
      [9000, false],
    ] as const) {
      const value = { text: new Uint8Array(text).fill(65), outcomes, few: Float64Array.of(1) };
      const bytes = encode(value);
      const copy = decode(bytes) as typeof value;
      expect(copy).toStrictEqual(value);
      expect([copy.outcomes.buffer === bytes.buffer, copy.few.buffer === bytes.buffer]).toEqual([isInPlace, false]);
      // Bytes from a file or a socket may start anywhere in their buffer.
      expect(decode(Uint8Array.of(0, ...bytes).subarray(1))).toStrictEqual(value);
    }
  });

  it("notices any cut and any changed byte", () => {
    const bytes = encode({ outcomes: Float64Array.of(1, Number.NaN, 0), note: "text" });
    expect(isIntact(bytes)).toBe(true);
    for (let at = 0; at < bytes.length; at++) {
      expect(isIntact(bytes.subarray(0, at))).toBe(false);
      expect(isIntact(Uint8Array.from(bytes).with(at, bytes[at] ^ 1))).toBe(false);
    }
  });
});

describe("digest", () => {
  it("tells apart what JSON would not", () => {
    const numbers = [Number.NaN, Infinity, -Infinity, 0, -0, 1, Float64Array.of(0), Int32Array.of(0, 0)];
    const others = [null, undefined, "1", "null", [], {}, [[]], [undefined], ["a", "b"], ["a,b"], { a: 1 }, [["a", 1]]];
    const all = [...numbers, ...others, new Map([["a", 1]]), new Map([["a", 2]])];
    expect(new Set(all.map(digest)).size).toBe(all.length);
  });

  it("refuses code", () => {
    expect(() => digest({ signal: () => 1 })).toThrow("not data");
  });
});
