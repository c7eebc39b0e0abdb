/**
 * Reads stereo between its frames; `native/interpolate.cc` is the same in SIMD.
 *
 * Fills frames `first` up to `end` of `target`. Each is a weighted sum of the `taps` frames of `source`
 * from its position's whole part plus `shift` on. `table` is a `sincTable` with each weight twice.
 */
export function interpolate(
  table: Float32Array,
  taps: number,
  source: Float32Array,
  shift: number,
  positions: Float64Array,
  target: Float32Array,
  first: number,
  end: number,
): void {
  const width = 2 * taps;
  const phases = table.length / width - 1;
  for (let frame = first; frame < end; frame++) {
    const whole = Math.floor(positions[frame]!);
    const phase = (positions[frame]! - whole) * phases;
    const row = Math.min(Math.floor(phase), phases - 1);
    const blend = phase - row;
    let left = 0;
    let right = 0;
    for (let i = 2 * (whole + shift), w = row * width, stop = w + width; w < stop; w += 2, i += 2) {
      const weight = table[w]! + (table[w + width]! - table[w]!) * blend;
      left += source[i]! * weight;
      right += source[i + 1]! * weight;
    }
    target[2 * frame] = left;
    target[2 * frame + 1] = right;
  }
}
