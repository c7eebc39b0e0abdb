// Turns a track's rows into frame numbers: which stretch of which music each deck plays, and when.
import { GroovelogError, quote } from '../errors.js';
import { MAX_FRAMES } from '../events/row-schemas.js';
import { lastAtOrBelow } from '../time/search.js';
import type { TempoMap } from '../time/tempo-map.js';
import type { Beats, Frames } from '../time/units.js';
import { nameRow } from './lint.js';
import { type DeckRow, groupByDeck, type Play } from './plays.js';
import {
  mixLength,
  mixTempo,
  musicFinder,
  musicTempo,
  type Track,
  type TrackMusic,
} from './track.js';

/** An unbroken run of one music, heard from frame `start` of the mix up to `end`. */
export interface Segment {
  readonly deck: number;
  readonly music: TrackMusic;
  readonly start: Frames;
  readonly end: Frames;
  /** The frame of the music that is heard at `start`. */
  readonly from: Frames;
}

/** An effect row, with the frames in which it acts. */
export interface Span<Row extends DeckRow = DeckRow> {
  readonly row: Row;
  readonly until: Beats;
  readonly start: Frames;
  readonly end: Frames;
}

export interface DeckPlan {
  /** In order; none is empty, and none overlaps another. */
  readonly segments: readonly Segment[];
  /** In order of `start`; none is empty. */
  readonly spans: readonly Span[];
}

export interface Arrangement {
  readonly frames: Frames;
  readonly tempo: TempoMap;
  readonly decks: readonly DeckPlan[];
}

const MAX_DECKS = 1024;
const TRANSPORT = new Set(['load', 'unload', 'pause', 'cue']);

/** `track` must have no lint errors. */
export function arrange(track: Pick<Track, 'mix' | 'music'>): Arrangement {
  const frames = checkedLength(track.mix);
  const tempo = mixTempo(track.mix);
  const find = musicFinder(track.music);
  const musicTempos = new Map(track.music.map((music) => [music, musicTempo(music)]));
  const groups = groupByDeck(track.mix);
  if (groups.length > MAX_DECKS) {
    const message = `the mix uses ${groups.length} decks, and the limit is ${MAX_DECKS}`;
    throw new GroovelogError('out_of_range', message);
  }

  const decks = groups.map(({ plays, strays }): DeckPlan => {
    const segments = plays.flatMap((play) => {
      const music = find(play.load)[0]!;
      const own = segmentsOf(play, music, tempo);
      for (const segment of own) refuseStretch(play, segment, tempo, musicTempos.get(music)!);
      return own;
    });
    const effects = [...strays, ...plays.flatMap(({ rows }) => rows)]
      .filter(({ type }) => !TRANSPORT.has(type))
      .sort((a, b) => a.at - b.at || a.id - b.id);
    const unloads = plays.map(({ unload }) => unload!.at);
    const spans = effects.map((row): Span => {
      if (row.type !== 'volume') throw unsupported(row, `${row.type} rows are not rendered yet`);
      const until = row.until ?? unloads[lastAtOrBelow(unloads, row.at) + 1] ?? row.at;
      return { row, until, start: tempo.frameAt(row.at), end: tempo.frameAt(until) };
    });
    return { segments, spans: spans.filter(({ start, end }) => end > start) };
  });
  return { frames, tempo, decks };
}

export function checkedLength(mix: Track['mix']): Frames {
  const frames = mixLength(mix);
  if (frames <= MAX_FRAMES) return frames;
  const hours = ((24 * frames) / MAX_FRAMES).toFixed(1);
  throw new GroovelogError('out_of_range', `the mix lasts ${hours} hours, and the limit is 24`);
}

function segmentsOf(play: Play, music: TrackMusic, tempo: TempoMap): Segment[] {
  const segments: Segment[] = [];
  let start = tempo.frameAt(play.load.at);
  let from: Frames | undefined = music.firstBeat;
  for (const row of [...play.rows, play.unload!]) {
    if (!TRANSPORT.has(row.type)) continue;
    const end = tempo.frameAt(row.at);
    if (from !== undefined && end > start)
      segments.push({ deck: row.deck, music, start, end, from });
    start = end;
    from = row.type === 'cue' ? row.frame : undefined;
  }
  return segments;
}

/** Rounding can part two tempo changes that share a beat by this many frames. */
const ROUNDING_FRAMES = 2;

/** Walks both tempo maps over the segment, and throws where the deck's speed would not be 1. */
function refuseStretch(play: Play, segment: Segment, mix: TempoMap, own: TempoMap): void {
  const shift = segment.from - segment.music.firstBeat - segment.start;
  let differing = 0;
  for (let frame = segment.start; frame < segment.end;) {
    const wanted = mix.stepAt(frame);
    const actual = own.stepAt(frame + shift);
    const end = Math.min(wanted.end, actual.end - shift, segment.end);
    differing = wanted.bpm === actual.bpm ? 0 : differing + end - frame;
    if (differing > ROUNDING_FRAMES) {
      const why = `${quote(segment.music.title)} is at ${actual.bpm} BPM where the mix is at ${wanted.bpm}, and time stretch is not available yet`;
      throw unsupported(play.load, why);
    }
    frame = end;
  }
}

function unsupported(row: DeckRow, why: string): GroovelogError {
  return new GroovelogError('unsupported', `cannot mix down ${nameRow(row)}: ${why}`);
}
