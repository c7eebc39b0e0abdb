import { CHANNEL_COUNT, type Frames } from '../time/units.js';
import type { Arrangement, Segment } from './arrangement.js';
import { Deck } from './deck.js';
import { MusicReader } from './music-reader.js';

export interface MixerOptions {
  /** The samples do not depend on it. */
  blockFrames?: Frames;
  onWarning?: (message: string) => void;
}

/**
 * Yields the whole mix as interleaved stereo: the plain sum of its decks. Each block is overwritten
 * by the next. A file is opened when it is first heard, and closed after it is last heard.
 */
export async function* mixBlocks(
  { frames, tempo, decks: plans }: Arrangement,
  { blockFrames = 16_384, onWarning = () => {} }: MixerOptions = {},
): AsyncGenerator<Float32Array, void, undefined> {
  const segmentsByPath = new Map<string, Segment[]>();
  for (const segment of plans.flatMap((plan) => plan.segments)) {
    const { path } = segment.music;
    if (!segmentsByPath.has(path)) segmentsByPath.set(path, []);
    segmentsByPath.get(path)!.push(segment);
  }
  const readers = new Map<string, MusicReader>();
  const readMusic = ({ music: { path } }: Segment, target: Float32Array, from: Frames) => {
    if (!readers.has(path)) {
      readers.set(path, new MusicReader(path, segmentsByPath.get(path)!, onWarning));
    }
    return readers.get(path)!.read(target, from);
  };
  const closeReaders = async (frame: Frames) => {
    for (const [path, reader] of readers) {
      if (reader.lastNeeded <= frame && readers.delete(path)) await reader.close();
    }
  };

  const decks = plans.map((plan) => new Deck(plan, tempo, readMusic));
  const sum = new Float32Array(blockFrames * CHANNEL_COUNT);
  const single = new Float32Array(sum.length);
  try {
    for (let start = 0; start < frames; start += blockFrames) {
      const end = Math.min(frames, start + blockFrames);
      const block = sum.subarray(0, (end - start) * CHANNEL_COUNT).fill(0);
      for (const deck of decks) {
        if (!deck.soundsBefore(end)) continue;
        await deck.render(single.subarray(0, block.length), start);
        addTo(block, single);
      }
      await closeReaders(end);
      yield block;
    }
  } finally {
    await closeReaders(Infinity);
  }
}

function addTo(sum: Float32Array, samples: Float32Array): void {
  for (let i = 0; i < sum.length; i++) sum[i]! += samples[i]!;
}
