// Writes a tile with a colour for each column as lossless WebP, with no raster at all.
//
// A pixel differs from the one above only where its column starts or stops. Those pixels are written
// out, in the order of the picture, and everything between them is a copy of the row above.
import { buildCode, writeCode, writeZeroAnd } from './prefix-code.js';
import { rowOf } from './tile.js';
import { ABOVE, ALPHABET, copyToken, LITERALS, MAX_RUN, PREVIOUS, writeVp8l } from './vp8l.js';

/** A literal token keeps, where a copy has its raw bits, its column plus one; or this. */
const CLEAR = 0;
/** Three codes of 15 bits and one of 1. */
const MAX_TOKEN_BYTES = 6;

/** `peaks` is as `encodeTile` takes it, and `colors` has red, green and blue for each column. */
export function encodeColorTile(
  peaks: Float32Array,
  stride: number,
  colors: Uint8Array,
  width: number,
  height: number,
): Uint8Array {
  // Clear pixels take the first entry.
  const palette = new Uint8Array(3 * (width + 1));
  palette.set(colors, 3);
  const tokens = tokenize(findChanges(peaks, stride, width, height), palette, width, height);

  const [greens, reds, blues] = [
    new Uint32Array(ALPHABET),
    new Uint32Array(LITERALS),
    new Uint32Array(LITERALS),
  ];
  for (const token of tokens) {
    greens[token & 511]!++;
    if (token & LITERALS) continue;
    reds[palette[3 * (token >> 13)]!]!++;
    blues[palette[3 * (token >> 13) + 2]!]!++;
  }
  const [green, red, blue] = [buildCode(greens, 15), buildCode(reds, 15), buildCode(blues, 15)];

  return writeVp8l(width, height, MAX_TOKEN_BYTES * tokens.length, (out) => {
    out.write(0b000, 3); // no transforms, no colour cache, one set of codes
    for (const code of [green, red, blue]) writeCode(out, code);
    writeZeroAnd(out, 255);
    writeZeroAnd(out, PREVIOUS);
    for (const token of tokens) {
      const rest = token >> 13;
      out.write(green.codes[token & 511]!, green.lengths[token & 511]!);
      if (token & LITERALS) {
        out.write(rest, (token >> 9) & 15);
      } else {
        out.write(red.codes[palette[3 * rest]!]!, red.lengths[palette[3 * rest]!]!);
        out.write(blue.codes[palette[3 * rest + 2]!]!, blue.lengths[palette[3 * rest + 2]!]!);
        out.write(rest === CLEAR ? 0 : 1, 1);
      }
    }
  });
}

/** Each is twice a pixel's place, plus one where the column starts. They come in order. */
function findChanges(
  peaks: Float32Array,
  stride: number,
  width: number,
  height: number,
): Int32Array {
  const rows = new Uint16Array(2 * width);
  const starts = new Int32Array(height + 2);
  for (let x = 0; x < width; x++) {
    rows[2 * x] = Math.ceil(rowOf(peaks[x * stride]!, height)) + 1;
    rows[2 * x + 1] = Math.floor(rowOf(peaks[x * stride + 1]!, height));
  }
  for (let i = 0; i < rows.length; i++) starts[rows[i]! + 1]!++;
  for (let row = 1; row <= height; row++) starts[row]! += starts[row - 1]!;
  const inside = starts[height]!;
  const changes = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) changes[starts[rows[i]!]!++] = 2 * width * rows[i]! + i;
  return changes.subarray(0, inside);
}

function tokenize(
  changes: Int32Array,
  palette: Uint8Array,
  width: number,
  height: number,
): number[] {
  const tokens: number[] = [];
  let at = 0;
  const copyUpTo = (end: number, source: number) => {
    for (let length; (length = Math.min(end - at, MAX_RUN)) > 0; at += length) {
      tokens.push(copyToken(length, source));
    }
  };
  const write = (entry: number) => {
    tokens.push(palette[3 * entry + 1]! | (entry << 13));
    at++;
  };
  const keepUpTo = (end: number) => {
    // The top row has nothing above it.
    if (at < width && at < end) {
      write(CLEAR);
      copyUpTo(Math.min(end, width), PREVIOUS);
    }
    copyUpTo(end, ABOVE);
  };
  const entryOf = (change: number) => (change & 1 ? ((change >> 1) % width) + 1 : CLEAR);
  const isSameColor = (a: number, b: number) =>
    palette[a] === palette[b] &&
    palette[a + 1] === palette[b + 1] &&
    palette[a + 2] === palette[b + 2];

  for (let i = 0; i < changes.length;) {
    const entry = entryOf(changes[i]!);
    keepUpTo(changes[i++]! >> 1);
    write(entry);
    // Silence, and a clipped peak, change many neighbours alike.
    let end = at;
    while (changes[i] === changes[i - 1]! + 2 && isSameColor(3 * entry, 3 * entryOf(changes[i]!))) {
      i++;
      end++;
    }
    copyUpTo(end, PREVIOUS);
  }
  keepUpTo(width * height);
  return tokens;
}
