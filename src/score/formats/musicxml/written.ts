// A part as it is written, before its bars are lined up with the others' and its repeats are played.
import type { BarSigns } from '../unfold.js';
import type { Instrument } from './instruments.js';
import type { Interval, Spelling } from './spelling.js';

/** A place in a measure. */
export interface Placed {
  measure: Measure;
  /** Quarter notes from the start of that measure. Anything past the end is at the end. */
  at: number;
  /** The passes that it is for, where it is not for all. */
  passes?: readonly number[] | undefined;
}

export interface WrittenNote extends Placed {
  /** In quarter notes. */
  length: number;
  /** For an unpitched note, its place on the staff. */
  spelling: Spelling;
  isUnpitched: boolean;
  staff: string;
  voice: string;
  instrument: string | undefined;
  velocity: number | undefined;
  release: number | undefined;
  /** Whether a tie starts on it, or the passes on which one does. */
  startsTie: boolean | readonly number[];
  stopsTie: boolean;
  /** In the source. */
  offset: number;
}

export interface Syllable extends Placed {
  verse: number;
  text: string;
}

export interface Metre {
  numerator: number;
  denominator: number;
}

/** Anything in a measure but a note, a syllable or a sign of where to go. */
export type Mark =
  | { kind: 'tempo'; qpm: number; isPrinted: boolean }
  | { kind: 'key'; fifths: number; mode: string | undefined }
  | { kind: 'metre'; metre: Metre }
  | { kind: 'transpose'; staff: string | undefined; interval: Interval; doubling: number }
  | { kind: 'instrument'; id: string; changes: Instrument }
  | { kind: 'dynamic' | 'accent'; velocity: number }
  | { kind: 'controller'; controller: number; value: number }
  | { kind: 'words'; text: string; isOfScore: boolean }
  | { kind: 'rehearsal'; text: string }
  | { kind: 'harmony'; pieces: (string | Spelling)[] };

export interface Signs extends Omit<BarSigns, 'endings'> {
  startsEnding?: readonly number[];
  stopsEnding?: readonly number[];
}

/** Signs that act from a place on, or on reaching it. */
export interface Signpost extends Placed {
  side: 'start' | 'end';
  signs: Signs;
  /** Whether they are only words or symbols, which say nothing of playback. */
  isPrinted?: boolean;
}

export interface Measure {
  /** In its part. */
  index: number;
  /** In quarter notes: as far as its contents reach, but for a rest that stands for the whole bar. */
  length: number;
  /** The stated length of such a rest, or 0. */
  rest: number;
  /** As its time signature has it, if there is one. */
  nominal: number | undefined;
  /** A pickup, or the second half of a divided bar. */
  isImplicit: boolean;
  /** Whether its barline is not shared by all parts. */
  isIndependent: boolean;
  offset: number;
}

export interface WrittenPart {
  name: string | undefined;
  /** By id, as the part list has them. */
  instruments: Map<string, Instrument>;
  measures: Measure[];
  notes: WrittenNote[];
  syllables: Syllable[];
  marks: (Mark & Placed)[];
  signposts: Signpost[];
}

/** Lengths in quarter notes that are closer than this are the same. */
export const EPSILON = 1e-9;

export const byPlace = (a: Placed, b: Placed): number =>
  a.measure.index - b.measure.index || (Math.abs(a.at - b.at) > EPSILON ? a.at - b.at : 0);

export const marksOf = <Kind extends Mark['kind']>({ marks }: WrittenPart, kind: Kind) =>
  marks.filter((mark): mark is Mark & Placed & { kind: Kind } => mark.kind === kind);
