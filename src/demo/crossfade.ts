import type { Curve, MixRow } from '../events/rows.js';
import { type Beats, type Frames, FRAMES_PER_MINUTE } from '../time/units.js';

const FADE_BEATS = 16;
/** Two equal-power fades add up to √2 at most, which this leaves room for. */
const TRIM = 0.7;

const quarterSine = Array.from({ length: 9 }, (_, i) => +Math.sin((i * Math.PI) / 16).toFixed(4));
const FADE_IN: Curve = { shape: 'cubic', points: quarterSine };
const FADE_OUT: Curve = { shape: 'cubic', points: quarterSine.toReversed() };

export interface Crossfaded {
  rows: MixRow[];
  /** For each song, the beats in which it is heard alone. */
  solos: [from: Beats, to: Beats][];
}

/** Plays songs of one tempo in turn on two decks, each fading into the next. */
export function crossfade(songs: { title: string; frames: Frames }[], bpm: number): Crossfaded {
  const lengths = songs.map(({ frames }) => wholeIfLong((frames * bpm) / FRAMES_PER_MINUTE));
  const fadeAfter = (i: number) =>
    Math.min(FADE_BEATS, wholeIfLong(Math.min(lengths[i] ?? 0, lengths[i + 1] ?? 0) / 3));
  const rows: MixRow[] = [{ type: 'tempo', at: 0, bpm }];
  const solos: Crossfaded['solos'] = [];
  let at = 0;
  for (const [i, { title }] of songs.entries()) {
    const deck = 1 + (i % 2);
    const end = at + lengths[i]!;
    const [from, to] = [at + fadeAfter(i - 1), end - fadeAfter(i)];
    rows.push({ type: 'load', at, deck, title, composer: '' });
    rows.push({ type: 'volume', at, deck, gain: TRIM, stage: 'trim' });
    if (from > at) rows.push({ type: 'volume', at, until: from, deck, gain: FADE_IN });
    if (to < end) rows.push({ type: 'volume', at: to, until: end, deck, gain: FADE_OUT });
    rows.push({ type: 'unload', at: end, deck });
    solos.push([from, to]);
    at = to;
  }
  return { rows, solos };
}

const wholeIfLong = (beats: Beats) => Math.floor(beats) || beats;
