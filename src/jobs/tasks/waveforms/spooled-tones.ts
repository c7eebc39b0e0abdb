import { type Contrast, contrastOf, TONE_LENGTH } from '../../../audio/spectrum/tones.js';
import { ColumnTones } from '../../../audio/waveform/column-tones.js';
import { Spool } from '../../../files/spool.js';

const PAGE_COLUMNS = 2 ** 14;

/** One channel's tones. No colour is known before the last of them, so they wait on the disk. */
export class SpooledTones {
  /** Columns so far. */
  count = 0;
  readonly #finder: ColumnTones;
  #spool: Spool | undefined;

  constructor(sampleRate: number, pcmPerPixel: number) {
    this.#finder = new ColumnTones(sampleRate, pcmPerPixel, 0, (tones) => {
      (this.#spool ??= new Spool()).append(tones);
      this.count += tones.length / TONE_LENGTH;
    });
  }

  push(samples: Float32Array, channel: number, channelCount: number): void {
    this.#finder.push(samples.subarray(channel), channelCount);
  }

  end(frames: number): void {
    this.#finder.end(frames);
  }

  contrast(): Contrast {
    return contrastOf(() => this.pages(0, this.count));
  }

  /** Columns past the audio are silent. */
  read(first: number, count: number): Float32Array {
    const tones = new Float32Array(count * TONE_LENGTH);
    this.#spool?.read(tones, first * TONE_LENGTH);
    return tones;
  }

  *pages(first: number, end: number): Generator<Float32Array, void> {
    for (let at = first; at < end; at += PAGE_COLUMNS)
      yield this.read(at, Math.min(PAGE_COLUMNS, end - at));
  }

  close(): void {
    this.#spool?.close();
  }
}
