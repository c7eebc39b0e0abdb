import { STEPS_PER_CHROMA } from './onsets.js';

/** How far the pitches of the `span` after a position differ from those before it, from 0 to 1. */
export function harmonicChange(chroma: Float32Array, at: number, span: number): number {
  const frameAt = (position: number) => Math.ceil(position / STEPS_PER_CHROMA);
  const [first, middle, end] = [frameAt(at - span), frameAt(at), frameAt(at + span)];
  if (first < 0 || 12 * end > chroma.length) return 0;
  let [shared, beforeSquared, afterSquared] = [0, 0, 0];
  for (let pitchClass = 0; pitchClass < 12; pitchClass++) {
    let [before, after] = [0, 0];
    for (let frame = first; frame < middle; frame++) before += chroma[12 * frame + pitchClass]!;
    for (let frame = middle; frame < end; frame++) after += chroma[12 * frame + pitchClass]!;
    shared += before * after;
    beforeSquared += before * before;
    afterSquared += after * after;
  }
  return shared > 0 ? 1 - shared / Math.sqrt(beforeSquared * afterSquared) : 0;
}
