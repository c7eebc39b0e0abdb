// A commit id is 16 hex digits. The first eight hash the commit's timeline, sequence and time, so
// short ids differ and an id from another project matches nothing. The last eight are the sequence
// masked by the first, so a whole id leads to its event with no index.
import type { Sequence } from '../events/events.js';

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** The id's first half, as a number. `seed` is the CRC-32 of the timeline's name. */
export function commitHash(seed: number, sequence: Sequence, time: number): number {
  return mix(mix(mix(seed ^ sequence) ^ time) ^ Math.floor(time / 2 ** 32));
}

export function commitId(seed: number, sequence: Sequence, time: number): string {
  const hash = commitHash(seed, sequence, time);
  return hex(hash) + hex(mix(hash) ^ sequence);
}

/** Enough to tell commits apart in all but very long histories. */
export const shortId = (id: string): string => id.slice(0, 8);

/** The sequence that a whole id stands for, if it is an id at all. */
export function sequenceIn(id: string): Sequence {
  return mix(parseInt(id.slice(0, 8), 16)) ^ parseInt(id.slice(8), 16);
}

/** The 32-bit finalizer of MurmurHash3. */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

function hex(value: number): string {
  const high = HEX_BYTES[value >>> 24]! + HEX_BYTES[(value >>> 16) & 255]!;
  return high + HEX_BYTES[(value >>> 8) & 255]! + HEX_BYTES[value & 255]!;
}
