// What the server and the page say to each other. Positions are beats. A commit is named by the
// sequence of its event, and a moment by that of the event before it.

/** Why the page may not change the project, if it may not. */
export type Access = 'writable' | 'held' | 'read-only' | 'no-token';

/** Sent whenever any of it changes. */
export interface Status {
  /** Differs for each server, so that a page can tell when another has taken its port. */
  server: string;
  name: string;
  sequence: number;
  access: Access;
  /** Rises when there is more to draw of the same moment, such as a waveform. */
  revision: number;
  timelines: { name: string; commits: number }[];
}

/** A part of a long list. */
export interface Slice<T> {
  total: number;
  offset: number;
  items: T[];
}

export type Change = 'added' | 'removed';

export interface Moment {
  sequence: number;
  /** The event that led to it. There is none before the first. */
  event?: { text: string; author: string; time: number };
  /** Where the chosen timeline stood, with its place among the commits from the newest. */
  commit: {
    timeline: string;
    sequence: number;
    id: string;
    index: number;
    isHead: boolean;
    parent?: number;
  };
  /** Differs where the mix may sound different. */
  sound: string;
}

/** A line of the graph from one lane to another, in the upper or the lower half of a commit's row. */
export type Link = [from: number, to: number];

export interface CommitItem {
  id: string;
  sequence: number;
  author: string;
  time: number;
  message: string;
  tags: string[];
  isHead: boolean;
  lane: number;
  above: Link[];
  below: Link[];
}

export interface ChangeItem {
  change: Change;
  text: string;
  /** Of a row that is drawn. */
  id?: number;
}

export interface Changes extends Slice<ChangeItem> {
  from: string;
  to: string;
  added: number;
  removed: number;
}

export interface ProblemItem {
  severity: 'error' | 'warning';
  rule: string;
  message: string;
  rowId?: number;
}

/** A band of the arrangement. A deck's first lane has its music, and the others an effect each. */
export interface Section {
  key: string;
  kind: 'tempo' | 'deck' | 'rails' | 'roll';
  name: string;
  /** `value` is the rail or the pitch that a note has in that lane. */
  lanes: { label: string; value?: number }[];
}

/** A row as it is drawn. */
export interface Mark {
  id: number;
  lane: number;
  at: number;
  until: number;
  label: string;
  change?: Change;
  /** A pitched note's rail, which gives its colour. */
  track?: number;
  /** A note's velocity, from 0 to 1. */
  strength?: number;
  /** Heights from 0 to 1, evenly spread over the part of the row that was asked for. */
  curve?: number[];
}

/** What stands in for too many marks: for each lane and cell, a byte of these bits, in base64. */
export const CROWD = { count: 0x3f, added: 0x40, removed: 0x80 };

export interface Detail {
  marks: Mark[];
  crowd?: string;
  /** For each column the peak and the RMS, from 0 to 255, in base64. */
  wave?: string;
}

export interface Scene {
  from: number;
  to: number;
  /** The last beat of any row. */
  end: number;
  rows: number;
  /** The time of some beats, between which it runs evenly. */
  times: [beat: number, seconds: number][];
  sections: Section[];
  /** Of the sections that were asked for, by their keys. */
  details: Record<string, Detail>;
}

export interface FoundRow {
  timeline: 'mix' | 'notes';
  row: { id: number; type: string; at: number; until?: number } & Record<string, unknown>;
  section: string;
  lane: number;
}

export type Action =
  | { type: 'undo' | 'redo' }
  | { type: 'go'; timeline: string; commit: number }
  | { type: 'tag'; timeline: string; commit: number; name: string }
  | { type: 'add'; at: number; rail?: number; pitch?: number }
  /** `steps` are semitones for a pitched note, and otherwise rails. */
  | { type: 'move'; id: number; beats: number; steps: number }
  | { type: 'delete'; id: number };

export interface Outcome {
  sequence: number;
  /** False if there was nothing to do. */
  isDone: boolean;
  /** Of a note that was added. */
  id?: number;
}

/**
 * The audio is a run of blocks: a stamp of 64-bit floats in this order, and then 32-bit stereo frames.
 * The notes may have a tempo of their own, and so a beat of their own.
 */
export const STAMP = ['frames', 'seconds', 'beat', 'endBeat', 'noteBeat', 'endNoteBeat'] as const;
export type Stamp = Record<(typeof STAMP)[number], number>;
export const AUDIO_RATE = 48_000;
