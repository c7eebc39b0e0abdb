/** A position or length in beats. */
export type Beats = number;
/** A position or length in frames of engine audio. */
export type Frames = number;
/** A time or a duration of input, in whole microseconds. */
export type Microseconds = number;

/** Engine audio is 48 kHz stereo. */
export const SAMPLE_RATE = 48_000;
export const CHANNEL_COUNT = 2;
export const FRAMES_PER_MINUTE = SAMPLE_RATE * 60;
export const FRAMES_PER_MICROSECOND = SAMPLE_RATE / 1_000_000;
