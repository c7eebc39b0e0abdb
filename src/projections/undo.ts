// Decides which heads an undo or a redo moves. No moves means that there is nothing to do.
import type { Move } from '../events/events.js';
import type { Node } from './history.js';
import type { ProjectState } from './project.js';
import type { TimelineState } from './timeline-state.js';

export function movesTo({ name, history }: TimelineState, to: Node | undefined): Move[] {
  if (to === undefined || to === history.head) return [];
  return [{ timeline: name, from: history.headSequence, to: history.sequenceOf(to) }];
}

export function undoTimeline(timeline: TimelineState): Move[] {
  return movesTo(timeline, timeline.history.parentOf(timeline.history.head));
}

export function redoTimeline(timeline: TimelineState): Move[] {
  return movesTo(timeline, timeline.history.nextOf(timeline.history.head));
}

/** Takes back the latest edit that still holds, in every timeline where it does. */
export function undoProject(state: ProjectState): Move[] {
  const moves = [...state.timelines.values()].flatMap(undoTimeline);
  const latest = moves.reduce((max, { from }) => Math.max(max, from), 0);
  return moves.filter(({ from }) => from === latest);
}

/** Restores the edit that was undone last, unless there has been an edit since, as in any editor. */
export function redoProject(state: ProjectState): Move[] {
  let chosen = { undoneBy: state.lastEdit, sequence: -1 };
  for (const { history } of state.timelines.values()) {
    const next = history.nextOf(history.head);
    if (next !== undefined && history.undoneBy(next) > chosen.undoneBy) {
      chosen = { undoneBy: history.undoneBy(next), sequence: history.sequenceOf(next) };
    }
  }
  const moves = [...state.timelines.values()].flatMap(redoTimeline);
  return moves.filter(({ to }) => to === chosen.sequence);
}
