// A score as plain data: JSON holds all of it. It is the music as played, with repeats expanded, ties
// merged and pitches as they sound. Readers and operations give every list in order of time.
import type { Json } from '../events/rows.js';

/** A whole number of a score's steps from its start. `resolution` of them make a quarter note. */
export type Ticks = number;

/** Anything that happens at one time. */
export interface Timed {
  time: Ticks;
}

/** Something of the whole score, which a MIDI file may keep in any of its tracks. */
export interface ScoreEvent extends Timed {
  /** That track, where it was not the first. */
  midiTrack?: number;
}

/** A piece of music. */
export interface Score {
  metadata: ScoreMetadata;
  /** Ticks in a quarter note. */
  resolution: number;
  /** Before the first, the tempo is 120. */
  tempos: Tempo[];
  keySignatures: KeySignature[];
  /** Before the first, the metre is 4/4. */
  timeSignatures: TimeSignature[];
  /** The start of each bar, pickups too. Where they end, bars follow from the time signatures. */
  barlines: Timed[];
  /** Those that belong to no one track. */
  lyrics: TimedText[];
  /** Rehearsal marks and the names of sections. */
  markers: TimedText[];
  annotations: Annotation[];
  /** Messages of a MIDI file that have no other place here. */
  messages: RawMessage[];
  tracks: ScoreTrack[];
  /** Where the score ends, if silence follows its last event. */
  end?: Ticks;
  /** How the MIDI file that it came from was laid out. */
  midi?: MidiLayout;
}

/** What a score says of itself. */
export interface ScoreMetadata {
  title?: string;
  creators?: string[];
  copyright?: string;
  collection?: string;
  sourceFilename?: string;
  sourceFormat?: string;
}

/** A change of tempo. */
export interface Tempo extends ScoreEvent {
  /** Quarter notes a minute. */
  qpm: number;
}

/** A change of key, at concert pitch. */
export interface KeySignature extends ScoreEvent {
  /** Sharps in the signature; flats are negative. */
  fifths: number;
  /** `major`, `minor`, or a mode's name such as `dorian`. */
  mode?: string;
}

/** A change of metre. */
export interface TimeSignature extends ScoreEvent {
  numerator: number;
  denominator: number;
  /** MIDI's clocks in a metronome click and 32nd notes in a beat, where they are not 24 and 8. */
  clicks?: [clocks: number, thirtySeconds: number];
}

/** A syllable or a marker. A syllable whose word goes on ends in `-`, unless it is as a MIDI file had it. */
export interface TimedText extends ScoreEvent {
  text: string;
}

/** Any other remark. Readers use the groups `chord` for chord symbols and `text` for words. */
export interface Annotation extends ScoreEvent {
  annotation: Json;
  group?: string;
}

/** A sysex or meta event: its status byte, a meta event's code, and then its data with no length. */
export interface RawMessage extends ScoreEvent {
  bytes: number[];
}

/** One instrument. */
export interface ScoreTrack {
  name?: string;
  /** The General MIDI program, from 0, at its first note. Changes up to then give way to it. */
  program: number;
  isDrum: boolean;
  /** From 0. With none, writing MIDI finds one. */
  channel?: number;
  /** The track of the MIDI file that it came from. One of those gives a track for each channel. */
  midiTrack?: number;
  notes: Note[];
  /** They sound, as notes do. Only JSON and YAML give any: other readers give notes. */
  chords: Chord[];
  controllers: Controller[];
  lyrics: TimedText[];
  annotations: Annotation[];
}

/** One sound. */
export interface Note extends Timed {
  duration: Ticks;
  /** 0 to 127; middle C is 60. */
  pitch: number;
  /** 0 to 127. */
  velocity: number;
  /** How it was spelled, such as `Db4` or `F##5`. Writers ignore one that is not this pitch. */
  name?: string;
  /** That of its MIDI note-off, where it is neither 0 nor 64. */
  release?: number;
}

/** Several sounds that start and end together. */
export interface Chord extends Timed {
  duration: Ticks;
  pitches: number[];
  velocity: number;
  /** How each was spelled. */
  names?: string[];
}

/** A change in how a track sounds, in MIDI's terms. Values go from 0 to 127, and a bend from −8192 to 8191. */
export type Controller = Timed &
  (
    | { type: 'controller'; controller: number; value: number }
    | { type: 'program'; program: number }
    | { type: 'pitchBend'; value: number }
    | { type: 'channelPressure'; pressure: number }
    | { type: 'keyPressure'; pitch: number; pressure: number }
  );

/** What writing needs to give a MIDI file back as it was. */
export interface MidiLayout {
  format: 0 | 1 | 2;
  /** Of its text, where that was not UTF-8. */
  encoding?: string;
  /** Each text that had other bytes than that encoding gives, with those in hex. */
  texts?: [text: string, hex: string][];
  /** Where its ticks were fixed times. */
  smpte?: { framesPerSecond: number; ticksPerFrame: number };
  /** Whether its lyrics were text events, as in a `.kar` file. */
  isKaraoke?: boolean;
}
