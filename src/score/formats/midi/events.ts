// A Standard MIDI File as plain data. Each `data` is a view of the file's own bytes, so text keeps
// whatever encoding it had.

/** A Standard MIDI File, event by event. */
export interface MidiFile {
  /** 0 is one track, 1 is tracks that play together, and 2 is tracks that stand alone. */
  format: 0 | 1 | 2;
  division: Division;
  tracks: MidiEvent[][];
}

/** What a tick is. Under SMPTE division it is a fixed time, whatever the tempo. */
export type Division =
  { ticksPerBeat: number } | { framesPerSecond: number; ticksPerFrame: number };

/** `tick` counts from the start of the track. */
export type MidiEvent = { tick: number } & (ChannelMessage | SystemMessage | MetaMessage);

/** Channels count from 0. A `noteOn` of velocity 0 stays as it was written. */
export type ChannelMessage = { channel: number } & (
  | { type: 'noteOn' | 'noteOff'; pitch: number; velocity: number }
  | { type: 'keyPressure'; pitch: number; pressure: number }
  | { type: 'controller'; controller: number; value: number }
  | { type: 'program'; program: number }
  | { type: 'channelPressure'; pressure: number }
  /** −8192 to 8191. */
  | { type: 'pitchBend'; value: number }
);

/** What follows the length of an F0 or an F7 event, with any closing F7. */
export interface SystemMessage {
  type: 'sysex' | 'escape';
  data: Uint8Array;
}

/** Meta events 1 to 9, in order. */
export const TEXT_TYPES = [
  'text',
  'copyright',
  'trackName',
  'instrumentName',
  'lyric',
  'marker',
  'cuePoint',
  'programName',
  'deviceName',
] as const;

/** Text is left as bytes, since a file does not say what its encoding is. */
export type MetaMessage =
  | { type: (typeof TEXT_TYPES)[number] | 'sequencerSpecific'; data: Uint8Array }
  /** With no number, it is the track's place in the file. */
  | { type: 'sequenceNumber'; number?: number }
  | { type: 'channelPrefix'; channel: number }
  | { type: 'port'; port: number }
  | { type: 'endOfTrack' }
  | { type: 'tempo'; microsecondsPerBeat: number }
  | {
      type: 'smpteOffset';
      framesPerSecond: number;
      hours: number;
      minutes: number;
      seconds: number;
      frames: number;
      hundredths: number;
    }
  | {
      type: 'timeSignature';
      numerator: number;
      denominator: number;
      clocksPerClick: number;
      thirtySecondsPerBeat: number;
    }
  /** Flats are negative. */
  | { type: 'keySignature'; sharps: number; minor: boolean }
  /** An unknown meta event, or a known one that is malformed. */
  | { type: 'meta'; code: number; data: Uint8Array };

/** In the order of an SMPTE offset's two rate bits. The third is drop-frame. */
export const FRAME_RATES = [24, 25, 30_000 / 1001, 30] as const;
