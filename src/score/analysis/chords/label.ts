import { fields, parse } from '../../../validate.js';
import type { ScoreInput } from '../../validate.js';
import { lastSounding } from './evidence.js';
import type { Frame } from './frames.js';
import { hear, LABEL_OPTIONS, type LabelChordsOptions } from './hear.js';
import {
  chordName,
  INTERVALS,
  keyName,
  moveChord,
  moveKey,
  NONE,
  pitchClass,
  QUALITIES,
  rootOf,
} from './names.js';
import { viterbi } from './viterbi.js';

/** A stretch of time with one chord. */
export interface ChordLabel {
  /** In seconds. */
  start: number;
  /** In seconds. It is the next label's start. */
  end: number;
  /** A root with sharps and a quality, such as `F#:min7`, or `N` for no chord. */
  label: string;
  /** The pitch class of the chord's note that is in the bass, with C as 0. Null for `N`. */
  bass: number | null;
  /** The key where it starts, such as `C:maj` or `A:min`. Null if the score has no pitched note. */
  key: string | null;
}

const OPTIONS = fields(LABEL_OPTIONS);

/** The likeliest chords, from time 0 to the end of the last note. A score with no notes has none. */
export function labelChords(score: ScoreInput, options: LabelChordsOptions = {}): ChordLabel[] {
  const heard = hear(score, parse(OPTIONS, options, 'labelChords options'));
  const { frames, origin, reduction } = heard;
  const path = viterbi(heard.chain, heard.evidence);
  const hasKey = lastSounding(frames) >= 0;
  const labels: ChordLabel[] = [];
  for (let from = 0, to = 0; from < path.length; from = to) {
    const chord = reduction[path[from]!.chord]!;
    while (to < path.length && reduction[path[to]!.chord] === chord) to++;
    labels.push({
      start: frames[from]!.start,
      end: frames[to - 1]!.end,
      label: chordName(moveChord(chord, origin)),
      bass: chord === NONE ? null : pitchClass(bassOf(chord, frames.slice(from, to)) + origin),
      key: hasKey ? keyName(moveKey(path[from]!.key, origin)) : null,
    });
  }
  return labels;
}

/** Each beat votes for its lowest note. Deep ones count most, and the first beat and the root double. */
function bassOf(chord: number, frames: Frame[]): number {
  const root = rootOf(chord);
  const floor = frames.reduce((least, { lowest }) => Math.min(least, lowest), Infinity);
  const votes = new Float64Array(12);
  frames.forEach(({ lowest }, t) => {
    if (lowest === Infinity) return;
    votes[pitchClass(lowest - root)]! += (t === 0 ? 2 : 1) * Math.exp((floor - lowest) / 4);
  });
  votes[0]! *= 2;
  return root + INTERVALS[chord % QUALITIES]!.reduce((a, b) => (votes[b]! > votes[a]! ? b : a));
}
