// Huffman codes in the form that lossless WebP (RFC 9649) stores them.
import type { BitWriter } from './bit-writer.js';

export interface PrefixCode {
  lengths: Uint8Array;
  /** Bit-reversed, ready to be written. */
  codes: Uint16Array;
}

/** A leaf is `count · SYMBOLS + symbol`, so that sorting breaks ties the same way in each backend. */
const SYMBOLS = 512;

/** At least one count must be positive. */
export function buildCode(counts: Uint32Array, maxLength: number): PrefixCode {
  const used: number[] = [];
  for (const [symbol, count] of counts.entries())
    if (count > 0) used.push(count * SYMBOLS + symbol);
  // Decoders disagree about a code with one symbol, so it gets an unused second.
  if (used.length === 1) used.push(counts[0]! > 0 ? 1 : 0);
  const leaves = Float64Array.from(used).sort();

  // Counting rare symbols as ever less rare flattens the tree until it is shallow enough.
  let depths = leafDepths(leaves, 1);
  for (let least = 2; depths.some((depth) => depth > maxLength); least *= 2) {
    depths = leafDepths(leaves, least);
  }
  const lengths = new Uint8Array(counts.length);
  for (const [index, leaf] of leaves.entries()) lengths[leaf % SYMBOLS] = depths[index]!;
  return { lengths, codes: canonicalCodes(lengths) };
}

/** Joined nodes are made in order of weight, so the two lightest are at the front of two queues. */
function leafDepths(leaves: Float64Array, least: number): Uint16Array {
  const n = leaves.length;
  const weights = new Float64Array(2 * n - 1);
  const parents = new Uint16Array(2 * n - 1);
  for (let i = 0; i < n; i++) weights[i] = Math.max(Math.floor(leaves[i]! / SYMBOLS), least);
  for (let node = n, leaf = 0, inner = n; node < 2 * n - 1; node++) {
    for (let side = 0; side < 2; side++) {
      const takeLeaf = leaf < n && (inner === node || weights[leaf]! <= weights[inner]!);
      const child = takeLeaf ? leaf++ : inner++;
      weights[node]! += weights[child]!;
      parents[child] = node;
    }
  }
  const depths = new Uint16Array(2 * n - 1);
  for (let node = 2 * n - 3; node >= 0; node--) depths[node] = depths[parents[node]!]! + 1;
  return depths.subarray(0, n);
}

function canonicalCodes(lengths: Uint8Array): Uint16Array {
  const next = new Uint32Array(17);
  for (const length of lengths) if (length > 0) next[length + 1]!++;
  for (let length = 2; length < 17; length++)
    next[length] = (next[length - 1]! + next[length]!) << 1;
  return Uint16Array.from(lengths, (length) => {
    const code = next[length]!++;
    let reversed = 0;
    for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
    return reversed;
  });
}

const LENGTH_ORDER = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/** A code is stored as its lengths, themselves coded; 17 and 18 stand for runs of zeros. */
export function writeCode(out: BitWriter, { lengths }: PrefixCode): void {
  const items: [symbol: number, extra: number, extraBits: number][] = [];
  for (let i = 0; i < lengths.length;) {
    let zeros = 0;
    while (zeros < 138 && lengths[i + zeros] === 0) zeros++;
    if (zeros >= 11) items.push([18, zeros - 11, 7]);
    else items.push(zeros >= 3 ? [17, zeros - 3, 3] : [lengths[i]!, 0, 0]);
    i += zeros >= 3 ? zeros : 1;
  }
  const counts = new Uint32Array(LENGTH_ORDER.length);
  for (const [symbol] of items) counts[symbol]!++;
  const inner = buildCode(counts, 7);

  out.write(0, 1); // not a simple code
  out.write(LENGTH_ORDER.length - 4, 4);
  for (const symbol of LENGTH_ORDER) out.write(inner.lengths[symbol]!, 3);
  out.write(0, 1); // lengths for the whole alphabet follow
  for (const [symbol, extra, extraBits] of items) {
    out.write(inner.codes[symbol]!, inner.lengths[symbol]!);
    out.write(extra, extraBits);
  }
}

/** A code whose only symbol is 0, which then takes no bits. */
export function writeOnlyZero(out: BitWriter): void {
  out.write(0b0001, 4);
}

/** A code of one bit: 0 for the symbol 0, and 1 for `symbol`. */
export function writeZeroAnd(out: BitWriter, symbol: number): void {
  out.write(0b0011 | (symbol << 4), 12);
}
