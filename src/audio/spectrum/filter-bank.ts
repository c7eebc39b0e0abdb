/** Bands that each weigh a run of bins, in the form that `transformFrames` takes. */
export interface FilterBank {
  spans: Uint32Array;
  weights: Float32Array;
}

/** Rises from 0 at `low` to 1 at `middle`, and falls to 0 at `high`. All three count bins. */
export type Triangle = [low: number, middle: number, high: number];

/** `gainOf` scales each band, given its weights before that. */
export function triangularBank(
  triangles: readonly Triangle[],
  binCount: number,
  gainOf: (weights: number[], triangle: Triangle) => number = () => 1,
): FilterBank {
  const spans: number[] = [];
  const bands = triangles.map((triangle) => {
    const [low, middle, high] = triangle;
    const first = Math.min(Math.max(Math.floor(low) + 1, 0), binCount);
    const weights: number[] = [];
    for (let bin = first; bin < Math.min(high, binCount); bin++) {
      weights.push(Math.min((bin - low) / (middle - low), (high - bin) / (high - middle)));
    }
    spans.push(first, weights.length);
    const gain = gainOf(weights, triangle);
    return weights.map((weight) => weight * gain);
  });
  return { spans: Uint32Array.from(spans), weights: Float32Array.from(bands.flat()) };
}
