// Turns a track's rows into plans: plain data, in frames, that says all that each deck does.
import { GroovelogError } from '../errors.js';
import { MAX_FRAMES } from '../events/row-schemas.js';
import type { Performance } from '../score/synth/performance.js';
import { lastAtOrBelow } from '../time/search.js';
import type { TempoMap } from '../time/tempo-map.js';
import type { Frames } from '../time/units.js';
import { type InsertPlan, isEffect, planInserts } from './effects/insert.js';
import { kindOf } from './effects/kinds.js';
import { planVolume, type VolumePlan } from './effects/volume.js';
import { nameRow } from './lint.js';
import { detourMaker, isMove } from './moves/detours.js';
import { type DeckRow, type DeckRows, groupByDeck, TRANSPORT } from './plays.js';
import { plainRuns, type Run } from './runs.js';
import { partsOf, Schedule } from './schedule.js';
import { type Segment, segmentsOf } from './segments.js';
import { type Interval, type Span, unite } from './span.js';
import { isPitched, mixLength, mixTempo, musicFinder, musicTempo, type Track } from './track.js';

/** A deck's chain, from its source to its output. */
export interface DeckPlan {
  readonly runs: readonly Run[];
  readonly trim: VolumePlan;
  readonly inserts: readonly InsertPlan[];
  readonly fader: VolumePlan;
}

export interface Arrangement {
  readonly frames: Frames;
  readonly tempo: TempoMap;
  readonly decks: readonly DeckPlan[];
  /** The pitched notes, for the synth. */
  readonly performance?: Performance;
}

const MAX_DECKS = 1024;
const MAX_ROWS_AT_ONCE = 1024;

/** The decks and the pitched notes. The code for scores is loaded only where there are some. */
export async function arrangeWhole(
  track: Omit<Track, 'title' | 'frames' | 'commits'>,
): Promise<Arrangement> {
  const arrangement = arrange(track);
  if (!track.notes.some(isPitched)) return arrangement;
  const performance = (await import('./score/perform.js')).performanceOfTrack(track);
  return {
    ...arrangement,
    performance,
    frames: withinLimit(Math.max(arrangement.frames, performance.frames)),
  };
}

function withinLimit(frames: Frames): Frames {
  if (frames <= MAX_FRAMES) return frames;
  const hours = ((24 * frames) / MAX_FRAMES).toFixed(1);
  throw new GroovelogError('out_of_range', `the mix lasts ${hours} hours, and the limit is 24`);
}

/** The decks alone. `track` must have no lint errors. Throws if it is past a limit. */
export function arrange(track: Pick<Track, 'mix' | 'music'>): Arrangement {
  const frames = withinLimit(mixLength(track.mix));
  const groups = groupByDeck(track.mix);
  if (groups.length > MAX_DECKS) {
    const message = `the mix uses ${groups.length} decks, and the limit is ${MAX_DECKS}`;
    throw new GroovelogError('out_of_range', message);
  }
  const tempo = mixTempo(track.mix);
  const find = musicFinder(track.music);
  const musicTempos = new Map(track.music.map((music) => [music, musicTempo(music)]));
  const decks = groups.map((rows) => {
    const plays = rows.plays.map((play) => {
      const music = find(play.load)[0]!;
      return segmentsOf(play, music, { mix: tempo, music: musicTempos.get(music)! });
    });
    return planDeck(plays, spansOf(rows, tempo), tempo);
  });
  return { frames, tempo, decks };
}

/** In order of their starts; none is empty. */
function spansOf({ plays, strays }: DeckRows, tempo: TempoMap): Span[] {
  const unloads = plays.map(({ unload }) => unload!.at);
  const spans = [...strays, ...plays.flatMap(({ rows }) => rows)]
    .filter(({ type }) => !TRANSPORT.has(type))
    .sort((a, b) => a.at - b.at || a.id - b.id)
    .map((row: DeckRow & { until?: number }) => {
      const until = row.until ?? unloads[lastAtOrBelow(unloads, row.at) + 1] ?? row.at;
      return { row, until, start: tempo.frameAt(row.at), end: tempo.frameAt(until) };
    })
    .filter(({ start, end }) => end > start);
  for (const [, rows] of partsOf(new Schedule(spans, ({ row }) => row), {
    start: 0,
    end: Infinity,
  })) {
    if (rows.length <= MAX_ROWS_AT_ONCE) continue;
    const why = `the deck has more than the limit of ${MAX_ROWS_AT_ONCE} rows acting at once`;
    throw new GroovelogError('out_of_range', `${nameRow(rows[MAX_ROWS_AT_ONCE]!)}: ${why}`);
  }
  return spans;
}

function planDeck(plays: readonly Segment[][], spans: readonly Span[], tempo: TempoMap): DeckPlan {
  const detoursOf = detourMaker(spans.filter(isMove));
  const runs = plays.flat().flatMap((segment) => [...plainRuns(segment), ...detoursOf(segment)]);
  // A cue does not break the sound off, but a new music does.
  const sounding = plays.flatMap((segments) =>
    segments.map(({ start, end }, i) => ({
      start,
      end: segments[i + 1]?.start === end ? end + 1 : end,
    })),
  );
  const playsThrough = insideOf(sounding);
  const inserts = planInserts(spans.filter(isEffect), playsThrough);
  const tails = inserts.filter(({ row }) => kindOf(row.type).rings);
  const volumes = spans.filter((span): span is Span<'volume'> => span.row.type === 'volume');
  const atStage = (stage: string) => volumes.filter(({ row }) => (row.stage ?? 'fader') === stage);
  return {
    runs,
    trim: planVolume(atStage('trim'), tempo, playsThrough),
    inserts,
    fader: planVolume(atStage('fader'), tempo, insideOf([...sounding, ...tails])),
  };
}

/** Tells whether one of the intervals has both a frame and the frame before it. */
function insideOf(intervals: readonly Interval[]): (frame: Frames) => boolean {
  const united = unite(intervals);
  const starts = united.map(({ start }) => start);
  return (frame) => frame < (united[lastAtOrBelow(starts, frame - 1)]?.end ?? 0);
}
