// A score made ready for the page: only what shows, and with played timing rounded.
import { endOf, notesOf, sortLists } from '../make.js';
import type { Score, ScoreTrack, Tempo, Timed } from '../model.js';
import { Bars } from '../notation/bars.js';
import { MAX_QUARTERS } from '../notation/output.js';
import { runsOf } from '../notation/snap.js';
import { QUARTER, toUnits } from '../notation/units.js';
import { retime } from '../operations/retime.js';
import { Problems } from '../problems.js';
import { BeatGrid, isWritten, roundNotes } from './round-notes.js';
import { nameOf, soundingTracks } from './subject.js';
import { fitted } from './svg.js';

export type Quantize = 'auto' | 'none' | number;

/** The engraver holds all of a score in memory, and cannot be stopped while it lays it out. */
const [MAX_NOTES, MAX_TRACKS, MAX_TRACK_BARS] = [50_000, 128, 50_000];
const NOTATION_FORMATS = ['musicxml', 'mxl', 'abc'];
/** A smaller change of a played tempo is not marked. */
const TEMPO_STEP = 0.08;
const NAME_EMS = 13;

export function fairCopy(input: Score, quantize: Quantize, problems: Problems): Score {
  const score = shownOf(input, problems);
  const bars = new Bars(score, new Problems('the score', 'line'));
  problems.limit(
    bars.list.length * score.tracks.length,
    MAX_TRACK_BARS,
    'bars in all of its tracks',
  );
  const isNotation = NOTATION_FORMATS.includes(score.metadata.sourceFormat ?? '');
  if (quantize === 'none' || (quantize === 'auto' && isNotation)) return score;
  const parts = quantize === 'auto' ? undefined : quantize;
  const eighths = new BeatGrid(bars, 2);
  const tracks = score.tracks.map((track): ScoreTrack => {
    if (!parts && !track.isDrum && isWritten(track.notes, bars)) return track;
    const grid = new BeatGrid(bars, parts, track.notes);
    const notes = roundNotes(track.notes, grid, track.isDrum);
    if (notes.length < track.notes.length)
      problems.warn('notes of one pitch that start together on the grid were drawn as one');
    const isMoved = ({ time, duration }: (typeof notes)[number], i: number) =>
      time !== track.notes[i]!.time || (!track.isDrum && duration !== track.notes[i]!.duration);
    if (notes.some(isMoved)) problems.warn("a track's timing was rounded to a readable grid");
    const { lyrics, annotations } = track;
    return {
      ...track,
      notes,
      lyrics: onGrid(lyrics, grid),
      annotations: onGrid(annotations, eighths),
    };
  });
  return sortLists({
    ...score,
    tracks,
    end: undefined,
    tempos: markedTempos(score.tempos, bars, eighths),
    markers: onGrid(score.markers, eighths),
    annotations: onGrid(score.annotations, eighths),
  });
}

const onGrid = <T extends Timed>(items: T[], grid: BeatGrid): T[] =>
  items.map((item) => ({ ...item, time: grid.nearest(item.time) }));

/** In the writers' units, so that any grid is whole. */
function shownOf(score: Score, problems: Problems): Score {
  const sounding = soundingTracks(score, problems);
  problems.limit(sounding.length, MAX_TRACKS, 'tracks to engrave');
  const tracks = sounding.map((track) => ({
    ...track,
    name: sounding.length > 1 ? fitted(nameOf(track), 1, NAME_EMS) : '',
    notes: [...notesOf(track)],
    chords: [],
    controllers: [],
  }));
  const count = tracks.reduce((sum, { notes }) => sum + notes.length, 0);
  problems.limit(count, MAX_NOTES, 'notes to engrave');
  const tempos = score.tempos.map((tempo) => ({
    ...tempo,
    qpm: Math.round(tempo.qpm) || tempo.qpm,
  }));
  const shown = { ...score, tracks, tempos, messages: [] };
  problems.limit(endOf(shown) / score.resolution, MAX_QUARTERS, 'quarter notes');
  return { ...retime(shown, (time) => toUnits(time, score.resolution)), resolution: QUARTER };
}

/** A played ritardando has a tempo on every tick. At most one in a bar is marked. */
function markedTempos(tempos: Tempo[], bars: Bars, grid: BeatGrid): Tempo[] {
  const marked: Tempo[] = [];
  for (const inBar of runsOf(onGrid(tempos, grid), ({ time }) => bars.indexAt(time))) {
    const last = marked.at(-1);
    const tempo = last ? inBar.at(-1)! : inBar.findLast(({ time }) => time === inBar[0]!.time)!;
    const isNew = !last || Math.abs(tempo.qpm / last.qpm - 1) >= TEMPO_STEP;
    if (isNew && tempo.time < bars.end) marked.push(tempo);
  }
  return marked;
}
