// What the two tile encoders share of lossless WebP (VP8L, RFC 9649).
//
// Both turn a picture into tokens. A token holds its green or length symbol in 9 bits, then in 4 the
// number of raw bits to follow, and then those.
import { BitWriter } from './bit-writer.js';

/** The most pixels that WebP allows on a side. */
export const MAX_SIDE = 16_383;

export const LITERALS = 256;
export const ALPHABET = LITERALS + 24;
export const MAX_RUN = 4096;
/** The distance symbols of the pixel above and of the previous pixel. */
export const ABOVE = 0;
export const PREVIOUS = 1;

const HEADER_BYTES = 20;
/** More than the headers and the codes take. */
const SPARE_BYTES = 2048;

/** A length's symbol gives its top two bits. Its other bits follow raw, then the distance's one. */
export function copyToken(length: number, source: number): number {
  const rest = length - 1;
  const extra = 30 - Math.clz32(rest | 2);
  const symbol = LITERALS + 2 * extra + (rest >> extra);
  return symbol | ((extra + 1) << 9) | (((rest & ((1 << extra) - 1)) | (source << extra)) << 13);
}

/** Makes a file of what `write` gives from the transforms on, whose tokens fit in `tokenBytes`. */
export function writeVp8l(
  width: number,
  height: number,
  tokenBytes: number,
  write: (out: BitWriter) => void,
): Uint8Array {
  const file = Buffer.alloc(SPARE_BYTES + tokenBytes);
  const out = new BitWriter(file, HEADER_BYTES);
  out.write(0x2f, 8);
  out.write(width - 1, 14);
  out.write(height - 1, 14);
  out.write(0b0001, 4); // alpha is used; version 0
  write(out);

  const payload = out.end() - HEADER_BYTES;
  const riff = 12 + payload + (payload % 2);
  file.write('RIFF    WEBPVP8L', 'latin1');
  file.writeUInt32LE(riff, 4);
  file.writeUInt32LE(payload, 16);
  return new Uint8Array(file.subarray(0, 8 + riff));
}
