// Words that make and move pitches.
import { expect, LIST, needs, Refusal, ROUNDED, STRING } from '../kinds.js';
import type { Words } from '../machine.js';
import { pitchOfName, REST } from '../note-names.js';
import { List, type Value } from '../values.js';
import { binary, unary, wordsFrom } from './define.js';
import { NOTE, NOTES, PITCH } from './music.js';

/** Semitones above the root. */
const CHORDS = {
  major: [0, 4, 7],
  minor: [0, 3, 7],
  dim: [0, 3, 6],
  aug: [0, 4, 8],
  dom7: [0, 4, 7, 10],
  maj7: [0, 4, 7, 11],
  min7: [0, 3, 7, 10],
};
const SCALES = {
  'major-scale': [0, 2, 4, 5, 7, 9, 11, 12],
  'minor-scale': [0, 2, 3, 5, 7, 8, 10, 12],
  pentatonic: [0, 2, 4, 7, 9],
  blues: [0, 3, 5, 6, 7, 10],
};
const SEMITONES = { ...ROUNDED, wants: 'a number of semitones' };

function inRange(pitch: number): number {
  if (PITCH.read(pitch) !== undefined) return pitch;
  throw new Refusal('invalid_argument', `gives the pitch ${pitch}, which is outside 0 to 127`);
}

function transpose(notes: Value, semitones: number): Value {
  if (notes instanceof List)
    return List.of(Array.from(notes, (each) => transpose(each, semitones)));
  const note = expect(NOTE, notes);
  return note === REST ? REST : inRange(note + semitones);
}

const above = (root: number, steps: Iterable<Value>) =>
  List.of(Array.from(steps, (step) => inRange(root + expect(SEMITONES, step))));

export const THEORY_WORDS: Words = {
  ...wordsFrom(CHORDS, (steps) => unary(PITCH, (root) => above(root, steps))),
  ...wordsFrom(SCALES, (steps) => (m) => m.push(List.of(steps))),
  scale: binary(PITCH, LIST, above),
  transpose: binary(NOTES, SEMITONES, transpose),
  up: binary(NOTES, SEMITONES, transpose),
  down: binary(NOTES, SEMITONES, (notes, semitones) => transpose(notes, -semitones)),
  pitch: unary(STRING, (name) => {
    const pitch = pitchOfName(name);
    if (pitch === undefined) throw needs('a note name such as "C#4"', name);
    return inRange(pitch);
  }),
};
