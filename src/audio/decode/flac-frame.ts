// Decodes the body of a FLAC frame (RFC 9639, section 9.2); `native/flac.cc` does the same.
// Samples are doubles: a prediction for 32-bit audio needs all of their 53 bits.
import { BitReader } from './bit-reader.js';
import { crcOf } from './crc.js';

const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];
const FIXED_WEIGHTS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

let crc16: ReturnType<typeof crcOf> | undefined;

/** A header's channel code below 8 counts plain channels; the rest are ways of storing stereo. */
export const channelCountOf = (layout: number) => (layout < LEFT_SIDE ? layout + 1 : 2);

/**
 * Decodes the frame at the start of `bytes` into `samples`, interleaved, which has just its length.
 * Gives the frame's size in bytes, or 0 if it is damaged or cut short.
 */
export function decodeFlacFrame(
  bytes: Uint8Array,
  headerSize: number,
  layout: number,
  bitDepth: number,
  samples: Float32Array,
): number {
  const channelCount = channelCountOf(layout);
  const length = samples.length / channelCount;
  const planes = Array.from({ length: channelCount }, () => new Float64Array(length));
  const input = new BitReader(bytes, 8 * headerSize);
  const side = layout < LEFT_SIDE ? undefined : planes[layout === SIDE_RIGHT ? 0 : 1];
  if (!planes.every((plane) => readSubframe(input, bitDepth + +(plane === side), plane))) return 0;

  const end = Math.ceil(input.position / 8) + 2;
  crc16 ??= crcOf(16, 0x8005);
  // A checksum that runs over its own stored value comes to 0.
  if (end > bytes.length || crc16(bytes, 0, end) !== 0) return 0;

  if (side) separate(layout, planes[0]!, planes[1]!);
  const scale = 2 ** (1 - bitDepth);
  for (const [channel, plane] of planes.entries()) {
    for (let i = 0; i < length; i++) samples[i * channelCount + channel] = (plane[i]! | 0) * scale;
  }
  return end;
}

function readSubframe(input: BitReader, depth: number, out: Float64Array): boolean {
  const type = input.read(7);
  const wasted = input.read(1) ? input.readUnary() + 1 : 0;
  if (type >= 64 || wasted >= depth) return false;
  const bits = depth - wasted;
  if (type === 0) out.fill(input.readSigned(bits));
  else if (type === 1) readPlain(input, bits, out, 0, out.length);
  else if (!readPredicted(input, type, bits, out)) return false;
  for (let i = 0; wasted > 0 && i < out.length; i++) out[i]! *= 2 ** wasted;
  return !input.overran;
}

function readPlain(input: BitReader, bits: number, out: Float64Array, start: number, end: number) {
  for (let i = start; i < end; i++) out[i] = input.readSigned(bits);
}

function readPredicted(input: BitReader, type: number, bits: number, out: Float64Array): boolean {
  const fixed = FIXED_WEIGHTS[type - 8];
  const order = fixed?.length ?? type - 31;
  if ((!fixed && type < 32) || order > out.length) return false;
  readPlain(input, bits, out, 0, order);

  const weights = fixed ? Float64Array.from(fixed) : new Float64Array(order);
  let shift = 0;
  if (!fixed) {
    const precision = input.read(4) + 1;
    shift = input.readSigned(5);
    if (precision === 16 || shift < 0) return false;
    readPlain(input, precision, weights, 0, order);
  }
  if (!readResidual(input, order, out)) return false;

  const scale = 2 ** -shift;
  for (let i = order; i < out.length; i++) {
    let sum = 0;
    for (let j = order - 1; j >= 0; j--) sum += weights[j]! * out[i - 1 - j]!;
    out[i]! += Math.floor(sum * scale);
  }
  return true;
}

function readResidual(input: BitReader, order: number, out: Float64Array): boolean {
  const method = input.read(2);
  const size = out.length / 2 ** input.read(4);
  if (method > 1 || !Number.isInteger(size) || size < order) return false;
  for (let start = order, end = size | 0; end <= out.length; start = end, end += size | 0) {
    const k = input.read(4 + method);
    if (k === (16 << method) - 1) {
      readPlain(input, input.read(5), out, start, end);
      continue;
    }
    for (let i = start; i < end; i++) {
      const folded = (input.readUnary() << k) | input.read(k);
      out[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
  return true;
}

function separate(layout: number, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) {
    if (layout === SIDE_RIGHT) a[i]! += b[i]!;
    if (layout === MID_SIDE) a[i]! += Math.ceil(b[i]! / 2);
    if (layout !== SIDE_RIGHT) b[i] = a[i]! - b[i]!;
  }
}
