// Plans a set: songs play in turn on two decks, each at its own tempo while it is alone.
import type { BeatGrid } from '../audio/beats/find-beats.js';
import type { MixRow, TempoRow } from '../events/rows.js';
import { type Beats, type Frames, FRAMES_PER_MINUTE } from '../time/units.js';
import { handOver, tempoRamp } from './transition.js';

export interface Song {
  title: string;
  frames: Frames;
  /** Its `bpm` is the one that the music is added with, even if it has no beats. */
  grid: BeatGrid;
}

export interface SetPlan {
  rows: MixRow[];
  /** For each song, the rows of its own tempo map. */
  tempoMaps: TempoRow[][];
  /** For each song, the beats in which it is heard alone. */
  solos: [from: Beats, to: Beats][];
}

const BAR = 4;
/** Lengths of a transition, and of the phrases that one may start on. */
const PHRASES = [32, 16, 8, BAR];
const USUAL_BPM = 120;

/** A song with no beat is given the tempo that the mix has by then, so that it is not stretched. */
export function withTempos(grids: readonly BeatGrid[]): BeatGrid[] {
  let bpm = grids.find((grid) => grid.bpm > 0)?.bpm ?? USUAL_BPM;
  return grids.map((grid) => ({ ...grid, bpm: (bpm = grid.bpm || bpm) }));
}

/** `trim` is the gain of every deck. */
export function planSet(songs: readonly Song[], trim: number): SetPlan {
  const rows: MixRow[] = [{ type: 'tempo', at: 0, bpm: songs[0]!.grid.bpm }];
  const plan: SetPlan = { rows, tempoMaps: [], solos: [] };
  let [at, entry] = [0, 0];
  for (const [i, song] of songs.entries()) {
    const next = songs[i + 1];
    const deck = 1 + (i % 2);
    const { exit, overlap, scale } = exitOf(song, entry, next);
    rows.push(
      { type: 'load', at, deck, title: song.title, composer: '' },
      { type: 'volume', at, deck, gain: trim, stage: 'trim' },
      { type: 'unload', at: at + exit + overlap, deck },
    );
    plan.tempoMaps.push(tempoMapOf(song.grid, exit, scale));
    plan.solos.push([at + entry, at + exit]);
    [at, entry] = [at + exit, overlap];
    if (!next) break;

    if (overlap > 0) rows.push(...handOver(deck, 3 - deck, at, overlap));
    if (next.grid.bpm !== song.grid.bpm)
      rows.push(...tempoRamp(scale * song.grid.bpm, next.grid.bpm, at, overlap));
  }
  return plan;
}

/**
 * At its own beat `exit` a song hands over to the next, for `overlap` beats of the mix. From there on,
 * each of its beats counts as `scale` of them.
 */
function exitOf(song: Song, entry: Beats, next: Song | undefined) {
  const length = lengthOf(song);
  const cut = { exit: length, overlap: 0, scale: 1 };
  if (!next) return cut;
  const ratio = next.grid.bpm / song.grid.bpm;
  // Half or double time bridges tempos that are far apart. Without a beat there is nothing to match.
  const scale = song.grid.beats.length > 0 ? 2 ** Math.round(Math.log2(ratio)) : ratio;
  const overlap = PHRASES.find((beats) => 3 * beats <= Math.min(length * scale, lengthOf(next)));
  if (!overlap) return cut;
  const exit = PHRASES.filter((phrase) => phrase <= Math.max(overlap, 16))
    .map((phrase) => phrase * Math.floor((length - overlap / scale) / phrase))
    .find((beat) => beat > entry);
  return exit ? { exit, overlap, scale } : cut;
}

const lengthOf = ({ frames, grid }: Song): Beats =>
  grid.beats.length || (frames * grid.bpm) / FRAMES_PER_MINUTE;

/** A row for each bar in which the song strays from its mean tempo, so that its beats stay matched. */
function tempoMapOf({ beats, bpm }: BeatGrid, exit: Beats, scale: number): TempoRow[] {
  const rows: TempoRow[] = [];
  let current = bpm;
  for (let bar = 0; bar <= Math.max(exit, beats.length); bar += BAR) {
    const frames = (beats[bar + BAR] ?? NaN) - (beats[bar] ?? NaN);
    // A steady grid's beats differ by their rounding alone.
    const strays = Math.abs(frames - (BAR * FRAMES_PER_MINUTE) / bpm) > 2;
    const own = strays ? (BAR * FRAMES_PER_MINUTE) / frames : bpm;
    const counted = bar < exit ? own : scale * own;
    if (counted === current) continue;
    rows.push({ at: bar < exit ? bar : exit + scale * (bar - exit), bpm: (current = counted) });
  }
  return rows;
}
