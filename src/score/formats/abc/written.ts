// A tune as it is written, before its parts and repeats are played. Offsets are into the source's text.
import type { Controller } from '../../model.js';
import type { BarSigns } from '../unfold.js';

/** A length in quarter notes. */
export type Quarters = number;

/** A line, or a part of one. */
export interface Passage {
  text: string;
  offset: number;
}

export interface Metre {
  numerator: number;
  denominator: number;
}

export interface Key {
  fifths: number;
  mode?: string;
  /** Semitones for each letter from C to B. */
  alterations: readonly number[];
}

/** Velocities of a bar's first note, of every `period`th beat, and of the rest. */
export interface Stress {
  first: number;
  strong: number;
  weak: number;
  period: number;
}

/** What fields have said so far. It never changes, so a repeat finds it as it was. */
export interface Setting {
  unit: Quarters;
  /** Free metre has none. */
  metre: Metre | undefined;
  key: Key;
  /** Each Q: field gives a new object. */
  tempo: { qpm: number } | undefined;
  stress: Stress;
  /** Which later notes of its bar an accidental holds for. */
  propagation: 'not' | 'octave' | 'pitch';
  /** Octaves, from `octave=` and from a clef such as `treble-8`. */
  octave: number;
  clefOctave: number;
  /** Semitones, from `transpose=` and from `%%MIDI transpose`. */
  transpose: number;
  midiTranspose: number;
  /** From 0. */
  channel: number | undefined;
  isPercussion: boolean;
}

/** One pitch of a note or chord. */
export interface Head {
  /** As it sounds. */
  pitch: number;
  name: string | undefined;
  /** Its line or space, in letters above middle C. */
  step: number;
  hasAccidental: boolean;
  isTied: boolean;
}

/** A note or a chord, or with no heads a rest. */
export interface Sound {
  kind: 'sound';
  offset: number;
  length: Quarters;
  heads: Head[];
  setting: Setting;
}

/** What takes no time. A control's own time is not used. */
export type Mark =
  { kind: 'chord' | 'text' | 'marker'; text: string } | { kind: 'control'; control: Controller };

export type Item = Sound | Mark;

/** A bar, or a piece of one where a sign or a part's label divides it. */
export interface Span extends BarSigns {
  offset: number;
  /** The voice itself, and then its overlays. */
  layers: Item[][];
  /** The label that it comes under, or `''`. */
  part: string;
  /** Whether no bar line comes before it. */
  isContinuation?: boolean;
  /** The passes of an ending that starts here. */
  ending?: readonly number[];
  /** Whether `||`, `|]` or `[|` follows it. */
  endsSection?: boolean;
  /** Whether its `:|` is half of a `::`. */
  closesAndOpens?: boolean;
  /** At its start. Whether the sign leads to the coda or marks it depends on what follows. */
  hasCodaSign?: boolean;
  /** The syllables of each verse, from 0. */
  verses?: Map<number, Map<Sound, string>>;
}

export const barLength = (metre: Metre | undefined): Quarters =>
  metre ? (4 * metre.numerator) / metre.denominator : 4;

/** That of its longest layer. */
export function lengthOf({ layers }: Span): Quarters {
  let longest = 0;
  for (const layer of layers) {
    let length = 0;
    for (const item of layer) if (item.kind === 'sound') length += item.length;
    longest = Math.max(longest, length);
  }
  return longest;
}
