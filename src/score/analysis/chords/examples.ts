// Labelled scores, checked and put on their beats.
import * as v from 'valibot';
import { GroovelogError, within } from '../../../errors.js';
import { fields, integer, list, number, parse, satisfying } from '../../../validate.js';
import { checkScore, type ScoreInput } from '../../validate.js';
import { SCALES } from './counts.js';
import { type Features, featuresOf } from './features.js';
import { type Frame, framesOf } from './frames.js';
import {
  chordNamed,
  INTERVALS,
  KEYS,
  keyNamed,
  modeOf,
  moveChord,
  moveKey,
  NONE,
  pitchClass,
  QUALITIES,
  rootOf,
  UNKNOWN,
} from './names.js';

/** A score with its right answers. What `labelChords` gives will do for them. */
export interface ChordExample {
  /** The music, without a track that spells the answers out. */
  score: ScoreInput;
  /**
   * In seconds. `X`, and time with no label, is unknown. A missing key is worked out from the
   * score's chords. `bass` is not used.
   */
  labels: {
    start: number;
    end: number;
    label: string;
    key?: string | null;
    bass?: number | null;
  }[];
}

export interface LabelledBeat {
  frame: Frame;
  features: Features;
  chord: number;
  key: number;
}

const seconds = number(0, Number.MAX_SAFE_INTEGER);
const LABEL = v.pipe(
  fields({
    start: seconds,
    end: seconds,
    label: satisfying<string>(
      'a chord such as C#:min7, N or X',
      (x) => chordNamed(x) !== undefined,
    ),
    key: v.nullish(satisfying<string>('a key such as F#:min', (x) => keyNamed(x) !== undefined)),
    bass: v.nullish(integer(0, 11)),
  }),
  v.check(({ start, end }) => start <= end, 'a label that does not end before it starts'),
);
const EXAMPLE = fields({ score: v.unknown(), labels: list(LABEL, 0, 1_000_000) });

/** Each beat takes the label at its middle. */
export function labelledBeats(example: unknown, name: string): LabelledBeat[] {
  const { score, labels } = parse(EXAMPLE, example, name);
  const { frames, origin } = within(name, () => framesOf(checkScore(score)));
  const features = featuresOf(frames);
  labels.sort((a, b) => a.start - b.start);
  let next = 0;
  const found = frames.map(({ start, end }) => {
    const middle = (start + end) / 2;
    while ((labels[next]?.start ?? Infinity) <= middle) next++;
    return middle < (labels[next - 1]?.end ?? 0) ? labels[next - 1] : undefined;
  });
  const chords = found.map((label) => moveChord(chordNamed(label?.label) ?? UNKNOWN, -origin));
  if (chords.every((chord) => chord === UNKNOWN))
    throw new GroovelogError('invalid_argument', `${name} has no label where it has notes`);

  let key = keyOfChords(chords);
  return frames.map((frame, t) => {
    const given = keyNamed(found[t]?.key);
    if (given !== undefined) key = moveKey(given, -origin);
    return { frame, features: features[t]!, chord: frame.isSilent ? NONE : chords[t]!, key };
  });
}

/** The key whose scale holds the most chords, with its tonic triad counted double. */
function keyOfChords(chords: number[]): number {
  const fits = new Float64Array(KEYS);
  for (const chord of chords) {
    if (chord === UNKNOWN || chord === NONE) continue;
    const [root, intervals] = [rootOf(chord), INTERVALS[chord % QUALITIES]!];
    for (let key = 0; key < KEYS; key++) {
      const scale = SCALES[modeOf(key)]!;
      if (intervals.every((interval) => scale.includes(pitchClass(root + interval - key))))
        fits[key]! += root === key % 12 ? 2 : 1;
    }
  }
  return fits.indexOf(Math.max(...fits));
}
