// A commit id is 16 hex digits. The first eight hash the commit's timeline, sequence and time, so
// short ids differ and an id from another project matches nothing. The last eight are the sequence
// masked by the first, so a whole id leads to its event with no index.
import crc32 from 'crc-32';
import type { Sequence } from '../events/events.js';

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** A timeline's contribution to its commits' ids. */
export const seedOf = (timeline: string): number => crc32.str(timeline);

/** The id's first half, as a number. */
export function commitHash(seed: number, sequence: Sequence, time: number): number {
  return mix(mix(mix(seed ^ sequence) ^ time) ^ Math.floor(time / 2 ** 32));
}

export function commitId(seed: number, sequence: Sequence, time: number): string {
  const hash = commitHash(seed, sequence, time);
  return hex(hash) + hex(mix(hash) ^ sequence);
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
