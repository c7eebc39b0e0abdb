import type { MidiLayout } from '../../model.js';

/** Under SMPTE division a tick is a fixed time. The score then has a quarter note for each second of time code. */
export function smpteTiming({ framesPerSecond, ticksPerFrame }: NonNullable<MidiLayout['smpte']>) {
  const frames = Math.round(framesPerSecond);
  return { resolution: frames * ticksPerFrame, qpm: (60 * framesPerSecond) / frames };
}
