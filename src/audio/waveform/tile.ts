// Writes a waveform tile as lossless WebP (VP8L, RFC 9649) straight from its column peaks;
// `native/vp8l.cc` gives the same bytes.
//
// A general encoder spends its time finding out what is known here. There are two colours, so a
// palette packs eight pixels into a byte. A column changes colour only twice, so nearly every byte
// repeats the one above it, and most of the rest repeat the one before.
import { buildCode, writeCode, writeOnlyZero, writeZeroAnd } from './prefix-code.js';
import { ABOVE, ALPHABET, copyToken, MAX_RUN, PREVIOUS, writeVp8l } from './vp8l.js';

/** Copying fewer bytes than this from the one before costs more bits than writing them. */
const MIN_REPEAT = 3;

/** Where a sample lies between the top row, 0, and the bottom one. */
export function rowOf(sample: number, height: number): number {
  return ((1 - Math.max(-1, Math.min(1, sample))) / 2) * (height - 1);
}

/** Column x has its least sample at `peaks[x · stride]`, and its greatest right after. */
export function encodeTile(
  peaks: Float32Array,
  stride: number,
  width: number,
  height: number,
): Uint8Array {
  const row = Math.ceil(width / 8);
  const tokens = tokenize(rasterize(peaks, stride, width, height), row, row * height);
  const counts = new Uint32Array(ALPHABET);
  for (const token of tokens) counts[token & 511]!++;
  const code = buildCode(counts, 15);

  return writeVp8l(width, height, 4 * tokens.length, (out) => {
    out.write(0b111, 3); // a transform: colour indexing
    out.write(2 - 1, 8);
    out.write(0, 1); // the palette is a small image, with no colour cache
    for (let i = 0; i < 4; i++) writeZeroAnd(out, 255);
    writeOnlyZero(out);
    out.write(0xf0, 8); // transparent black, then opaque white
    out.write(0b000, 3); // no more transforms, no colour cache, one set of codes
    writeCode(out, code); // the packed indices travel as green
    for (let i = 0; i < 3; i++) writeOnlyZero(out);
    writeZeroAnd(out, PREVIOUS);
    for (const token of tokens) {
      out.write(code.codes[token & 511]!, code.lengths[token & 511]!);
      out.write(token >> 13, (token >> 9) & 15);
    }
  });
}

/** One bit a pixel. Each column marks where it turns on and off, and each row inherits the last. */
function rasterize(peaks: Float32Array, stride: number, width: number, height: number): DataView {
  const row = Math.ceil(width / 8);
  // A spare row takes the marks below the picture, and spare bytes let words be read at its end.
  const pixels = new Uint8Array(row * (height + 1) + 4);
  for (let x = 0; x < width; x++) {
    const top = Math.floor(rowOf(peaks[x * stride + 1]!, height));
    const bottom = Math.ceil(rowOf(peaks[x * stride]!, height));
    pixels[top * row + (x >> 3)]! ^= 1 << (x & 7);
    pixels[(bottom + 1) * row + (x >> 3)]! ^= 1 << (x & 7);
  }
  const view = new DataView(pixels.buffer);
  const size = row * height;
  if (row < 4) for (let i = row; i < size; i++) pixels[i]! ^= pixels[i - row]!;
  else {
    for (let i = row; i < size; i += 4) {
      view.setInt32(i, view.getInt32(i, true) ^ view.getInt32(i - row, true), true);
    }
  }
  return view;
}

function tokenize(pixels: DataView, row: number, size: number): number[] {
  const tokens: number[] = [];
  for (let i = 0; i < size;) {
    const limit = Math.min(MAX_RUN, size - i);
    let length = i >= row ? matchLength(pixels, i, row, limit) : 0;
    if (length > 0) {
      tokens.push(copyToken(length, ABOVE));
    } else if (i > 0 && (length = matchLength(pixels, i, 1, limit)) >= MIN_REPEAT) {
      tokens.push(copyToken(length, PREVIOUS));
    } else {
      tokens.push(pixels.getUint8(i));
      length = 1;
    }
    i += length;
  }
  return tokens;
}

function matchLength(pixels: DataView, at: number, distance: number, limit: number): number {
  for (let length = 0; length < limit; length += 4) {
    // Read big-endian, so that the first byte to differ is the highest.
    const differing = pixels.getInt32(at + length) ^ pixels.getInt32(at + length - distance);
    if (differing !== 0) return Math.min(limit, length + (Math.clz32(differing) >> 3));
  }
  return limit;
}
