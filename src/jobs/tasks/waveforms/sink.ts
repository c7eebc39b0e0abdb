import type { Picture } from '../../../audio/picture/canvas.js';

/** Makes one output from a stream of frames. Its constructor leaves nothing open if it throws. */
export interface Sink {
  /** `samples` is lent. */
  push(samples: Float32Array): void;
  /** A picture is left for the caller to encode, because sharp has threads of its own. */
  end(): Picture | undefined;
  /** Frees its files, whether or not it has ended. */
  close(): void;
}

/** What a sink is given. */
export interface SinkAudio {
  readonly sampleRate: number;
  readonly channelCount: number;
  readonly startFrame: number;
  /** These two are complete by `end`. */
  frames(): number;
  span(): number;
}
