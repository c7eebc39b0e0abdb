// What an evaluation gives, as plain data that goes from the worker to the session.
import type { Beats } from '../time/units.js';
import type { ParameterInfo, StageRequest } from './language.js';

export interface Placed {
  at: Beats;
  part?: string;
}

export interface NoteEvent extends Placed {
  type: 'note';
  duration: Beats;
  channel: number;
  pitch: number;
  velocity: number;
}

export interface MessageEvent extends Placed {
  type: 'message';
  bytes: number[];
}

export interface TempoEvent extends Placed {
  type: 'tempo';
  bpm: number;
}

/** `end` makes no sound, and only takes up time. */
export type LiveEvent = NoteEvent | MessageEvent | TempoEvent | (Placed & { type: 'end' });

export interface Phrase {
  /** In the order in which they were made. */
  events: LiveEvent[];
  output: string;
  requests: { command: StageRequest; argument?: string }[];
  /** The parameters that were read, as a replay must see them. */
  reads: ParameterInfo[];
  writes: [name: string, value: number][];
  isChange: boolean;
}

export const endOf = (event: LiveEvent): Beats =>
  event.type === 'note' ? event.at + event.duration : event.at;

export const byBeat = (a: Placed, b: Placed): number => a.at - b.at;
