// What the timelines hold. The schemas that guard these shapes are in row-schemas.ts.
import type { Beats, Frames } from '../time/units.js';

/** A row's number: unique in its project, and kept through updates, undo and reopening. */
export type RowId = number;

/** A row as a timeline gives it back: frozen, with its id. */
export type Stored<T> = Readonly<T & { id: RowId }>;

/** A constant, or points spread evenly from a row's `at` to its `until`. */
export type Curve = number | { shape: 'linear' | 'cosine' | 'cubic'; points: readonly number[] };

interface OnDeck<Type extends string> {
  type: Type;
  at: Beats;
  deck: number;
}

interface Span<Type extends string> extends OnDeck<Type> {
  /** Where it stops acting. Left out, it lasts until the deck is unloaded. */
  until?: Beats;
}

interface Cyclic<Type extends string> extends Span<Type> {
  /** The share of the effect in the output, from 0 to 1. */
  wet: Curve;
  /** Cycles a minute. The default is the mix's tempo. */
  bpm?: number;
}

/** One instruction of a mix. `docs/mix.md` gives each type's meaning and ranges. */
export type MixRow =
  | { type: 'tempo'; at: Beats; bpm: number }
  | (OnDeck<'load'> & { title: string; composer?: string; keylock?: boolean })
  | OnDeck<'unload'>
  | OnDeck<'pause'>
  | (OnDeck<'cue'> & { frame: Frames })
  | (Span<'volume'> & { gain: Curve; stage?: 'trim' | 'fader' })
  | (Span<'filter'> & { mode: 'highpass' | 'lowpass'; hz: Curve })
  | (Span<'eq'> & { band: 'high' | 'mid' | 'low'; db: Curve })
  | (Span<'distortion'> & { drive: Curve })
  | (Span<'compressor'> & {
      strength: number;
      thresholdDb: number;
      kneeDb: number;
      attackMs: number;
      releaseMs: number;
    })
  | (Cyclic<'echo'> & { feedback: number })
  | (Cyclic<'lfoFilter'> & { mode: 'highpass' | 'lowpass'; centerHz: number; depthHz: number })
  | Cyclic<'flanger'>
  | Cyclic<'phaser'>
  | (Cyclic<'trance'> & { duty: number })
  | (Cyclic<'panner'> & { depth: number })
  | Cyclic<'roll'>
  | (Span<'robot'> & { wet: Curve; hz: number })
  | (Span<'spin'> & { speed: number })
  | (Span<'pitch'> & { ratio: number })
  | (Span<'reverse'> & { speed?: number })
  | (Span<'scratch'> & { frame: Frames; speed: number });

/** The mix row of one type. */
export type MixRowOf<Type extends MixRow['type']> = Extract<MixRow, { type: Type }>;

/** One note of a chart or score. */
export interface NoteRow {
  /** Free text. `BPM` changes the notes' tempo, `AXIS` is analogue movement, `note` is pitched. */
  type: string;
  at: Beats;
  /** The lane, or the track of a pitched note. */
  rail: number;
  /** The end of a hold. */
  until?: Beats;
  /** 0 to 65535, for the game's own use. */
  detail?: number;
  /** Up to three strings. A `BPM` row has its tempo in the first. */
  args?: readonly string[];
  /** MIDI pitch, 0 to 127. */
  pitch?: number;
  /** MIDI velocity, 0 to 127. */
  velocity?: number;
}

/** A change in a music's own tempo; `at` counts the music's beats from its first. */
export interface TempoRow {
  at: Beats;
  bpm: number;
}

/** A music's metadata. Title and composer together are its identity. */
export interface MusicInfo {
  readonly title: string;
  readonly composer: string;
  /** Relative to the project's folder, with `/` between its parts. */
  readonly path: string;
  /** The tempo until the first row of its tempo map. */
  readonly bpm: number;
  /** Where beat 0 lies in the audio, in 48 kHz frames. */
  readonly firstBeat: Frames;
  /** The file as it was when added: its SHA-256 in hex, and its length in 48 kHz frames. */
  readonly audio?: { readonly sha256: string; readonly frames: Frames };
}

/** What a key can hold. */
export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** One key of `editor.kv`, with its value. */
export interface KeyValue {
  readonly key: string;
  readonly value: Json;
}

/** A row of any timeline. */
export type AnyRow = Stored<MixRow | NoteRow | TempoRow>;

/** Anything that a commit adds or removes. */
export type Entry = AnyRow | MusicInfo | KeyValue;

/** Names an entry within its timeline. */
export type EntryKey = RowId | string;

/** A music's metadata shares a timeline with its tempo rows, whose ids start at 1. */
export const INFO_KEY = 0;

export function keyOf(entry: Entry): EntryKey {
  return 'id' in entry ? entry.id : 'key' in entry ? entry.key : INFO_KEY;
}

/** Exact, down to the order of a value's keys. */
export function sameEntry(a: Entry | undefined, b: Entry | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  for (const key in b) if (!(key in a)) return false;
  for (const key in a) {
    const [x, y]: unknown[] = [a[key as keyof Entry], b[key as keyof Entry]];
    if (x !== y && (typeof x !== 'object' || JSON.stringify(x) !== JSON.stringify(y))) return false;
  }
  return true;
}

/** Entries are shared with callers and never copied, so nothing in them may change. */
export function deepFreeze<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  for (const key in value) {
    const inner = value[key];
    if (typeof inner === 'object') deepFreeze(inner);
  }
  return Object.freeze(value);
}
