/** Bins 0 to N/2 of a real frame as `[re, im]`, straight from the definition in double precision. */
export function dft(frame) {
  const size = frame.length;
  const cosines = Float64Array.from(frame, (_, n) => Math.cos((2 * Math.PI * n) / size));
  const sines = Float64Array.from(frame, (_, n) => Math.sin((2 * Math.PI * n) / size));
  return Array.from({ length: size / 2 + 1 }, (_, k) => {
    let [re, im] = [0, 0];
    for (let n = 0; n < size; n++) {
      re += frame[n] * cosines[(k * n) % size];
      im -= frame[n] * sines[(k * n) % size];
    }
    return [re, im];
  });
}
