// The bytes are a header, the structure as V8 serialises it, the contents of its typed arrays, each on a boundary of 8,
// and a checksum.
import { Deserializer, Serializer } from "node:v8";
import { crc32 } from "node:zlib";

/** The hooks that Node documents for subclasses, and its type declarations leave out. */
interface ViewsAsHostObjects {
  _setTreatArrayBufferViewsAsHostObjects(flag: boolean): void;
}

const ARRAY_TYPES = [
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
  BigInt64Array,
  BigUint64Array,
] as const;

type ArrayType = (new (
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
) => ArrayBufferView) & {
  readonly BYTES_PER_ELEMENT: number;
};

/** The header has the length of the structure in four bytes, and then this flag. */
const IN_PLACE_FLAG = 4;
const HEADER_BYTES = 5;
const CHECKSUM_BYTES = 4;

/** Outcomes come in long arrays of doubles. Where those are this share of the bytes, they are read where they lie. */
const IN_PLACE = { leastBytes: 4096, leastShare: 0.9 };

/** Notes the part of its buffer that each typed array covers, and leaves the contents out. */
class Encoder extends Serializer {
  readonly arrays: Uint8Array[] = [];
  /** The bytes in long arrays of doubles. */
  bulk = 0;

  _writeHostObject(array: NodeJS.TypedArray): void {
    const type = ARRAY_TYPES.findIndex((candidate) => array instanceof candidate);
    if (type < 0) throw new TypeError(`A ${array.constructor.name} cannot be encoded.`);
    this.writeUint32(type);
    this.writeDouble(array.byteLength);
    this.arrays.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    if (isBulk(ARRAY_TYPES[type], array.byteLength)) this.bulk += array.byteLength;
  }
}

/** But for bulk, each typed array gets a buffer of its own, so that keeping one does not keep the others. */
class Decoder extends Deserializer {
  private readonly bytes: Uint8Array;
  private readonly shared: boolean;
  private readonly readsInPlace: boolean;
  private next: number;

  constructor(bytes: Uint8Array, shared: boolean) {
    const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const end = HEADER_BYTES + header.getUint32(0, true);
    super(bytes.subarray(HEADER_BYTES, end));
    this.bytes = bytes;
    this.shared = shared;
    this.readsInPlace = bytes[IN_PLACE_FLAG] === 1 && !shared && bytes.byteOffset === 0;
    this.next = aligned(end);
  }

  _readHostObject(): ArrayBufferView {
    const Type: ArrayType = ARRAY_TYPES[this.readUint32()];
    const [start, size] = [this.next, this.readDouble()];
    const length = size / Type.BYTES_PER_ELEMENT;
    this.next = aligned(start + size);
    if (this.readsInPlace && isBulk(Type, size)) return new Type(this.bytes.buffer, start, length);
    const buffer = this.shared ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
    new Uint8Array(buffer).set(this.bytes.subarray(start, start + size));
    return new Type(buffer, 0, length);
  }
}

/** Plain data as bytes that end in a checksum. Typed arrays, NaN, the infinities and undefined all survive. */
export function encode(value: unknown): Uint8Array {
  const encoder = new Encoder() as Encoder & ViewsAsHostObjects;
  encoder._setTreatArrayBufferViewsAsHostObjects(true);
  encoder.writeHeader();
  encoder.writeValue(value);
  const structure = encoder.releaseBuffer();
  let next = aligned(HEADER_BYTES + structure.length);
  const bytes = Buffer.alloc(encoder.arrays.reduce((end, { length }) => aligned(end + length), next) + CHECKSUM_BYTES);
  bytes.writeUInt32LE(structure.length);
  bytes[IN_PLACE_FLAG] = Number(encoder.bulk >= IN_PLACE.leastShare * bytes.length);
  bytes.set(structure, HEADER_BYTES);
  for (const array of encoder.arrays) {
    bytes.set(array, next);
    next = aligned(next + array.length);
  }
  bytes.writeUInt32LE(checksum(bytes), next);
  return bytes;
}

/** Whether these are bytes from `encode`, whole and unchanged. */
export function isIntact(bytes: Uint8Array): boolean {
  if (bytes.length <= CHECKSUM_BYTES) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return view.getUint32(bytes.length - CHECKSUM_BYTES, true) === checksum(bytes);
}

/**
 * The data may share memory with `bytes`. With `shared`, typed arrays are put in shared memory instead, where threads
 * read them without a copy.
 */
export function decode(bytes: Uint8Array, { shared = false } = {}): unknown {
  const decoder = new Decoder(bytes, shared);
  decoder.readHeader();
  return decoder.readValue();
}

function isBulk(type: ArrayType, size: number): boolean {
  return type === Float64Array && size >= IN_PLACE.leastBytes;
}

function aligned(offset: number): number {
  return 8 * Math.ceil(offset / 8);
}

function checksum(bytes: Uint8Array): number {
  return crc32(bytes.subarray(0, -CHECKSUM_BYTES));
}
