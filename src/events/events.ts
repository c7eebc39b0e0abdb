import type { Entry } from './rows.js';
import type { TimelineName } from './timeline-name.js';

/** An event's place in the log, from 1. Events name a commit by its edit's sequence; 0 is the root. */
export type Sequence = number;

export const MAX_SEQUENCE: Sequence = 2 ** 31 - 1;

/** Who made an edit. */
export interface Author {
  readonly name: string;
  readonly email: string;
}

/** What differs between two states of a timeline. A changed entry is in both lists. */
export interface Diff<T = Entry> {
  readonly added: readonly T[];
  readonly removed: readonly T[];
}

/** One timeline's part of an edit: a new commit. `removed` holds whole entries, to invert it by. */
export interface Change extends Diff {
  readonly timeline: TimelineName;
  readonly parent: Sequence;
  /** The second parent of a merge. The change itself is against `parent`. */
  readonly merged?: Sequence;
}

/** One timeline's head going from a commit to another. */
export interface Move {
  readonly timeline: TimelineName;
  readonly from: Sequence;
  readonly to: Sequence;
}

/** A name being given to a commit or, where `commit` is null, taken away. */
export interface Tagging {
  readonly timeline: TimelineName;
  readonly name: string;
  readonly commit: Sequence | null;
}

/** What an event says, by its type. */
export type EventBody =
  | { readonly type: 'edit'; readonly message?: string; readonly changes: readonly Change[] }
  | { readonly type: 'undo' | 'redo' | 'go'; readonly moves: readonly Move[] }
  | ({ readonly type: 'tag' } & Tagging);

/** What kinds of event there are. */
export type EventType = EventBody['type'];

/** One immutable record of the log. */
export type LogEvent = {
  readonly sequence: Sequence;
  /** The version of this type's shape. */
  readonly version: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly author: Author;
} & EventBody;

export type EditEvent = Extract<LogEvent, { type: 'edit' }>;
export type MoveEvent = Extract<LogEvent, { moves: unknown }>;

/** Looks up an earlier event. */
export type ReadEvent = (sequence: Sequence) => LogEvent;
