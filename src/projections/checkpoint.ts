// A project's state without its tables, as plain data: what lets opening skip the events before it.
import type { Sequence } from '../events/events.js';
import type { RowId } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { History, type Node, type SavedHistory } from './history.js';
import { ProjectState } from './project.js';
import { TimelineState } from './timeline-state.js';

export interface Checkpoint {
  sequence: Sequence;
  lastEdit: Sequence;
  nextRowId: RowId;
  timelines: { name: TimelineName; history: SavedHistory; tags: [string, Node][] }[];
}

/** It shares memory with the state, so it must be used before the next event. */
export function checkpointOf({
  sequence,
  lastEdit,
  nextRowId,
  timelines,
}: ProjectState): Checkpoint {
  const saved = [...timelines.values()].map(({ name, history, tags }) => {
    return { name, history: history.save(), tags: [...tags] };
  });
  return { sequence, lastEdit, nextRowId, timelines: saved };
}

/** Every table is empty. */
export function stateFrom({ sequence, lastEdit, nextRowId, timelines }: Checkpoint): ProjectState {
  const state = Object.assign(new ProjectState(), { sequence, lastEdit, nextRowId });
  for (const { name, history, tags } of timelines) {
    const timeline = new TimelineState(name);
    timeline.history = History.restore(history);
    timeline.tags = new Map(tags);
    state.timelines.set(name, timeline);
  }
  return state;
}
