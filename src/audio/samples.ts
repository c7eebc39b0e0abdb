// The loops that touch every sample of an uncompressed file; `native/samples.cc` is the same in SIMD.

/**
 * Fills `samples` from little-endian signed integers of 2 to 4 bytes, or from 4-byte floats. A float
 * that is not finite becomes 0.
 */
export function readSamples(
  bytes: Uint8Array,
  width: number,
  isFloat: boolean,
  samples: Float32Array,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = samples.length;
  if (isFloat) {
    for (let i = 0; i < count; i++) samples[i] = finite(view.getFloat32(4 * i, true));
  } else if (width === 2) {
    for (let i = 0; i < count; i++) samples[i] = view.getInt16(2 * i, true) * 2 ** -15;
  } else if (width === 4) {
    for (let i = 0; i < count; i++) samples[i] = view.getInt32(4 * i, true) * 2 ** -31;
  } else {
    for (let i = 0; i < count; i++) {
      samples[i] = ((view.getInt16(3 * i + 1, true) << 8) | bytes[3 * i]!) * 2 ** -23;
    }
  }
}

export const finite = (sample: number) => (Number.isFinite(sample) ? sample : 0);

/** Fills `mono` with the mean of each interleaved frame, summed in single precision. */
export function averageChannels(
  samples: Float32Array,
  channelCount: number,
  mono: Float32Array,
): void {
  for (let frame = 0, at = 0; frame < mono.length; frame++) {
    let sum = samples[at++]!;
    for (let i = 1; i < channelCount; i++) sum = Math.fround(sum + samples[at++]!);
    mono[frame] = sum / channelCount;
  }
}
