import type { Note, Score, ScoreTrack, Ticks, Timed } from './model.js';

/** As in MusPy, for a note that is given none. */
export const USUAL_VELOCITY = 64;
export const USUAL_QPM = 120;
export const DRUM_CHANNEL = 9;

/** The names of the timed lists. */
export const SCORE_LISTS = [
  'tempos',
  'keySignatures',
  'timeSignatures',
  'barlines',
  'lyrics',
  'markers',
  'annotations',
  'messages',
] as const;
export const TRACK_LISTS = ['notes', 'chords', 'controllers', 'lyrics', 'annotations'] as const;

export function emptyScore(resolution: number): Score {
  return {
    metadata: {},
    resolution,
    tempos: [],
    keySignatures: [],
    timeSignatures: [],
    barlines: [],
    lyrics: [],
    markers: [],
    annotations: [],
    messages: [],
    tracks: [],
  };
}

export function emptyTrack(): ScoreTrack {
  return {
    program: 0,
    isDrum: false,
    notes: [],
    chords: [],
    controllers: [],
    lyrics: [],
    annotations: [],
  };
}

export const byTime = (a: Timed, b: Timed): number => a.time - b.time;

function listsOf(score: Score): (Timed & { duration?: Ticks })[][] {
  return [
    ...SCORE_LISTS.map((name) => score[name]),
    ...score.tracks.flatMap((track) => TRACK_LISTS.map((name) => track[name])),
  ];
}

/** In place. What shares a time keeps its order. */
export function sortLists(score: Score): Score {
  for (const list of listsOf(score)) {
    if (list.some(({ time }, i) => i > 0 && time < list[i - 1]!.time)) list.sort(byTime);
  }
  return score;
}

/** Everything that a track sounds, with its chords as notes. The list may be the track's own. */
export function notesOf({ notes, chords }: ScoreTrack): readonly Note[] {
  if (chords.length === 0) return notes;
  const spread = chords.flatMap(({ pitches, names, ...chord }) =>
    pitches.map((pitch, i): Note => ({
      ...chord,
      pitch,
      ...(names?.[i] !== undefined && { name: names[i] }),
    })),
  );
  return [...notes, ...spread].sort(byTime);
}

/** The end of its last event, or its own `end` if that is later. */
export function endOf(score: Score): Ticks {
  let end = score.end ?? 0;
  for (const list of listsOf(score))
    for (const { time, duration = 0 } of list) end = Math.max(end, time + duration);
  return end;
}
