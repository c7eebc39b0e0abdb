import type { Frames } from '../time/units.js';
import type { Faded } from './span.js';

/** From 0 to 1 with no corner at either end, so that a fade adds little to the spectrum. */
export const ease = (share: number): number => share * share * (3 - 2 * share);

export function isFullyIn(span: Faded, start: Frames, frames: Frames): boolean {
  return start >= span.start + span.fadeIn && start + frames <= span.end - span.fadeOut;
}

/** Moves `dry` toward `wet`, by each frame's share of `shares` and the span's fades. */
export function blend(
  dry: Float32Array,
  wet: Float32Array,
  span: Faded,
  shares: Float64Array | undefined,
  start: Frames,
  frames: Frames,
): void {
  const { fadeIn, fadeOut } = span;
  const since = start - span.start + 1;
  const until = span.end - start;
  for (let frame = Math.max(0, 1 - since) | 0; frame < frames; frame++) {
    let share = shares ? shares[frame]! : 1;
    if (since + frame <= fadeIn) share *= ease((since + frame) / (fadeIn + 1));
    else if (until - frame <= fadeOut) share *= ease((until - frame) / (fadeOut + 1));
    const i = 2 * frame;
    dry[i] = dry[i]! * (1 - share) + wet[i]! * share;
    dry[i + 1] = dry[i + 1]! * (1 - share) + wet[i + 1]! * share;
  }
}
