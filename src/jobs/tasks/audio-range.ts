import { statSync } from 'node:fs';
import type { JobContext } from '../../actors/job-protocol.js';
import { type AudioSource, type AudioStream, openAudio } from '../../audio/decode/open-audio.js';
import { backend } from '../../audio/kernels.js';
import { clockTime } from '../../audio/picture/time-axis.js';
import { GroovelogError, quote } from '../../errors.js';
import type { TimeRange } from '../picture-schemas.js';

export interface RangeInput extends TimeRange {
  source: AudioSource;
  /** What messages call the source. */
  name?: string;
  /** Only `toMono` of the chunks will be used. */
  prefersMono?: boolean;
}

/** The part of a file that a picture shows, being decoded. */
export class AudioRange {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly startFrame: number;
  /** Frames in the range, as far as it has been read. */
  frames = 0;
  readonly #input: RangeInput;
  readonly #stream: AudioStream;
  readonly #endFrame: number;
  #mono = new Float32Array(0);

  /** Closes the file once `work` is over. */
  static async use<T>(input: RangeInput, work: (range: AudioRange) => Promise<T>): Promise<T> {
    const { source, name, prefersMono } = input;
    const stream = await openAudio(source, { name, prefersMono, mayBlock: true });
    try {
      return await work(new AudioRange(input, stream));
    } finally {
      await stream.close();
    }
  }

  private constructor(input: RangeInput, stream: AudioStream) {
    this.#input = input;
    this.#stream = stream;
    this.sampleRate = stream.sampleRate;
    this.channelCount = stream.channelCount;
    this.startFrame = Math.round((input.start ?? 0) * stream.sampleRate);
    this.#endFrame = Math.max(
      Math.round((input.end ?? Infinity) * stream.sampleRate),
      this.startFrame + 1,
    );
  }

  /** The frames that a picture of the range spans. A range with an end may run past the audio. */
  get span(): number {
    return this.#endFrame < Infinity ? this.#endFrame - this.startFrame : this.frames;
  }

  get warnings(): string[] {
    return [...this.#stream.warnings];
  }

  /** Lends each chunk to `take`. Progress is in bytes of the source. */
  async read(
    job: Pick<JobContext, 'report' | 'giveWay'>,
    take: (samples: Float32Array) => void,
  ): Promise<void> {
    const { source, name } = this.#input;
    const size =
      typeof source === 'string'
        ? (statSync(source, { throwIfNoEntry: false })?.size ?? 0)
        : source.length;
    const { channelCount, startFrame } = this;
    let position = 0;
    for (let chunk; position < this.#endFrame && (chunk = await this.#stream.read());) {
      const from = Math.max(startFrame - position, 0) * channelCount;
      const samples = chunk.subarray(from, (this.#endFrame - position) * channelCount);
      position += chunk.length / channelCount;
      this.frames += samples.length / channelCount;
      if (samples.length > 0) take(samples);
      job.report(Math.min(this.#stream.bytesRead, size), size);
      await job.giveWay?.();
    }
    if (this.frames === 0) {
      const [length, start] = [position, startFrame].map((frame) =>
        clockTime(frame / this.sampleRate, 3),
      );
      const message = `${name === undefined ? 'the audio' : quote(name)} ends at ${length}, so nothing of it is after ${start}`;
      throw new GroovelogError('out_of_range', message);
    }
    job.report(size, size);
  }

  /** The mean of a chunk's channels, lent until the next call. */
  toMono(samples: Float32Array): Float32Array {
    if (this.channelCount === 1) return samples;
    const length = samples.length / this.channelCount;
    if (this.#mono.length < length) this.#mono = new Float32Array(length);
    const mono = this.#mono.subarray(0, length);
    backend().kernels.averageChannels(samples, this.channelCount, mono);
    return mono;
  }
}
