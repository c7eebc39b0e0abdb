import * as v from 'valibot';
import type { Command, EditorActor } from '../actors/editor-actor.js';
import type { Move } from '../events/events.js';
import type { TimelineName } from '../events/timeline-name.js';
import { logOf, type TimelineLog } from '../projections/commits.js';
import type { ProjectState } from '../projections/project.js';
import type { TimelineState } from '../projections/timeline-state.js';
import { redoTimeline, undoTimeline } from '../projections/undo.js';
import { fields, integer, parse } from '../validate.js';
import { committing, type Step } from './edits.js';

const LOG_OPTIONS = fields({ limit: v.optional(integer(0)) });

/** Makes a command that records the moves, if there are any, and tells whether there were. */
export function moving(
  type: 'undo' | 'redo',
  decide: (state: ProjectState) => Move[],
): Command<boolean> {
  return (state, record) => {
    const moves = decide(state);
    if (moves.length > 0) record({ type, moves });
    return moves.length > 0;
  };
}

/** A part of a project that has a history of its own. */
export abstract class Versioned {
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

  /** The whole history, undone commits included; or with `limit`, its newest commits. */
  log(options: { limit?: number } = {}): TimelineLog {
    return logOf(this.state, this.#actor.read, parse(LOG_OPTIONS, options, 'log options').limit);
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
