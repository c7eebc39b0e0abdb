import { backend } from '../audio/kernels.js';
import type { Frames } from '../time/units.js';
import { MAX_BLOCK } from './processor.js';
import type { Faded } from './span.js';

const faded = new Float64Array(MAX_BLOCK);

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
  if (shares && isFullyIn(span, start, frames)) {
    backend().kernels.blendFrames(dry, wet, shares, frames);
    return;
  }
  const { fadeIn, fadeOut } = span;
  const since = start - span.start + 1;
  const until = span.end - start;
  for (let frame = 0; frame < frames; frame++) {
    let share = shares ? shares[frame]! : 1;
    if (since + frame <= fadeIn) share *= ease(Math.max(0, since + frame) / (fadeIn + 1));
    else if (until - frame <= fadeOut) share *= ease((until - frame) / (fadeOut + 1));
    faded[frame] = share;
  }
  backend().kernels.blendFrames(dry, wet, faded, frames);
}
