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

/**
 * Fills `bytes` with little-endian signed integers of 2 or 3 bytes, rounded and clipped, or with 4-byte
 * floats. Raises `levels[0]` to the greatest magnitude, and adds the clipped samples to `levels[1]`.
 */
export function writeSamples(
  samples: Float32Array,
  width: number,
  bytes: Uint8Array,
  levels: Float64Array,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const scale = 2 ** (8 * width - 1);
  for (let i = 0; i < samples.length; i++) {
    const sample = samples[i]!;
    const magnitude = Math.abs(sample);
    if (magnitude > levels[0]!) levels[0] = magnitude;
    if (width === 4) {
      view.setFloat32(4 * i, sample, true);
      continue;
    }
    if (magnitude > 1) levels[1]!++;
    const value = Math.max(-scale, Math.min(scale - 1, Math.floor(sample * scale + 0.5)));
    view.setInt16(width * i, value, true);
    if (width === 3) bytes[3 * i + 2] = value >> 16;
  }
}

/** `readSamples` and then `averageChannels` in one pass, for 16-bit stereo. */
export function readMono(bytes: Uint8Array, mono: Float32Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < mono.length; i++) {
    mono[i] = (view.getInt16(4 * i, true) + view.getInt16(4 * i + 2, true)) * 2 ** -16;
  }
}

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
