// Tells growth from warm-up. V8 compiles for hundreds of cycles and malloc's arenas fill, but both level off or move in
// steps, while a leak adds as much in the last cycle as in the first.
import { median } from '../../bench/measure.ts';

/** The growth in a cycle that still counts as flat: bytes, but for the number of mappings. */
export const FLAT = { mappings: 0.5, heap: 4096, external: 1024, rss: 128 * 1024 };

/** The median of the slopes between all pairs of readings, which one step does not move. */
export function slope(readings, key) {
  const slopes = readings.flatMap((a, i) =>
    readings.slice(i + 1).map((b) => (b[key] - a[key]) / (b.cycle - a.cycle)),
  );
  return median(slopes);
}

export const laterHalf = (readings) => readings.slice(readings.length >> 1);

/** The measures that still grow in the later half of the readings. */
export const growing = (readings) =>
  Object.keys(FLAT).filter((key) => slope(laterHalf(readings), key) > FLAT[key]);
