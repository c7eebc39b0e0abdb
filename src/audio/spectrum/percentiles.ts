const DIGIT = 2 ** 16;

/**
 * The values at the given shares of the way through the sorted values, between two neighbours in
 * proportion; zeros if there are none. `each` gives all the values, which are positive, and is called
 * twice. Memory is constant: such floats sort as their bits do, so 16 bits are settled at a time.
 */
export function percentiles(
  shares: readonly number[],
  each: () => Iterable<Float32Array>,
): number[] {
  const uppers = new Uint32Array(DIGIT);
  let total = 0;
  for (const values of each()) {
    for (const bits of bitsOf(values)) uppers[bits >>> 16]!++;
    total += values.length;
  }
  if (total === 0) return shares.map(() => 0);

  const positions = shares.map((share) => share * (total - 1));
  const wanted = positions
    .flatMap((at) => [Math.floor(at), Math.ceil(at)])
    .map((rank) => locate(uppers, rank));
  const lowers = Array.from<Uint32Array | undefined>({ length: DIGIT });
  for (const [upper] of wanted) lowers[upper] ??= new Uint32Array(DIGIT);
  for (const values of each()) {
    for (const bits of bitsOf(values)) {
      const counts = lowers[bits >>> 16];
      if (counts) counts[bits % DIGIT]!++;
    }
  }
  const bits = Uint32Array.from(
    wanted,
    ([upper, rank]) => upper * DIGIT + locate(lowers[upper]!, rank)[0],
  );
  const found = new Float32Array(bits.buffer);
  return positions.map((at, i) => found[2 * i]! + (at % 1) * (found[2 * i + 1]! - found[2 * i]!));
}

const bitsOf = (values: Float32Array) =>
  new Uint32Array(values.buffer, values.byteOffset, values.length);

/** The digit that the value of this rank has, and its rank among those that share it. */
function locate(counts: Uint32Array, rank: number): [digit: number, rank: number] {
  let digit = 0;
  while (rank >= counts[digit]!) rank -= counts[digit++]!;
  return [digit, rank];
}
