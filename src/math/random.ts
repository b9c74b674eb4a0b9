/** What a random stream is keyed by. Equal keys give equal streams on every thread and machine. */
export type StreamKey = readonly (string | number)[];

const BATCH = 64;
const UNFILLED = Array.from({ length: BATCH }, () => 0.5);
const HASH_STARTS = [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344].map((start) => start | 0);

/** A seeded random stream: Blackman and Vigna's xoshiro128**, run a batch at a time. */
export class Rng {
  private readonly state: Int32Array;
  /** A plain array of doubles: every path has a stream, and a typed array is dearer to make and to collect. */
  private readonly batch: number[] = UNFILLED.slice();
  private next = BATCH;

  constructor(key: StreamKey) {
    this.state = hashKey(JSON.stringify(key));
  }

  /** Starts a new stream, seeded from `source`. */
  reseed(source: Rng): void {
    for (let k = 0; k < this.state.length; k++) this.state[k] = source.bits();
    this.next = BATCH;
  }

  /** Uniform on the open interval (0, 1), in steps of 2⁻³². */
  uniform(): number {
    if (this.next === BATCH) this.refill();
    return this.batch[this.next++];
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return (this.uniform() * count) | 0;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius < 1) return x * Math.sqrt((-2 * Math.log(radius)) / radius);
    }
  }

  /** Reorders `items` in place, so that the first `count` are a uniform choice in uniform order. */
  shuffle<T>(items: { length: number; [index: number]: T }, count: number = items.length): void {
    for (let k = 0; k < count; k++) {
      const other = k + this.below(items.length - k);
      const item = items[other];
      items[other] = items[k];
      items[k] = item;
    }
  }

  /** 32 random bits, for seeding a generator that lives inside a kernel. */
  bits(): number {
    return (this.uniform() * 2 ** 32) >>> 0;
  }

  private refill(): void {
    const { state, batch } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let k = 0; k < BATCH; k++) {
      const scaled = Math.imul(b, 5);
      batch[k] = (Math.imul((scaled << 7) | (scaled >>> 25), 9) + 2147483648.5) / 4294967296;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
    this.next = 0;
  }
}

/** Four 32-bit hashes of `text`, each from its own start, passed through MurmurHash3's finaliser at every character. */
export function hashKey(text: string): Int32Array {
  const [startA, startB, startC, startD] = HASH_STARTS;
  let [a, b, c, d] = HASH_STARTS;
  // All four in one pass, so that the processor works on them side by side.
  for (let k = 0; k < text.length; k++) {
    const code = text.charCodeAt(k);
    a = finalise((a ^ code) + startA);
    b = finalise((b ^ code) + startB);
    c = finalise((c ^ code) + startC);
    d = finalise((d ^ code) + startD);
  }
  return Int32Array.of(a, b, c, d);
}

function finalise(hash: number): number {
  const once = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
