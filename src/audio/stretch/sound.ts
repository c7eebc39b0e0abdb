import { CHANNEL_COUNT, type Frames } from '../../time/units.js';
import { MAX_LOCATE, type Tape } from './tape.js';

/** Samples of silence on either side, so that any read near an end needs no copy. */
export const PADDING = MAX_LOCATE * CHANNEL_COUNT;

/** Room for a sound's samples, which start at index `PADDING`. */
export const makePadded = (frames: Frames) =>
  new Float32Array(frames * CHANNEL_COUNT + 2 * PADDING);

export const framesIn = (padded: Float32Array): Frames =>
  (padded.length - 2 * PADDING) / CHANNEL_COUNT;

const SILENCE = makePadded(0);

/** Engine audio that is held whole in memory. It keeps no place, so any number may read it at once. */
export class Sound implements Tape {
  samples: Float32Array = SILENCE;
  frames: Frames = 0;

  get isLoaded(): boolean {
    return this.samples !== SILENCE;
  }

  /** Takes other samples, as `makePadded` lays them out, or none. Gives the ones that it had. */
  swap(padded: Float32Array = SILENCE): Float32Array | undefined {
    const old = this.isLoaded ? this.samples : undefined;
    this.samples = padded;
    this.frames = framesIn(padded);
    return old;
  }

  locate(from: number): number {
    return (PADDING + Math.max(-MAX_LOCATE, Math.min(this.frames, from)) * CHANNEL_COUNT) | 0;
  }
}
