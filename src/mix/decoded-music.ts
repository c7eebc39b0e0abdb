import { backend } from '../audio/kernels.js';
import type { Pcm } from '../audio/pcm.js';
import { MAX_LOCATE, type Tape } from '../audio/stretch/tape.js';
import { Spool } from '../files/spool.js';
import type { SynthSettings } from '../score/synth/settings.js';
import { CHANNEL_COUNT, type Frames, SAMPLE_RATE } from '../time/units.js';
import { musicPcm } from './music-pcm.js';

/** What is still needed from further back than this waits on the disk. */
const MAX_FRAMES_HELD = 20 * SAMPLE_RATE;

/** A float file can hold samples so large that a stretch would overflow. */
const MAX_SAMPLE = 1e6;

const range = new Float32Array(2);

export function tamed(samples: Float32Array): Float32Array {
  backend().kernels.columnPeaks(samples, 1, samples.length, range);
  if (range[0]! > -MAX_SAMPLE && range[1]! < MAX_SAMPLE) return samples;
  return samples.map((sample) => Math.max(-MAX_SAMPLE, Math.min(MAX_SAMPLE, sample)) || 0);
}

/** A file as engine audio. It is decoded once, only as far as it is needed, and memory stays flat. */
export class DecodedMusic {
  readonly #chunks: AsyncGenerator<Pcm, void, undefined>;
  /** The chunks from frame `#first` up to `#end`. */
  readonly #held: Float32Array[] = [];
  #first = 0;
  #end = 0;
  #hasEnded = false;
  /** The frames from `#spoolStart` up to `#first`. */
  #spool: Spool | undefined;
  #spoolStart = 0;

  constructor(file: string, onWarning: (message: string) => void, synth?: SynthSettings) {
    this.#chunks = musicPcm(file, {
      synth,
      sampleRate: SAMPLE_RATE,
      channelCount: CHANNEL_COUNT,
      onWarning,
    });
  }

  /** Frames before this can be copied. */
  get ready(): Frames {
    return this.#hasEnded ? Infinity : this.#end;
  }

  /** Decodes up to frame `end`. No frame before `start` will be asked for again. */
  async advance(start: Frames, end: Frames, onChunk: () => void): Promise<void> {
    for (this.#letGo(start); this.ready < end; this.#letGo(start)) {
      const { value } = await this.#chunks.next();
      this.#hasEnded = !value;
      if (value) this.#held.push(tamed(value.samples));
      this.#end += (value?.samples.length ?? 0) / CHANNEL_COUNT;
      onChunk();
    }
  }

  /** Fills `target` from frame `from` on. What is not there, or was let go, is silence. */
  copy(target: Float32Array, from: Frames): void {
    const length = target.length / CHANNEL_COUNT;
    if (from < this.#first || from + length > this.#end) target.fill(0);
    const [low, high] = [Math.max(from, this.#spoolStart), Math.min(from + length, this.#first)];
    if (this.#spool && low < high) {
      const part = target.subarray((low - from) * CHANNEL_COUNT, (high - from) * CHANNEL_COUNT);
      this.#spool.read(part, (low - this.#spoolStart) * CHANNEL_COUNT);
    }
    let offset = (this.#first - from) * CHANNEL_COUNT;
    for (const chunk of this.#held) {
      if (offset >= target.length) break;
      if (offset + chunk.length > 0) {
        target.set(
          chunk.subarray(Math.max(0, -offset), target.length - offset),
          Math.max(0, offset),
        );
      }
      offset += chunk.length;
    }
  }

  async close(): Promise<void> {
    this.#dropSpool();
    await this.#chunks.return();
  }

  #letGo(start: Frames): void {
    for (let chunk; (chunk = this.#held[0]); this.#held.shift()) {
      const end = this.#first + chunk.length / CHANNEL_COUNT;
      if (end <= start) {
        this.#dropSpool();
      } else if (this.#end - end > MAX_FRAMES_HELD) {
        if (!this.#spool) this.#spoolStart = this.#first;
        (this.#spool ??= new Spool()).append(chunk);
      } else {
        return;
      }
      this.#first = end;
    }
  }

  #dropSpool(): void {
    this.#spool?.close();
    this.#spool = undefined;
  }
}

const WINDOW_FRAMES = 8 * MAX_LOCATE;
/** A stretcher reads a little back and forth as it goes. */
const SLACK_FRAMES = 2 * MAX_LOCATE;

/** A window that follows its reader through the music. */
export class MusicWindow implements Tape {
  readonly samples = new Float32Array(WINDOW_FRAMES * CHANNEL_COUNT);
  readonly #music: DecodedMusic;
  #start = 0;
  #end = 0;

  constructor(music: DecodedMusic) {
    this.#music = music;
  }

  locate(from: Frames, frames: Frames): number {
    if (from < this.#start || from + frames > this.#end) this.#move(from, from + frames);
    return (from - this.#start) * CHANNEL_COUNT;
  }

  #move(from: Frames, to: Frames): void {
    const { ready } = this.#music;
    if (to > ready) throw new Error(`frame ${to} of a music was read before it was decoded`);
    this.#start = from < this.#start ? to + SLACK_FRAMES - WINDOW_FRAMES : from - SLACK_FRAMES;
    this.#end = Math.min(this.#start + WINDOW_FRAMES, ready);
    this.#music.copy(
      this.samples.subarray(0, (this.#end - this.#start) * CHANNEL_COUNT),
      this.#start,
    );
  }
}
