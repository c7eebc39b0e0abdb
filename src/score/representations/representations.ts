// Scores as tensors for machine learning, in MusPy's four encodings, and back.
import * as v from 'valibot';
import { oneOf, parse } from '../../validate.js';
import { MAX_TICKS } from '../limits.js';
import { emptyScore, emptyTrack, endOf, notesOf } from '../make.js';
import type { Score, Ticks } from '../model.js';
import { withProblems } from '../options.js';
import { checkScore, type ScoreInput } from '../validate.js';
import { DECODING, inOrder } from './codec.js';
import { eventCodec, type EventOptions } from './event.js';
import { noteCodec, type NoteOptions } from './note.js';
import { pianoRollCodec, type RollOptions } from './piano-roll.js';
import { pitchCodec, type PitchOptions } from './pitch.js';
import { checkTensor, type Tensor } from './tensor.js';

/** The options of each representation. One object serves both ways. */
export interface RepresentationOptions {
  /** Shape `[notes, 4]`: time, pitch, duration and velocity. */
  note: NoteOptions;
  /** Shape `[ticks, 1]`: a pitch, 128 for a rest, or 129 for a hold. */
  pitch: PitchOptions;
  /** Shape `[events, 1]`: note-ons, note-offs, time shifts and velocities. */
  event: EventOptions;
  /** Shape `[ticks, 128]`: each pitch's velocity. */
  pianoRoll: RollOptions;
}

/** The name of a representation. */
export type RepresentationKind = keyof RepresentationOptions;

/** A score as a tensor: bytes for a piano roll, and otherwise 32-bit integers. */
export interface Representation extends Tensor<Int32Array | Uint8Array> {
  /** The score's ticks in a quarter note. */
  resolution: number;
  /** Where the score ends, with any silence after its last note. */
  end: Ticks;
}

const CODECS = { note: noteCodec, pitch: pitchCodec, event: eventCodec, pianoRoll: pianoRollCodec };
const KIND = oneOf('note', 'pitch', 'event', 'pianoRoll');
const TIMING = v.object({ resolution: DECODING.entries.resolution, end: DECODING.entries.end });
/** MusPy's. */
const USUAL_RESOLUTION = 24;

/** Encodes the notes of all tracks together, in the score's own ticks. */
export function toRepresentation<Kind extends RepresentationKind>(
  score: ScoreInput,
  kind: Kind,
  options: RepresentationOptions[Kind] = {},
): Representation {
  const codec = CODECS[parse(KIND, kind, 'the kind')](options, 'toRepresentation options');
  const checked = checkScore(score);
  const { resolution, tracks } = checked;
  const notes = tracks.flatMap(notesOf).sort(inOrder);
  const end = endOf(checked);
  return withProblems('the score', 'line', codec.options, (problems) => {
    if (notes.length === 0 && end === 0) throw problems.error('it has no notes and no length');
    const played = tracks.filter((track) => track.notes.length + track.chords.length > 0);
    if (new Set(played.map(({ isDrum }) => isDrum)).size > 1)
      problems.warn('its drums were encoded as pitches, among the other notes');
    return { ...codec.encode({ notes, end }, problems), resolution, end };
  });
}

/** Decodes a tensor into a score with one track. */
export function fromRepresentation<Kind extends RepresentationKind>(
  tensor: Tensor & Partial<Pick<Representation, 'resolution' | 'end'>>,
  kind: Kind,
  options: RepresentationOptions[Kind] = {},
): Score {
  const codec = CODECS[parse(KIND, kind, 'the kind')](options, 'fromRepresentation options');
  const checked = checkTensor(tensor);
  const own = parse(TIMING, tensor, 'the tensor');
  const { resolution = own.resolution, end = own.end, program, isDrum } = codec.options;
  return withProblems('the tensor', 'line', codec.options, (problems) => {
    const passage = codec.decode(checked, problems);
    problems.limit(passage.end, MAX_TICKS, 'ticks');
    const score = emptyScore(resolution ?? USUAL_RESOLUTION);
    score.tracks.push({ ...emptyTrack(), program, isDrum, notes: passage.notes.sort(inOrder) });
    const last = Math.max(passage.end, end ?? 0);
    return last > endOf(score) ? { ...score, end: last } : score;
  });
}
