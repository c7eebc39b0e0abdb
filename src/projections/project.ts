// The fold of the log into a project's state. It is a function of the events alone: no clock, no
// randomness, and no I/O but the reading of earlier events. It updates in place, because a copy
// would make an edit cost as much as the project is large.
import { GroovelogError } from '../errors.js';
import type { Diff, LogEvent, Sequence } from '../events/events.js';
import type { MixRow, NoteRow, RowId, Stored } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { type Archive, diffCommits } from './checkout.js';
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
export function evolve(state: ProjectState, event: LogEvent, archive: Archive): readonly Effect[] {
  const effects = effectsOf(state, event, archive);
  advance(state, event);
  for (const effect of effects) applyDiff(state.timeline(effect.timeline).table, effect);
  return effects;
}

function effectsOf(state: ProjectState, event: LogEvent, archive: Archive): readonly Effect[] {
  if (event.type === 'edit') return event.changes;
  if (event.type === 'tag') return [{ timeline: event.timeline, added: [], removed: [] }];
  return event.moves.map(({ timeline: name, to }) => {
    const timeline = state.timeline(name);
    const { history } = timeline;
    return { timeline: name, ...diffCommits(timeline, history.head, history.nodeOf(to), archive) };
  });
}

/** Applies the next event to everything but the tables, for a caller that loads those afterwards. */
export function advance(state: ProjectState, event: LogEvent): void {
  const { sequence } = event;
  expect(sequence === state.sequence + 1, event, 'is out of order');
  if (event.type === 'edit') {
    for (const { timeline, parent } of event.changes) expectHead(state, event, timeline, parent);
    for (const change of event.changes) {
      const timeline = state.timeline(change.timeline);
      if (timeline.history.length === 1) state.timelines.set(timeline.name, timeline);
      timeline.history.commit(sequence, event.time, change);
      for (const entry of change.added) {
        if ('id' in entry && entry.id >= state.nextRowId) state.nextRowId = entry.id + 1;
      }
    }
    state.lastEdit = sequence;
  } else if (event.type === 'tag') {
    const { history, tags } = state.timeline(event.timeline);
    if (event.commit === null) tags.delete(event.name);
    else tags.set(event.name, history.nodeOf(event.commit));
  } else {
    for (const { timeline, from } of event.moves) expectHead(state, event, timeline, from);
    for (const { timeline, to } of event.moves) {
      const { history } = state.timeline(timeline);
      history.move(history.nodeOf(to), sequence);
    }
  }
  state.sequence = sequence;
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
