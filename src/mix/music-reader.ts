import type { Pcm } from '../audio/pcm.js';
import { readPcm } from '../audio/read-pcm.js';
import { Spool } from '../files/spool.js';
import { CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../time/units.js';
import type { Segment } from './arrangement.js';

/**
 * Serves one file to all the segments that play it, and decodes it only once. If they only ever go
 * forward it streams; otherwise it keeps what it has decoded on disk. Either way memory stays flat.
 */
export class MusicReader {
  /** The frame of the mix from which the file is no longer needed. */
  readonly lastNeeded: Frames;
  readonly #chunks: AsyncGenerator<Pcm, void, undefined>;
  readonly #goesBack: boolean;
  /** The first sample that any segment wants. */
  readonly #first: number;
  #spool: Spool | undefined;
  #chunk: Float32Array = new Float32Array(0);
  /** Samples decoded so far, `#chunk` being the last of them. */
  #decoded = 0;

  constructor(path: string, segments: readonly Segment[], onWarning: (message: string) => void) {
    const ordered = segments.toSorted((a, b) => a.start - b.start);
    this.#goesBack = ordered.some((segment, index) => {
      const last = ordered[index - 1];
      // Decks take turns within a block, so two of them may read out of order.
      return (
        last && (segment.deck !== last.deck || segment.from < last.from + last.end - last.start)
      );
    });
    this.#first = CHANNEL_COUNT * ordered.reduce((min, { from }) => Math.min(min, from), Infinity);
    this.lastNeeded = ordered.reduce((max, { end }) => Math.max(max, end), 0);
    this.#chunks = readPcm(path, {
      sampleRate: SAMPLE_RATE,
      channelCount: CHANNEL_COUNT,
      onWarning,
    });
  }

  /** Copies the music from frame `from` on into `target`. Past its end, `target` is left alone. */
  async read(target: Float32Array, from: Frames): Promise<void> {
    const start = from * CHANNEL_COUNT;
    const end = start + target.length;
    if (this.#goesBack) {
      const spool = (this.#spool ??= new Spool());
      while (this.#decoded < end && (await this.#advance())) spool.append(this.#part(this.#first));
      spool.read(target, start - this.#first);
      return;
    }
    do {
      const part = this.#part(start, end);
      if (part.length > 0)
        target.set(part, Math.max(0, this.#decoded - this.#chunk.length - start));
    } while (this.#decoded < end && (await this.#advance()));
  }

  async close(): Promise<void> {
    this.#spool?.close();
    this.#spool = undefined;
    await this.#chunks.return();
  }

  async #advance(): Promise<boolean> {
    const { value } = await this.#chunks.next();
    if (!value) return false;
    this.#chunk = value.samples;
    this.#decoded += value.samples.length;
    return true;
  }

  /** What the current chunk has of the samples from `start` up to `end`. */
  #part(start: number, end = Infinity): Float32Array {
    const offset = this.#decoded - this.#chunk.length;
    return this.#chunk.subarray(Math.max(0, start - offset), Math.max(0, end - offset));
  }
}
