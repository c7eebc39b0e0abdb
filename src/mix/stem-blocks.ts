import { TempoMap } from '../time/tempo-map.js';
import { CHANNEL_COUNT, type Frames } from '../time/units.js';
import { Crate, type CrateHooks } from './crate.js';
import { Deck } from './deck.js';
import type { Stem } from './stems.js';

/**
 * Yields a stem as interleaved stereo: the plain sum of its decks. Each block is overwritten by the
 * next, and one that only warms up is empty. The samples do not depend on `blockFrames`.
 */
export async function* stemBlocks(
  stem: Stem,
  hooks: CrateHooks,
  blockFrames: Frames = 32_768,
): AsyncGenerator<Float32Array, void, undefined> {
  if (stem.performance) return yield* (await import('./score/perform.js')).noteBlocks(stem, hooks);
  const tempo = new TempoMap(stem.tempo);
  const crate = new Crate(
    stem.decks.flatMap(({ runs }) => runs),
    hooks,
  );
  const decks = stem.decks.map((plan, i) => new Deck(plan, tempo, (run) => crate.tapeOf(run, i)));
  const sum = new Float32Array(blockFrames * CHANNEL_COUNT);
  try {
    for (let start = stem.warmUp, end; start < stem.end; start = end) {
      const isKept = start >= stem.start;
      end = Math.min(start + blockFrames, isKept ? stem.end : stem.start);
      await crate.prepare({ start, end });
      sum.fill(0);
      for (const deck of decks) deck.addTo(sum, start, end - start);
      yield sum.subarray(0, isKept ? (end - start) * CHANNEL_COUNT : 0);
    }
  } finally {
    await crate.close();
  }
}
