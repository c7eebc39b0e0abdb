// The fold of the log into a project's state. It is a function of the events alone: no clock, no
// randomness, and no I/O but the reading of earlier events. It updates in place, because a copy
// would make an edit cost as much as the project is large.
import { GroovelogError } from '../errors.js';
import type {
  Diff,
  EditEvent,
  LogEvent,
  MoveEvent,
  ReadEvent,
  Sequence,
} from '../events/events.js';
import type { MixRow, NoteRow, RowId, Stored } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { diffCommits } from './diff.js';
import { type Music, MusicTable } from './music-table.js';
import type { RowTable } from './row-table.js';
import { applyDiff } from './table.js';
import { TimelineState } from './timeline-state.js';

export class ProjectState {
  sequence: Sequence = 0;
  /** The last edit. What was undone before it is past the reach of a project-wide redo. */
  lastEdit: Sequence = 0;
  /** Ids are never used twice, even on different lines of history. */
  nextRowId: RowId = 1;
  readonly timelines = new Map<TimelineName, TimelineState>();

  constructor() {
    for (const name of ['mix', 'notes', 'kv'] as const) {
      this.timelines.set(name, new TimelineState(name));
    }
  }

  /** A music that no event has touched is an empty timeline, and asking for it leaves no trace. */
  timeline(name: TimelineName): TimelineState {
    return this.timelines.get(name) ?? new TimelineState(name);
  }

  get mix(): RowTable<Stored<MixRow>> {
    return this.timeline('mix').table as RowTable<Stored<MixRow>>;
  }

  get notes(): RowTable<Stored<NoteRow>> {
    return this.timeline('notes').table as RowTable<Stored<NoteRow>>;
  }

  /** In the order in which they were first added. */
  get music(): Music[] {
    return [...this.timelines.values()].flatMap(
      ({ table }) => (table instanceof MusicTable && table.music) || [],
    );
  }
}

/** What an event did to one timeline's content. */
export interface Effect extends Diff {
  readonly timeline: TimelineName;
}

/** Applies the next event. If it throws, the state is as it was. */
export function evolve(state: ProjectState, event: LogEvent, read: ReadEvent): readonly Effect[] {
  const { sequence } = event;
  expect(sequence === state.sequence + 1, event, `does not follow event ${state.sequence}`);
  const effects = event.type === 'edit' ? commit(state, event) : move(state, event, read);
  state.sequence = sequence;
  return effects;
}

function commit(state: ProjectState, event: EditEvent): readonly Effect[] {
  for (const { timeline, parent } of event.changes) expectHead(state, event, timeline, parent);
  for (const change of event.changes) {
    const timeline = state.timeline(change.timeline);
    state.timelines.set(timeline.name, timeline);
    timeline.history.commit(event.sequence, event.time);
    applyDiff(timeline.table, change);
    for (const entry of change.added) {
      if ('id' in entry && entry.id >= state.nextRowId) state.nextRowId = entry.id + 1;
    }
  }
  state.lastEdit = event.sequence;
  return event.changes;
}

function move(state: ProjectState, event: MoveEvent, read: ReadEvent): Effect[] {
  // Everything that can fail comes before the first change.
  const steps = event.moves.map(({ timeline: name, from, to }) => {
    expectHead(state, event, name, from);
    const timeline = state.timeline(name);
    const target = timeline.history.nodeOf(to);
    return { timeline, target, diff: diffCommits(timeline, timeline.history.head, target, read) };
  });
  return steps.map(({ timeline, target, diff }) => {
    timeline.history.move(target, event.sequence);
    applyDiff(timeline.table, diff);
    return { timeline: timeline.name, ...diff };
  });
}

function expectHead(
  state: ProjectState,
  event: LogEvent,
  name: TimelineName,
  head: Sequence,
): void {
  const isHead = state.timeline(name).history.headSequence === head;
  expect(isHead, event, 'does not start from the head of its timeline');
}

function expect(holds: boolean, event: LogEvent, problem: string): void {
  if (!holds) throw new GroovelogError('internal_error', `event ${event.sequence} ${problem}`);
}
