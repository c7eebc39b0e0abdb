// What holds for a chart of any format once it is read.
import { MAX_BEAT } from '../../time/beat.js';
import { TempoMap } from '../../time/tempo-map.js';
import { SAMPLE_RATE } from '../../time/units.js';
import type { Problems } from '../problems.js';
import { type Chart, type ChartNote, type ChartTempo, MAX_SECONDS } from './chart.js';

/** Leaves room in a music's title for the name of a stem. */
const MAX_LABEL = 900;

/** Text from a file, made fit to be a title. */
export const label = (text: string) => text.trim().slice(0, MAX_LABEL).toWellFormed();

export const lastBeatOf = (notes: readonly ChartNote[]) =>
  notes.reduce((last, { at, until = at }) => Math.max(last, until), 0);

/** Orders the notes, parts those that overlap, drops idle tempos, and checks the chart's length. */
export function tidy(chart: Chart, problems: Problems): Chart {
  const notes = separate(chart.notes, problems);
  if (notes.length === 0) throw problems.error('it has no notes');
  const tempos = changesIn(chart.tempos.filter(({ at }) => at <= MAX_BEAT));
  const last = lastBeatOf(notes);
  problems.limit(last, MAX_BEAT, 'beats');
  const seconds = new TempoMap(tempos).exactFrameAt(last) / SAMPLE_RATE + Math.abs(chart.offset);
  if (!(seconds <= MAX_SECONDS) || tempos.some(({ bpm }) => !(bpm > 0 && bpm < Infinity))) {
    throw problems.error('it lasts longer than the limit of 24 hours', undefined, 'out_of_range');
  }
  const [title, artist] = [label(chart.title), label(chart.artist)];
  return { ...chart, title, artist, offset: chart.offset + 0, tempos, notes };
}

/** Of several on one beat, the last holds. */
function changesIn(tempos: readonly ChartTempo[]): ChartTempo[] {
  const changes: ChartTempo[] = [];
  for (const tempo of tempos) {
    if (changes.at(-1)?.at === tempo.at) changes.pop();
    if (changes.at(-1)?.bpm !== tempo.bpm) changes.push(tempo);
  }
  return changes;
}

/** One key cannot be struck twice at once, nor while it is held. Of two at once, the longer stays. */
function separate(notes: readonly ChartNote[], problems: Problems): ChartNote[] {
  const ordered = notes.toSorted(
    (a, b) => a.at - b.at || a.rail - b.rail || (b.until ?? 0) - (a.until ?? 0),
  );
  const latest = new Map<number, ChartNote>();
  return ordered.filter((note) => {
    const before = latest.get(note.rail);
    if (before?.at === note.at) {
      problems.warn('a note that doubles another on its rail was left out');
      return false;
    }
    if (before?.until !== undefined && before.until > note.at) {
      problems.warn('a hold was ended early, at the next note on its rail');
      before.until = note.at;
    }
    latest.set(note.rail, note);
    return true;
  });
}
