import * as v from 'valibot';
import type { Command, EditorActor } from '../actors/editor-actor.js';
import { GroovelogError, quote } from '../errors.js';
import type { Move, MoveEvent } from '../events/events.js';
import { message, tagName } from '../events/row-schemas.js';
import { musicOf, type TimelineName } from '../events/timeline-name.js';
import { musicNotFound } from '../mix/track.js';
import { diffCommits } from '../projections/checkout.js';
import { shortId } from '../projections/commit-id.js';
import { logOf, type TimelineLog } from '../projections/commits.js';
import { requireRoomFor } from '../projections/draft.js';
import type { Node } from '../projections/history.js';
import { type Conflict, decideMerge, type Side } from '../projections/merge.js';
import { inOrder } from '../projections/order.js';
import type { ProjectState } from '../projections/project.js';
import { type CommitRef, resolveCommit } from '../projections/resolve.js';
import type { TimelineState } from '../projections/timeline-state.js';
import { movesTo, redoTimeline, undoTimeline } from '../projections/undo.js';
import { fields, integer, oneOf, parse } from '../validate.js';
import { committing, type Step } from './edits.js';

/** What `merge` takes. */
export interface MergeOptions {
  /** The side that wins every conflict: `ours` is the head, and `theirs` the commit being merged. */
  prefer?: Side;
  message?: string;
}

/** What `merge` did. */
export interface MergeResult<E> {
  /** False if conflicts stopped it, or if the head already included that commit. */
  merged: boolean;
  /** The head afterwards. */
  commit: string;
  /** What both sides changed in different ways, whether or not `prefer` settled it. */
  conflicts: Conflict<E>[];
}

const LOG_OPTIONS = fields({ limit: v.optional(integer(0)), offset: v.optional(integer(0)) });
const MERGE_OPTIONS = fields({
  prefer: v.optional(oneOf('ours', 'theirs')),
  message: v.optional(message),
});

/** Makes a command that records the moves, if there are any, and tells whether there were. */
export function moving(
  type: MoveEvent['type'],
  decide: (state: ProjectState) => Move[],
): Command<boolean> {
  return (state, record) => {
    const moves = decide(state);
    if (moves.length > 0) record({ type, moves });
    return moves.length > 0;
  };
}

/** A part of a project that has a history of its own. `E` is what its commits add and remove. */
export abstract class Versioned<E> {
  /** What events and the command line call it. */
  readonly name: TimelineName;
  readonly #actor: EditorActor;

  /** @internal */
  constructor(actor: EditorActor, name: TimelineName) {
    this.#actor = actor;
    this.name = name;
  }

  /** The id of the current commit. Before the first edit, that is the root commit. */
  get head(): string {
    return this.state.idOf();
  }

  /** Goes back one commit here, whatever came later elsewhere. False if there is none. */
  undo(): Promise<boolean> {
    return this.#actor.submit(() =>
      moving('undo', (state) => undoTimeline(state.timeline(this.name))),
    );
  }

  /** Goes forward one commit, along the line last visited. False if there is none. */
  redo(): Promise<boolean> {
    return this.#actor.submit(() =>
      moving('redo', (state) => redoTimeline(state.timeline(this.name))),
    );
  }

  /** The whole history, undone commits included; or a page of it, which leaves out the `offset` newest commits. */
  log(options: { limit?: number; offset?: number } = {}): TimelineLog {
    const { limit, offset } = parse(LOG_OPTIONS, options, 'log options');
    return logOf(this.state, this.#actor.archive.read, limit, offset);
  }

  /** Moves the head to any commit, on any line. False if it was there already. */
  go(commit: CommitRef): Promise<boolean> {
    return this.#actor.submit(() => moving('go', () => movesTo(this.state, this.#resolve(commit))));
  }

  /** What leads from one commit to another, by default the head. A changed row is in both lists. */
  diff(from: CommitRef, to: CommitRef = this.head): { added: E[]; removed: E[] } {
    const diff = diffCommits(
      this.state,
      this.#resolve(from),
      this.#resolve(to),
      this.#actor.archive,
    );
    return inOrder(diff) as { added: E[]; removed: E[] };
  }

  /** Names a commit, by default the head. A name that another commit here has is refused. */
  tag(name: string, commit?: CommitRef): Promise<{ commit: string }> {
    return this.#actor.submit(() => {
      parse(tagName, name, 'a tag');
      return (state, record) => {
        const timeline = this.state;
        if (!state.timelines.has(this.name)) throw musicNotFound(musicOf(this.name)!, []);
        const node = commit === undefined ? timeline.history.head : this.#resolve(commit);
        const named = timeline.tags.get(name);
        if (named === undefined) {
          record({
            type: 'tag',
            timeline: this.name,
            name,
            commit: timeline.history.sequenceOf(node),
          });
        } else if (named !== node) {
          const message = `tag ${quote(name)} already names commit ${timeline.idOf(named)}; remove it first`;
          throw new GroovelogError('invalid_argument', message);
        }
        return { commit: timeline.idOf(node) };
      };
    });
  }

  /** Removes a tag, and leaves its commit. False if there was no such tag. */
  untag(name: string): Promise<boolean> {
    return this.#actor.submit(() => {
      parse(tagName, name, 'a tag');
      return (_, record) => {
        const exists = this.state.tags.has(name);
        if (exists) record({ type: 'tag', timeline: this.name, name, commit: null });
        return exists;
      };
    });
  }

  /**
   * Brings another line's changes to the head, as one commit that one `undo` takes back. If there
   * are conflicts and no `prefer`, it lists them and changes nothing.
   */
  merge(commit: CommitRef, options: MergeOptions = {}): Promise<MergeResult<E>> {
    return this.#actor.submit(() => {
      const { prefer, message } = parse(MERGE_OPTIONS, options, 'merge options');
      return (_, record) => {
        const timeline = this.state;
        const { history } = timeline;
        const theirs = this.#resolve(commit);
        const merge = decideMerge(timeline, theirs, prefer, this.#actor.archive);
        const conflicts = (merge?.conflicts ?? []) as Conflict<E>[];
        const merged = merge !== undefined && (conflicts.length === 0 || prefer !== undefined);
        if (merged) {
          const { added, removed } = merge;
          requireRoomFor(timeline, merge);
          const change = {
            timeline: this.name,
            parent: history.headSequence,
            merged: history.sequenceOf(theirs),
            added,
            removed,
          };
          const name =
            typeof commit === 'string' && timeline.tags.has(commit)
              ? quote(commit)
              : shortId(timeline.idOf(theirs));
          record({
            type: 'edit',
            message: message ?? `merge ${name}`.toWellFormed(),
            changes: [change],
          });
        }
        return { merged, commit: timeline.idOf(), conflicts };
      };
    });
  }

  #resolve(commit: unknown): Node {
    return resolveCommit(this.#actor.state, this.state, commit);
  }

  /** @internal */
  protected get state(): TimelineState {
    return this.#actor.state.timeline(this.name);
  }

  /** @internal */
  protected edit<T, R>(
    prepare: (actor: EditorActor) => Step<T> | Promise<Step<T>>,
    finish: (result: T, commit: string) => R,
  ): Promise<R> {
    const toCommand = (step: Step<T>) =>
      committing(step, (result, state) => finish(result, state.timeline(this.name).idOf()));
    return this.#actor.submit(() => {
      const step = prepare(this.#actor);
      return step instanceof Promise ? step.then(toCommand) : toCommand(step);
    });
  }
}
