// A score laid out on staves, as MusicXML and ABC both need it.
import { lastAtOrBelow } from '../../time/search.js';
import { byTime, emptyTrack, notesOf } from '../make.js';
import type { Annotation, Score, ScoreTrack, Ticks, TimedText } from '../model.js';
import type { Problems } from '../problems.js';
import { Bars, FINEST } from './bars.js';
import { MAX_TIES, MAX_VOICE_BARS, oneLine } from './output.js';
import { type Grid, snap } from './snap.js';
import { channelsOf, settingsOf, temposOf } from './sound.js';
import { decimal, QUARTER, toUnits, type Units } from './units.js';
import { type Clef, type Stack, stavesOf, voicesOf } from './voices.js';

/** Both ends of a note may move, so its length is within twice this: 0.01 quarter note. */
const TOLERANCE = 0.0049 * QUARTER;
const GRID: Grid = {
  parts: [1, 2, 4, 3, 8, 6, 16, 12, 5, 7, 32, 24, 10, 9, 64, 128],
  isNear: (time, written) => Math.abs(time - written) <= TOLERANCE,
};

/** Something that is written above a staff, or that changes how it sounds. */
export type Mark = { time: Units } & (
  | { kind: 'tempo' | 'volume' | 'pan' | 'program'; value: number }
  | { kind: 'marker' | 'chord' | 'words'; text: string }
);

export interface Part {
  track: ScoreTrack;
  channel: number;
  staves: { clef: Clef; voices: Stack[][] }[];
  /** In order, and all before the end. Those of the whole score are in its first part. */
  marks: Mark[];
  /** The syllables of a chord, one for each verse. */
  lyrics: Map<Stack, string[]>;
}

export interface Sheet {
  bars: Bars;
  /** One for each track, or an empty one for a score with none. */
  parts: Part[];
}

export function sheetOf(score: Score, problems: Problems): Sheet {
  const bars = new Bars(score, problems);
  const tracks = score.tracks.length > 0 ? score.tracks : [emptyTrack()];
  const channels = channelsOf(tracks);
  const singer = singerOf(score);
  let [moved, voiceCount, ties] = [0, 0, 0];
  const parts = tracks.map((track, index): Part => {
    const units = (ticks: Ticks) => toUnits(ticks, score.resolution);
    const notes = notesOf(track);
    const marks = marksOf(score, track, index === 0, problems);
    const edges = notes.flatMap(({ time, duration }) => [time, time + duration]);
    const written = snap([...edges, ...marks.map(({ time }) => time)].map(units), bars, GRID);
    const placed = notes.map((note) => {
      const [from, to] = [units(note.time), units(note.time + note.duration)];
      const start = Math.min(written.get(from)!, bars.end - 1);
      let end = Math.min(written.get(to)!, bars.end);
      if (end <= start) end = Math.min(start + FINEST, bars.end);
      moved = Math.max(moved, Math.abs(start - from), Math.abs(end - start - (to - from)));
      ties += bars.indexAt(end - 1) - bars.indexAt(start);
      return { start, end, note };
    });
    problems.limit(ties, MAX_TIES, 'ties over bar lines');
    const staves = stavesOf(placed, track).map((staff) => ({
      clef: staff.clef,
      voices: voicesOf(staff.notes, problems),
    }));
    const voices = staves.flatMap((staff) => staff.voices);
    voiceCount += voices.length;
    problems.limit(voiceCount * bars.list.length, MAX_VOICE_BARS, 'bars in all of its voices');
    const sung = index === singer ? [...track.lyrics, ...score.lyrics].sort(byTime) : track.lyrics;
    return {
      track,
      channel: channels[index]!,
      staves,
      marks: marks
        .map((mark) => ({ ...mark, time: written.get(units(mark.time))! }))
        .filter((mark) => isBeforeEnd(mark, bars, problems)),
      lyrics: underlay(sung, voices, units, problems),
    };
  });
  if (moved > 0) {
    const most = decimal(Math.ceil((moved / QUARTER) * 1e4) / 1e4, 4);
    problems.warn(`notes were moved to fit note values, by at most ${most} of a quarter note`);
  }
  return { bars, parts };
}

function isBeforeEnd(mark: Mark, bars: Bars, problems: Problems): boolean {
  if (mark.time >= bars.end && 'text' in mark)
    problems.warn('a marker or a remark at the very end was left out');
  return mark.time < bars.end;
}

/** With their times still in ticks. */
function marksOf(score: Score, track: ScoreTrack, isFirst: boolean, problems: Problems): Mark[] {
  const remark = ({ time, annotation, group }: Annotation): Mark[] => {
    if (typeof annotation === 'string')
      return [{ time, kind: group === 'chord' ? 'chord' : 'words', text: oneLine(annotation) }];
    problems.warn('an annotation that is not text was left out');
    return [];
  };
  const shared: Mark[] = isFirst
    ? [
        ...temposOf(score).map(({ time, qpm }): Mark => ({ time, kind: 'tempo', value: qpm })),
        ...score.markers.map(({ time, text }): Mark => ({
          time,
          kind: 'marker',
          text: oneLine(text),
        })),
        ...score.annotations.flatMap(remark),
      ]
    : [];
  return [...shared, ...settingsOf(track), ...track.annotations.flatMap(remark)]
    .filter((mark) => !('text' in mark) || mark.text !== '')
    .sort(byTime);
}

/** The track whose notes start with the most of the score's own lyrics. */
export function singerOf({ lyrics, tracks }: Score): number {
  if (lyrics.length === 0) return 0;
  const times = new Set(lyrics.map(({ time }) => time));
  const fits = tracks.map((track) => {
    const starts = new Set(notesOf(track).map(({ time }) => time));
    if (starts.size === 0) return -2;
    const met = [...starts].filter((time) => times.has(time)).length;
    return track.isDrum ? -1 : met + met / starts.size;
  });
  return fits.reduce((best, fit, i) => (fit > fits[best]! ? i : best), 0);
}

/** More syllables on one note than this are joined to the last. */
const MAX_VERSES = 16;

/** Gives each syllable to the chord that starts nearest to it, in the first voice that has one. */
function underlay(
  lyrics: TimedText[],
  voices: Stack[][],
  units: (ticks: Ticks) => Units,
  problems: Problems,
): Map<Stack, string[]> {
  const sung = new Map<Stack, string[]>();
  if (lyrics.length === 0) return sung;
  const stacks = voices
    .flat()
    .sort((a, b) => a.start - b.start)
    .filter(({ start }, i, all) => start !== all[i - 1]?.start);
  const starts = stacks.map(({ start }) => start);
  for (const lyric of lyrics) {
    const [time, text] = [units(lyric.time), oneLine(lyric.text)];
    if (text === '') continue;
    const i = Math.max(0, lastAtOrBelow(starts, time));
    const stack = stacks[starts[i + 1]! - time < time - starts[i]! ? i + 1 : i];
    if (!stack) {
      problems.warn('a lyric of a track with no notes was left out');
      continue;
    }
    const isMoved = Math.abs(stack.start - time) > 2 * TOLERANCE;
    if (isMoved) problems.warn('a lyric was moved to the nearest note');
    const verses = sung.get(stack) ?? [];
    const joins = verses.length === MAX_VERSES || (isMoved && verses.length > 0);
    verses.push(joins ? `${verses.pop()} ${text}` : text);
    sung.set(stack, verses);
  }
  return sung;
}
