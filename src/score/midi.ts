// MIDI files at the level of their events.
import * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import { fields, parse } from '../validate.js';
import { type MidiProblem, problemsOf } from './formats/midi/check.js';
import type { MidiFile } from './formats/midi/events.js';
import { midiOfScore } from './formats/midi/from-score.js';
import { readMidi } from './formats/midi/read.js';
import { checkMidiFile } from './formats/midi/schema.js';
import { scoreOfMidi } from './formats/midi/to-score.js';
import { writeMidi } from './formats/midi/write.js';
import type { Score } from './model.js';
import {
  BYTES,
  type ParseScoreOptions,
  READ_OPTIONS,
  WARNING_OPTIONS,
  type WarningOptions,
  withProblems,
} from './options.js';
import { Problems } from './problems.js';
import { checkScore, type ScoreInput } from './validate.js';

const NAME = 'the MIDI file';
const NOTE_OPTIONS = fields(v.pick(READ_OPTIONS, ['pairing', 'encoding']).entries);

/** Reads every event. A damaged file gives what is readable, with warnings. Each `data` is a view of `bytes`. */
export function parseMidi(bytes: Uint8Array | ArrayBuffer, options: WarningOptions = {}): MidiFile {
  const checked = parse(WARNING_OPTIONS, options, 'parseMidi options');
  return withProblems(NAME, 'byte', checked, (problems) =>
    readMidi(parse(BYTES, bytes, NAME), problems),
  );
}

/** Writes the events with running status. Each track is put in order, and ended. */
export function encodeMidi(file: MidiFile): Uint8Array {
  const checked = checkMidiFile(file);
  if (checked.format === 0 && checked.tracks.length > 1) {
    throw new GroovelogError(
      'invalid_argument',
      `${NAME}: type 0 has one track, not ${checked.tracks.length}`,
    );
  }
  return writeMidi(checked, new Problems(NAME, 'byte'));
}

/** Pairs the events into notes. */
export function midiToScore(
  file: MidiFile,
  options: Pick<ParseScoreOptions, 'pairing' | 'encoding'> = {},
): Score {
  return scoreOfMidi(
    checkMidiFile(file),
    parse(NOTE_OPTIONS, options, 'midiToScore options'),
    new Problems(NAME, 'byte'),
  );
}

/** The events that writing the score as MIDI would give. */
export function scoreToMidi(score: ScoreInput, options: WarningOptions = {}): MidiFile {
  const checked = parse(WARNING_OPTIONS, options, 'scoreToMidi options');
  return withProblems('the score', 'byte', checked, (problems) =>
    midiOfScore(checkScore(score), problems),
  );
}

/** Lists what is wrong with a file, or with its events. */
export function checkMidi(file: Uint8Array | ArrayBuffer | MidiFile): MidiProblem[] {
  if (!v.is(BYTES, file)) return problemsOf(checkMidiFile(file));
  const damage: MidiProblem[] = [];
  const read = parseMidi(file as Uint8Array, {
    onWarning: (message) => damage.push({ rule: 'damaged', message }),
  });
  return [...damage, ...problemsOf(read)];
}
