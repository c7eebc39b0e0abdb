// Keeps a project's state in step with its log.
import type { Author, LogEvent, Sequence } from '../events/events.js';
import { EventLog } from '../events/log.js';
import type { Archive } from '../projections/checkout.js';
import { inOrder } from '../projections/order.js';
import { type Effect, evolve, type ProjectState } from '../projections/project.js';
import { Snapshots } from '../projections/snapshots.js';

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
  readonly log: EventLog;
  readonly #snapshots: Snapshots;
  readonly #readOnly: boolean;
  /** Dropped when it has run ahead of a log that could not be written, and then loaded again. */
  #state: ProjectState | undefined;

  private constructor(folder: string, readOnly: boolean) {
    this.log = new EventLog(folder, readOnly);
    this.#snapshots = new Snapshots(this.log);
    this.#readOnly = readOnly;
  }

  static async open(folder: string, readOnly: boolean): Promise<ProjectStore> {
    const store = new ProjectStore(folder, readOnly);
    try {
      store.#state = store.#snapshots.load();
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get state(): ProjectState {
    return (this.#state ??= this.#snapshots.load());
  }

  get archive(): Archive {
    return this.#snapshots;
  }

  /** Applies an event, and stages it for the next `commit`. If it throws, call `rollBack`. */
  record(event: LogEvent): readonly Effect[] {
    const { state } = this;
    this.log.stage(event);
    const effects = evolve(state, event, this.#snapshots);
    this.#snapshots.note(state, event);
    return effects;
  }

  /** Takes back whatever was recorded after an event. */
  rollBack(sequence: Sequence): void {
    this.log.unstageAfter(sequence);
    this.#snapshots.forgetAfter(sequence);
    if (this.#state?.sequence !== sequence) this.#state = undefined;
  }

  commit(): void {
    if (!this.log.hasStaged) return;
    try {
      this.log.commit();
    } catch (error) {
      this.rollBack(this.log.last);
      throw error;
    }
    if (this.#state) this.#snapshots.save(this.#state);
  }

  /** Applies the events that the writer has committed since, and yields each one as it goes. */
  *catchUp(): Generator<[LogEvent, readonly Effect[]]> {
    const { state, log } = this;
    log.refresh();
    while (state.sequence < log.last) {
      const event = log.read(state.sequence + 1);
      yield [event, evolve(state, event, this.#snapshots)];
    }
  }

  /** Describes the event that was applied last. */
  describe({ sequence, type, time, author }: LogEvent, effects: readonly Effect[]): EditorChange {
    const changes = effects.map((effect) => {
      const { timeline } = effect;
      return { timeline, commit: this.state.timeline(timeline).idOf(), ...inOrder(effect) };
    });
    return { sequence, type, time, author, changes };
  }

  async close(): Promise<void> {
    if (this.#state && !this.#readOnly) this.#snapshots.saveForClosing(this.#state);
    await this.#snapshots.written();
    await this.log.close();
  }
}
