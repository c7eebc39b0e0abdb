export const sharedFloats = (length: number) =>
  new Float32Array(new SharedArrayBuffer(length * Float32Array.BYTES_PER_ELEMENT));

/** Samples where a worker, and then perhaps its replacement, can read them. */
export function sharedCopy(samples: Float32Array): Float32Array {
  if (samples.buffer instanceof SharedArrayBuffer) return samples;
  const shared = sharedFloats(samples.length);
  shared.set(samples);
  return shared;
}
