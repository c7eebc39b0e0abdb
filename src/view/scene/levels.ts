// The loudness of each music over time, read in the background, one file after another.
import { setImmediate as pause } from 'node:timers/promises';
import { musicPcm } from '../../mix/music-pcm.js';
import { SAMPLE_RATE } from '../../time/units.js';

/** The peak and the RMS of each bin, in turn. 255 is the music's own peak. */
export interface Levels {
  readonly bytes: Uint8Array;
  /** In 48 kHz frames. */
  readonly binFrames: number;
}

/** In the file's own frames: about 3 ms, which is a pixel or two at the closest zoom. */
const BIN = 128;

/** Music with a lower peak is not drawn any larger. */
const QUIETEST = 32;

export class LevelShelf {
  readonly #known = new Map<string, Levels | undefined>();
  readonly #stop = new AbortController();
  readonly #onRead: () => void;
  #reading = Promise.resolve();

  constructor(onRead: () => void) {
    this.#onRead = onRead;
  }

  /** Undefined until the file has been read, and if it cannot be; lint says why. */
  get(path: string, sha256 = ''): Levels | undefined {
    const key = sha256 + path;
    if (!this.#known.has(key)) {
      this.#known.set(key, undefined);
      this.#reading = this.#reading
        .then(() => measure(path, this.#stop.signal))
        .then(
          (levels) => {
            this.#known.set(key, levels);
            this.#onRead();
          },
          // The file may come back, so it is tried again when it is next drawn.
          () => void this.#known.delete(key),
        );
    }
    return this.#known.get(key);
  }

  close(): Promise<void> {
    this.#stop.abort();
    return this.#reading;
  }
}

async function measure(path: string, signal: AbortSignal): Promise<Levels> {
  signal.throwIfAborted();
  const parts: Uint8Array[] = [];
  const byte = (level: number) => Math.min(255, Math.round(255 * level));
  let [rate, peak, energy, filled] = [SAMPLE_RATE, 0, 0, 0];
  for await (const { samples, sampleRate } of musicPcm(path, { channelCount: 1 })) {
    signal.throwIfAborted();
    const part = new Uint8Array(2 * Math.floor((filled + samples.length) / BIN));
    for (let i = 0, at = 0; i < samples.length; i++) {
      const sample = samples[i]!;
      peak = Math.max(peak, Math.abs(sample));
      energy += sample * sample;
      if (++filled < BIN) continue;
      part[at++] = byte(peak);
      part[at++] = byte(Math.sqrt(energy / BIN));
      peak = energy = filled = 0;
    }
    parts.push(part);
    rate = sampleRate;
    // Decoding is on this thread, and requests must get their turn.
    await pause();
  }
  const bytes = Buffer.concat(parts);
  const gain =
    255 /
    Math.max(
      QUIETEST,
      bytes.reduce((most, level) => Math.max(most, level), 0),
    );
  return {
    bytes: bytes.map((level) => Math.round(level * gain)),
    binFrames: (BIN * SAMPLE_RATE) / rate,
  };
}
