// A git object as instructions that make it from another.

/** The most that one instruction of a delta can copy, and can insert. */
const MAX_COPY = 0xffffff;
const MAX_INSERT = 127;

/** Seven bits to a byte, the lowest first. */
export const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];

/** An edit changes one place in a file or tree, so the shared start and end are all that is sought. */
export function makeDelta(base: Buffer, target: Buffer): Buffer {
  const shorter = Math.min(base.length, target.length, MAX_COPY);
  const start = longest(shorter, (from, to) => base.compare(target, from, to, from, to) === 0);
  const end = longest(shorter - start, (from, to) => {
    const [b, t] = [base.length, target.length];
    return base.compare(target, t - to, t - from, b - to, b - from) === 0;
  });

  const parts: Uint8Array[] = [Buffer.from([...varint(base.length), ...varint(target.length)])];
  const copy = (offset: number, length: number) => {
    const instruction = Buffer.alloc(8, 0xff);
    instruction.writeUInt32LE(offset, 1);
    instruction.writeUIntLE(length, 5, 3);
    if (length > 0) parts.push(instruction);
  };
  copy(0, start);
  for (let at = start; at < target.length - end; at += MAX_INSERT) {
    const piece = target.subarray(at, Math.min(at + MAX_INSERT, target.length - end));
    parts.push(Uint8Array.of(piece.length), piece);
  }
  copy(base.length - end, end);
  return Buffer.concat(parts);
}

/** The length, up to `limit`, over which ranges match. Found by halves, so as to compare in bulk. */
function longest(limit: number, matches: (from: number, to: number) => boolean): number {
  let length = 0;
  while (length < limit) {
    const middle = (length + limit + 1) >> 1;
    if (matches(length, middle)) length = middle;
    else limit = middle - 1;
  }
  return length;
}
