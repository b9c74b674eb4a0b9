import { crc32, inflateRawSync } from "node:zlib";
import { checkLimit, LIMITS } from "../limits.js";

/** A file in a zip archive, as its directory declares it (PKWARE's APPNOTE, section 4.3.12). */
interface Entry {
  readonly isDeflated: boolean;
  readonly checksum: number;
  readonly packedSize: number;
  readonly size: number;
  readonly offset: number;
}

/** In place of a size or an offset: the real one stands in a Zip64 record. */
const ELSEWHERE = 0xffffffff;
/** The id of an entry's Zip64 record, among its extra fields. */
const ZIP64_FIELD = 1;
const LOCATOR_BYTES = 20;

/** Holds a zip archive to the limit and to its checksums, neither of which the workbook library does. */
export function verifyZip(file: string, zip: Buffer): void {
  const entries = entriesOf(zip);
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  checkLimit(file, total, LIMITS.wholeBytes, "bytes once unzipped");
  for (const { isDeflated, checksum, packedSize, size, offset } of entries) {
    const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
    const packed = zip.subarray(start, start + packedSize);
    const content =
      isDeflated && size > 0 ? inflateRawSync(packed, { maxOutputLength: size }) : packed.subarray(0, size);
    if (crc32(content) !== checksum) throw new Error("a checksum is wrong");
  }
}

function entriesOf(zip: Buffer): Entry[] {
  const { start, count } = directoryOf(zip);
  const entries: Entry[] = [];
  for (let at = start; entries.length < count; ) {
    if (!hasSignature(zip, at, "PK\x01\x02")) throw new Error("its directory is broken");
    const extraStart = at + 46 + zip.readUInt16LE(at + 28);
    const extra = zip.subarray(extraStart, extraStart + zip.readUInt16LE(at + 30));
    const stated = [24, 20, 42].map((place) => zip.readUInt32LE(at + place));
    const [size, packedSize, offset] = stated.includes(ELSEWHERE) ? widened(stated, extra) : stated;
    const isDeflated = zip.readUInt16LE(at + 10) === 8;
    entries.push({ isDeflated, checksum: zip.readUInt32LE(at + 16), packedSize, size, offset });
    at = extraStart + extra.length + zip.readUInt16LE(at + 32);
  }
  return entries;
}

/** Where the directory starts and how many entries it has: by the Zip64 end record, if there is one (4.3.14 to 4.3.16). */
function directoryOf(zip: Buffer): { start: number; count: number } {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw new Error("its end is missing");
  const locator = end - LOCATOR_BYTES;
  const record = hasSignature(zip, locator, "PK\x06\x07") ? readUInt64(zip, locator + 8) : -1;
  return hasSignature(zip, record, "PK\x06\x06")
    ? { start: readUInt64(zip, record + 48), count: readUInt64(zip, record + 32) }
    : { start: zip.readUInt32LE(end + 16), count: zip.readUInt16LE(end + 10) };
}

/** An entry's Zip64 record has only those of its size, packed size and offset that are `ELSEWHERE`, in that order (4.5.3). */
function widened(stated: readonly number[], extra: Buffer): number[] {
  let field = 0;
  while (field < extra.length && extra.readUInt16LE(field) !== ZIP64_FIELD) field += 4 + extra.readUInt16LE(field + 2);
  if (field >= extra.length) throw new Error("its directory is broken");
  let taken = 0;
  return stated.map((value) => (value === ELSEWHERE ? readUInt64(extra, field + 4 + 8 * taken++) : value));
}

function hasSignature(zip: Buffer, at: number, signature: string): boolean {
  return at >= 0 && zip.toString("latin1", at, at + signature.length) === signature;
}

function readUInt64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
