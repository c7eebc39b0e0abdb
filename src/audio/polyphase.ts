/**
 * The resampler's inner loop; `native/polyphase.cc` is the same in SIMD.
 *
 * Output frame k lies `(phase + k·down) / up` frames into `input`.
 * `table` has `phases + 1` rows of `taps` weights, for offsets from 0 to 1 frame.
 * An offset that falls between two rows blends them. Both arrays are interleaved, and `output` is filled.
 */
export function runPolyphase(
  table: Float32Array,
  taps: number,
  phases: number,
  up: number,
  down: number,
  input: Float32Array,
  channelCount: number,
  phase: number,
  output: Float32Array,
): void {
  for (let out = 0, position = phase; out < output.length; position += down) {
    const start = Math.floor(position / up);
    const offset = ((position - start * up) * phases) / up;
    const row = Math.floor(offset);
    for (let channel = 0; channel < channelCount; channel++) {
      const window = start * channelCount + channel;
      let value = dot(input, window, channelCount, table, row * taps, taps);
      if (offset !== row) {
        value +=
          (dot(input, window, channelCount, table, (row + 1) * taps, taps) - value) *
          (offset - row);
      }
      output[out++] = value;
    }
  }
}

/** Four sums, so that each addition need not wait for the one before. */
function dot(
  a: Float32Array,
  i: number,
  step: number,
  b: Float32Array,
  j: number,
  length: number,
): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  for (const end = j + length; j < end; i += 4 * step, j += 4) {
    s0 += a[i]! * b[j]!;
    s1 += a[i + step]! * b[j + 1]!;
    s2 += a[i + 2 * step]! * b[j + 2]!;
    s3 += a[i + 3 * step]! * b[j + 3]!;
  }
  return s0 + s1 + s2 + s3;
}
