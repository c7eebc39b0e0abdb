/**
 * A Kaiser-windowed sinc as `phases + 1` rows of `taps` weights, for offsets from 0 to 1 frame. At
 * offset 0 its middle is tap `taps / 2 − 1`. `cutoff` is a share of the input's Nyquist frequency.
 */
export function sincTable(
  taps: number,
  phases: number,
  cutoff: number,
  beta: number,
): Float32Array {
  const table = new Float32Array((phases + 1) * taps);
  const half = taps / 2;
  const scale = cutoff / besselI0(beta);
  for (let row = 0; row <= phases; row++) {
    for (let tap = 0; tap < taps; tap++) {
      const distance = tap - (half - 1) - row / phases;
      const angle = Math.PI * cutoff * distance;
      const window = besselI0(beta * Math.sqrt(1 - (distance / half) ** 2));
      table[row * taps + tap] = scale * window * (angle === 0 ? 1 : Math.sin(angle) / angle);
    }
  }
  return table;
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-12; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
