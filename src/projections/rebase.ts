// Makes the events of a log with gaps fit a new log without them. Up to the first gap they stay as
// they are. After it, an edit still sets and removes its entries, whatever it finds there; and a lost
// commit stands for the head as it was when the loss first mattered.
import type { Change, EventBody, LogEvent, Move, Sequence } from '../events/events.js';
import { type Entry, keyOf } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import { moveMisfit } from './consistency.js';
import { Draft } from './draft.js';
import type { ProjectState } from './project.js';

export class Rebase {
  readonly #state: ProjectState;
  readonly #record: (body: EventBody, stamp: LogEvent) => void;
  readonly #adapt: (entry: Entry) => Entry;
  /** The last event before the first gap. */
  #unbroken: Sequence = 0;
  readonly #commits = new Map<string, Sequence>();

  /** `record` must apply its event to `state`. `adapt` may rewrite each entry. */
  constructor(
    state: ProjectState,
    record: (body: EventBody, stamp: LogEvent) => void,
    adapt: (entry: Entry) => Entry,
  ) {
    this.#state = state;
    this.#record = record;
    this.#adapt = adapt;
  }

  apply(event: LogEvent): void {
    const isUnbroken = event.sequence === this.#unbroken + 1;
    if (isUnbroken) this.#unbroken++;
    if (event.type === 'tag') {
      if (!this.#state.timelines.has(event.timeline)) return;
      const commit = event.commit === null ? null : this.#newCommit(event.timeline, event.commit);
      this.#record({ ...event, commit }, event);
    } else if (event.type === 'edit') {
      const changes = event.changes.map((change) => {
        const [added, removed] = [change.added.map(this.#adapt), change.removed.map(this.#adapt)];
        return { ...change, added, removed };
      });
      if (isUnbroken) return this.#record({ ...event, changes }, event);
      // An undo, a redo or a go may have been lost.
      this.#move(
        'go',
        changes.map(({ timeline, parent }) => ({ timeline, to: parent })),
        event,
      );
      this.#record({ ...event, changes: changes.map((change) => this.#refit(change)) }, event);
      for (const { timeline } of changes)
        this.#commits.set(`${event.sequence} ${timeline}`, this.#state.sequence);
    } else {
      for (const { timeline, from } of event.moves) this.#newCommit(timeline, from);
      if (isUnbroken) this.#record(event, event);
      else this.#move(event.type, event.moves, event);
    }
  }

  #refit({ timeline, added, removed, merged }: Change): Change {
    const draft = new Draft(this.#state);
    for (const entry of removed) draft.delete(timeline, keyOf(entry));
    for (const entry of added) draft.put(timeline, entry);
    const [change = { timeline, parent: this.#headOf(timeline), added: [], removed: [] }] =
      draft.finish();
    return merged === undefined ? change : { ...change, merged: this.#newCommit(timeline, merged) };
  }

  #move(
    type: 'undo' | 'redo' | 'go',
    targets: readonly Omit<Move, 'from'>[],
    stamp: LogEvent,
  ): void {
    const moves = targets
      .map(({ timeline, to }) => ({
        timeline,
        from: this.#headOf(timeline),
        to: this.#newCommit(timeline, to),
      }))
      .filter(({ from, to }) => from !== to);
    const isStep = moves.every((move) => !moveMisfit(this.#state, move, type));
    if (moves.length > 0) this.#record({ type: isStep ? type : 'go', moves }, stamp);
  }

  #newCommit(timeline: TimelineName, old: Sequence): Sequence {
    if (old <= this.#unbroken) return old;
    const key = `${old} ${timeline}`;
    if (!this.#commits.has(key)) this.#commits.set(key, this.#headOf(timeline));
    return this.#commits.get(key)!;
  }

  #headOf(timeline: TimelineName): Sequence {
    return this.#state.timeline(timeline).history.headSequence;
  }
}
