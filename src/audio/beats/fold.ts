// Laying every beat of a stretch of music over the others shows where in the beat its onsets fall.
import { movingMean, vertex } from './series.js';

/** One onset. */
export interface Hit {
  at: number;
  weight: number;
}

/** The peaks of a curve, by how far they stand above its surroundings. */
export function hitsOf(curve: Float32Array): Hit[] {
  const around = movingMean(curve, 20);
  const hits: Hit[] = [];
  for (let i = 0; i < curve.length; i++) {
    const [left, value, right] = [curve[i - 1] ?? 0, curve[i]!, curve[i + 1] ?? 0];
    if (value > left && value >= right && value > 1.2 * around[i]!)
      hits.push({ at: i + vertex(left, value, right), weight: value - around[i]! });
  }
  return hits;
}

/** The weight of the hits at each of `bins` phases of the period, spread over `blur`, less its mean. */
export function fold(hits: readonly Hit[], period: number, bins: number, blur = 3): Float32Array {
  const counts = new Float32Array(bins);
  let total = 0;
  for (const { at, weight } of hits) {
    const turns = at / period;
    const position = (turns - Math.floor(turns)) * bins;
    const bin = Math.floor(position);
    counts[bin % bins]! += weight * (bin + 1 - position);
    counts[(bin + 1) % bins]! += weight * (position - bin);
    total += weight;
  }
  return counts.map((_, bin) => {
    let near = 0;
    for (let by = 1 - blur; by < blur; by++)
      near += (blur - Math.abs(by)) * counts[(bin + by + bins) % bins]!;
    return near / blur ** 2 - total / bins;
  });
}
