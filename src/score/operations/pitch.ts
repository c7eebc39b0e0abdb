// Operations on what each note is.
import { GroovelogError } from '../../errors.js';
import { integer, parse } from '../../validate.js';
import type { Annotation, Score, ScoreTrack } from '../model.js';
import { checkScore, type ScoreInput } from '../validate.js';

const FIFTHS = 'FCGDAEB';

/** Moves every pitch but the drums', with the keys and the chord symbols. A pitch that would leave 0 to 127 is refused. */
export function transpose(input: ScoreInput, semitones: number): Score {
  const score = checkScore(input);
  parse(integer(-127, 127), semitones, 'semitones');
  // The spelling that suits the first key serves for all, so that the score stays consistent.
  const first = score.keySignatures[0]?.fifths ?? 0;
  const fifths = semitones % 12 === 0 ? 0 : simplest(first + 7 * semitones) - first;
  const moveSymbols = (annotations: Annotation[]) =>
    annotations.map((each) => movedSymbol(each, fifths));
  return {
    ...score,
    keySignatures: score.keySignatures.map((key) => ({
      ...key,
      fifths:
        Math.abs(key.fifths + fifths) > 7 ? simplest(key.fifths + fifths) : key.fifths + fifths,
    })),
    annotations: moveSymbols(score.annotations),
    tracks: score.tracks.map((track, index) =>
      track.isDrum || semitones === 0
        ? track
        : { ...movedTrack(track, index, semitones), annotations: moveSymbols(track.annotations) },
    ),
  };
}

/** The same key with five flats to six sharps. */
const simplest = (fifths: number) => ((((fifths + 5) % 12) + 12) % 12) - 5;

function movedTrack(track: ScoreTrack, index: number, semitones: number): ScoreTrack {
  const move = (pitch: number, time: number) => {
    if (pitch + semitones >= 0 && pitch + semitones <= 127) return pitch + semitones;
    throw new GroovelogError(
      'out_of_range',
      `pitch ${pitch} at tick ${time} of track ${index} would become ${pitch + semitones}, outside 0 to 127`,
    );
  };
  return {
    ...track,
    notes: track.notes.map(({ name: _name, ...note }) => ({
      ...note,
      pitch: move(note.pitch, note.time),
    })),
    chords: track.chords.map(({ names: _names, ...chord }) => ({
      ...chord,
      pitches: chord.pitches.map((pitch) => move(pitch, chord.time)),
    })),
    controllers: track.controllers.map((each) =>
      each.type === 'keyPressure' ? { ...each, pitch: move(each.pitch, each.time) } : each,
    ),
  };
}

/** Its root, and its bass after a slash. */
function movedSymbol(each: Annotation, fifths: number): Annotation {
  if (each.group !== 'chord' || typeof each.annotation !== 'string' || fifths === 0) return each;
  const annotation = each.annotation.replace(
    /(?<=^\(?|\/)([A-G])([#♯]|[b♭])?/g,
    (_, letter: string, sign?: string) => {
      const moved =
        FIFTHS.indexOf(letter) + (sign === undefined ? 0 : '#♯'.includes(sign) ? 7 : -7) + fifths;
      // From G flat to A sharp, which needs no double sign and no C flat.
      const place = moved < -5 || moved > 11 ? simplest(moved - 1) + 1 : moved;
      return FIFTHS[(place + 7) % 7]! + (place < 0 ? 'b' : place > 6 ? '#' : '');
    },
  );
  return { ...each, annotation };
}

/** Holds every velocity between two bounds. */
export function clip(input: ScoreInput, lower = 0, upper = 127): Score {
  const score = checkScore(input);
  parse(integer(parse(integer(0, 127), lower, 'lower'), 127), upper, 'upper');
  for (const { notes, chords } of score.tracks) {
    for (const each of [...notes, ...chords])
      each.velocity = Math.max(lower, Math.min(upper, each.velocity));
  }
  return score;
}
