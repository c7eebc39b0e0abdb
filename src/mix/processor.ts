import { CHANNEL_COUNT, type Frames } from '../time/units.js';

/** The most frames in one call of `process`. */
export const MAX_BLOCK = 2048;

/**
 * A step in a deck's chain. It is made when its row starts, and allocates nothing after that, so a
 * real-time thread may run it. Its output does not depend on how the frames are cut into blocks.
 */
export interface Processor {
  /** Works in place on the first `frames` of interleaved stereo, which begin at frame `start` of the mix. */
  process(samples: Float32Array, start: Frames, frames: Frames): void;
}

/** An effect whose plain numbers can change between calls, in steps that are small enough not to click. */
export interface Tunable<Settings> extends Processor {
  tune(settings: Settings): void;
}

export const makeBlock = (): Float32Array => new Float32Array(MAX_BLOCK * CHANNEL_COUNT);

/** For a second signal within one call. Each thread has its own. */
export const spareBlock = makeBlock();
