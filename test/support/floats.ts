/** `Float32Array.from({ length }, …)`, which is many times slower than this loop. */
export function floats(length, valueAt) {
  const values = new Float32Array(Math.floor(length));
  for (let i = 0; i < values.length; i++) values[i] = valueAt(i);
  return values;
}
