import { lastAtOrBelow } from '../time/search.js';
import type { TempoMap } from '../time/tempo-map.js';
import { CHANNEL_COUNT, type Frames } from '../time/units.js';
import type { DeckPlan, Segment } from './arrangement.js';
import { Volume, type VolumeSpan } from './effects/volume.js';

/** Copies a segment's music, from frame `from` of it on, into `target`. */
export type ReadMusic = (segment: Segment, target: Float32Array, from: Frames) => Promise<void>;

/** Renders one deck, block after block. */
export class Deck {
  readonly #segments: readonly Segment[];
  readonly #volume: Volume;
  readonly #readMusic: ReadMusic;
  /** The first segment that has not ended. */
  #next = 0;

  constructor({ segments, spans }: DeckPlan, tempo: TempoMap, readMusic: ReadMusic) {
    const starts = segments.map(({ start }) => start);
    const isHeard = (frame: Frames) => frame < (segments[lastAtOrBelow(starts, frame)]?.end ?? -1);
    const volumes = spans.filter((span): span is VolumeSpan => span.row.type === 'volume');
    this.#segments = segments;
    this.#volume = new Volume(volumes, tempo, isHeard);
    this.#readMusic = readMusic;
  }

  /** Whether the deck has anything left to play before that frame. */
  soundsBefore(frame: Frames): boolean {
    return (this.#segments[this.#next]?.start ?? Infinity) < frame;
  }

  /** Overwrites `block`, which begins at frame `start` of the mix. */
  async render(block: Float32Array, start: Frames): Promise<void> {
    const end = start + block.length / CHANNEL_COUNT;
    const offsetOf = (frame: Frames) => (frame - start) * CHANNEL_COUNT;
    block.fill(0);
    for (; this.soundsBefore(end); this.#next++) {
      const segment = this.#segments[this.#next]!;
      const first = Math.max(start, segment.start);
      const part = block.subarray(offsetOf(first), offsetOf(Math.min(end, segment.end)));
      await this.#readMusic(segment, part, segment.from + first - segment.start);
      if (segment.end > end) break;
    }
    this.#volume.process(block, start);
  }
}
