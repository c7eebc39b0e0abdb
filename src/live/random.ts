// Stored sessions replay with these numbers, so they may never change.
import { createHash } from 'node:crypto';

/** An sfc32 generator, from 0 up to 1, whose state is the start of the key's SHA-256. */
export function randomStream(key: string): () => number {
  const digest = createHash('sha256').update(key).digest();
  let [a, b, c, d] = [0, 4, 8, 12].map((at) => digest.readInt32LE(at)) as [
    number,
    number,
    number,
    number,
  ];
  return () => {
    const result = (((a + b) | 0) + d) | 0;
    d = (d + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  };
}

/** The key of the random numbers of a session's entry, counted from 0. */
export const entrySeed = (seed: number, index: number): string => `${seed}/${index + 1}`;

/** The same for its loops. The worker adds the beat. */
export const loopSeed = (seed: number): string => `${seed}/loop`;
