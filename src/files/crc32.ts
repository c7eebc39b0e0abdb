// The CRC-32 of zlib and PNG, eight bytes at a step. It takes a range, because for a record of a
// hundred bytes, making a view to hand to a library would cost more than the checksum.
import zlib from 'node:zlib';

/** From here on zlib's own is quicker, where Node has it. */
const LONG_BYTES = 512;

const TABLE = new Int32Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  TABLE[byte] = value;
}
for (let i = 256; i < TABLE.length; i++) {
  TABLE[i] = (TABLE[i - 256]! >>> 8) ^ TABLE[TABLE[i - 256]! & 255]!;
}

/** Gives a signed 32-bit number. `seed` is the checksum of whatever came before. */
export function crc32(bytes: Uint8Array, seed = 0, start = 0, end = bytes.length): number {
  if (end - start >= LONG_BYTES && zlib.crc32)
    return zlib.crc32(bytes.subarray(start, end), seed >>> 0) | 0;
  let crc = ~seed;
  let i = start;
  for (; i + 8 <= end; i += 8) {
    crc =
      TABLE[1792 + ((crc ^ bytes[i]!) & 255)]! ^
      TABLE[1536 + (((crc >> 8) ^ bytes[i + 1]!) & 255)]! ^
      TABLE[1280 + (((crc >> 16) ^ bytes[i + 2]!) & 255)]! ^
      TABLE[1024 + (((crc >> 24) ^ bytes[i + 3]!) & 255)]! ^
      TABLE[768 + bytes[i + 4]!]! ^
      TABLE[512 + bytes[i + 5]!]! ^
      TABLE[256 + bytes[i + 6]!]! ^
      TABLE[bytes[i + 7]!]!;
  }
  for (; i < end; i++) crc = (crc >>> 8) ^ TABLE[(crc ^ bytes[i]!) & 255]!;
  return ~crc;
}

export const crc32OfText = (text: string): number => crc32(Buffer.from(text));
