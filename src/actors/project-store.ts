// Keeps a project's state in step with its log.
import type { Author, EventBody, LogEvent, ReadEvent } from '../events/events.js';
import { versionOf } from '../events/codec.js';
import { EventLog } from '../events/log.js';
import { type Effect, evolve, ProjectState } from '../projections/project.js';

/** What an event did to one timeline. */
export interface TimelineChange extends Effect {
  /** The timeline's head afterwards. */
  readonly commit: string;
}

/** An event that has reached the disk, with what it did to the rows. */
export interface EditorChange {
  readonly sequence: number;
  readonly type: LogEvent['type'];
  readonly time: number;
  readonly author: Author;
  readonly changes: readonly TimelineChange[];
}

export class ProjectStore {
  readonly #log: EventLog;
  /** Dropped when it has run ahead of a log that could not be written, and then folded again. */
  #state: ProjectState | undefined;

  private constructor(log: EventLog) {
    this.#log = log;
  }

  static async open(folder: string, readOnly: boolean): Promise<ProjectStore> {
    const store = new ProjectStore(new EventLog(folder, readOnly));
    try {
      store.#state = store.#fold();
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get state(): ProjectState {
    return (this.#state ??= this.#fold());
  }

  get read(): ReadEvent {
    return this.#log.read;
  }

  /** Applies an event, and stages it for the next `commit`. If it throws, nothing has changed. */
  record(body: EventBody, author: Author): [LogEvent, readonly Effect[]] {
    const { state } = this;
    const head = { sequence: state.sequence + 1, version: versionOf(body.type), time: Date.now() };
    const event: LogEvent = { ...head, author, ...body };
    this.#log.stage(event);
    try {
      return [event, evolve(state, event, this.read)];
    } catch (error) {
      this.#log.unstage();
      throw error;
    }
  }

  /** Describes the event that was applied last. */
  describe({ sequence, type, time, author }: LogEvent, effects: readonly Effect[]): EditorChange {
    const changes = effects.map(({ timeline, added, removed }) => {
      return { timeline, commit: this.state.timeline(timeline).idOf(), added, removed };
    });
    return { sequence, type, time, author, changes };
  }

  commit(): void {
    try {
      this.#log.commit();
    } catch (error) {
      this.#state = undefined;
      throw error;
    }
  }

  close(): Promise<void> {
    return this.#log.close();
  }

  #fold(): ProjectState {
    const state = new ProjectState();
    while (state.sequence < this.#log.last) evolve(state, this.read(state.sequence + 1), this.read);
    return state;
  }
}
