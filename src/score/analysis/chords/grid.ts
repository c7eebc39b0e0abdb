// The beats that a score's bar lines and time signatures imply.
import { GroovelogError } from '../../../errors.js';
import type { Score } from '../../model.js';

/** About seven hours at 120. Decoding keeps some 8 kB for each. */
const MAX_BEATS = 50_000;

export interface Beat {
  /** In ticks, and not always whole. */
  time: number;
  /** 1 at the start of a written bar, ½ at its middle, and otherwise 0. */
  stress: number;
}

export function limitBeats(count: number): void {
  if (count <= MAX_BEATS) return;
  const message = `the score is longer than the limit of ${MAX_BEATS} beats for chord analysis`;
  throw new GroovelogError('out_of_range', message);
}

/** Those before `end`. A beat is a quarter note, or a dotted one in 3/8, 6/8 and the like. */
export function writtenBeats({ resolution, timeSignatures, barlines }: Score, end: number): Beat[] {
  const beats: Beat[] = [];
  let [numerator, denominator, nextMetre, nextLine] = [4, 4, 0, 0];
  for (let start = 0; start < end;) {
    while ((timeSignatures[nextMetre]?.time ?? Infinity) <= start)
      ({ numerator, denominator } = timeSignatures[nextMetre++]!);
    while ((barlines[nextLine]?.time ?? Infinity) <= start) nextLine++;
    const step = resolution * (denominator >= 8 && numerator % 3 === 0 ? 1.5 : 1);
    const written = (4 * resolution * numerator) / denominator;
    // Bars shorter than a beat are taken several at a time.
    const length = written * Math.ceil(step / written);
    const stop = Math.min(
      barlines[nextLine]?.time ?? start + length,
      timeSignatures[nextMetre]?.time ?? Infinity,
    );
    // A pickup is the end of a bar.
    const origin = start === 0 && stop < length && barlines.length > 0 ? stop - length : start;
    for (
      let i = Math.floor((start - origin) / step);
      origin + i * step < Math.min(stop, end);
      i++
    ) {
      const offset = i * step;
      const stress =
        origin + offset < start ? 0 : offset === 0 ? 1 : 2 * offset === length ? 0.5 : 0;
      limitBeats(beats.push({ time: Math.max(start, origin + offset), stress }));
    }
    start = stop;
  }
  return beats;
}
