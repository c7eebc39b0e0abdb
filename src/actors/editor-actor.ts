// Owns an open project. Invariants:
// 1. Commands run in the order in which they were submitted, each on the state that the last left.
// 2. A batch is decided and written in one synchronous step. So code outside a command never sees a
//    state that is not on the disk, and a command's promise resolves only once it is.
// 3. A command that throws has recorded nothing, and does not disturb the rest of its batch.
import { type Observable, Subject } from 'rxjs';
import { type Actor, createActor, toPromise } from 'xstate';
import { GroovelogError, quote } from '../errors.js';
import type { Author, EventBody, ReadEvent } from '../events/events.js';
import { type FolderOptions, ProjectFolder } from '../events/project-folder.js';
import type { ProjectState } from '../projections/project.js';
import { editorMachine } from './editor-machine.js';
import { type EditorChange, ProjectStore } from './project-store.js';

/** Decides on `state`, and calls `record` at most once. After that call, `state` is the new one. */
export type Command<T> = (state: ProjectState, record: (body: EventBody) => void) => T;

interface Submission {
  /** A promise while the command is being prepared, which holds up those behind it. */
  command: Command<unknown> | Promise<void>;
  resolve(value: unknown): void;
  reject(error: unknown): void;
  outcome: unknown;
}

export interface ActorOptions extends FolderOptions {
  author: Author;
}

export class EditorActor {
  readonly path: string;
  readonly readOnly: boolean;
  readonly changes$: Observable<EditorChange>;
  readonly #author: Author;
  readonly #folder: ProjectFolder;
  readonly #store: ProjectStore;
  readonly #machine: Actor<typeof editorMachine>;
  readonly #changes = new Subject<EditorChange>();
  #queue: Submission[] = [];
  #unpublished: EditorChange[] = [];
  #closed: Promise<void> | undefined;
  #isShutDown = false;
  #destroy = false;

  private constructor(folder: ProjectFolder, store: ProjectStore, options: ActorOptions) {
    this.path = folder.path;
    this.readOnly = options.readOnly;
    this.changes$ = this.#changes.asObservable();
    this.#author = options.author;
    this.#folder = folder;
    this.#store = store;
    this.#machine = createActor(editorMachine, {
      input: {
        whenReady: (callback) => {
          const first = this.#queue[0]?.command;
          if (first instanceof Promise) void first.then(callback);
          else setImmediate(callback);
        },
        writeBatch: () => this.#writeBatch(),
        shutDown: () => this.#shutDown(),
      },
    }).start();
  }

  static async open(path: string, options: ActorOptions): Promise<EditorActor> {
    const folder = await ProjectFolder.open(path, options);
    try {
      return new EditorActor(
        folder,
        await ProjectStore.open(folder.path, options.readOnly),
        options,
      );
    } catch (error) {
      folder.release();
      throw error;
    }
  }

  get state(): ProjectState {
    if (this.#isShutDown) throw this.#closedError();
    return this.#store.state;
  }

  readonly read: ReadEvent = (sequence) => {
    if (this.#isShutDown) throw this.#closedError();
    return this.#store.read(sequence);
  };

  /** `prepare` runs at once, to check and copy the arguments. The command runs in its turn. */
  submit<T>(prepare: () => Command<T> | Promise<Command<T>>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.#requireWritable();
      const prepared = prepare();
      const submission = { command: prepared, resolve, reject, outcome: undefined } as Submission;
      if (prepared instanceof Promise) {
        submission.command = prepared.catch(failing).then((command) => {
          submission.command = command;
        });
      }
      if (this.#queue.push(submission) === 1) this.#machine.send({ type: 'submit' });
    });
  }

  /** Resolves once the commands submitted so far have run. */
  async settled(): Promise<void> {
    if (this.#closed) throw this.#closedError();
    if (this.#queue.length > 0) await this.submit(() => () => {}).catch(() => {});
  }

  close(): Promise<void> {
    if (!this.#closed) {
      this.#closed = toPromise(this.#machine).then(() => {});
      this.#machine.send({ type: 'close' });
    }
    return this.#closed;
  }

  async destroy(): Promise<void> {
    this.#requireWritable();
    this.#destroy = true;
    await this.close();
  }

  #writeBatch(): boolean {
    const unprepared = this.#queue.findIndex(({ command }) => command instanceof Promise);
    const batch = this.#queue.splice(0, unprepared < 0 ? this.#queue.length : unprepared);
    const decided = batch.filter((submission) => {
      try {
        const command = submission.command as Command<unknown>;
        submission.outcome = command(this.#store.state, this.#record);
        return true;
      } catch (error) {
        submission.reject(error);
        return false;
      }
    });
    const changes = this.#unpublished;
    this.#unpublished = [];
    try {
      this.#store.commit();
    } catch (error) {
      for (const submission of decided) submission.reject(error);
      return this.#queue.length > 0;
    }
    for (const change of changes) this.#changes.next(change);
    for (const submission of decided) submission.resolve(submission.outcome);
    return this.#queue.length > 0;
  }

  readonly #record = (body: EventBody): void => {
    const [event, effects] = this.#store.record(body, this.#author);
    if (this.#changes.observed) this.#unpublished.push(this.#store.describe(event, effects));
  };

  async #shutDown(): Promise<void> {
    this.#isShutDown = true;
    try {
      await this.#store.close();
      if (this.#destroy) await this.#folder.destroy();
    } finally {
      this.#folder.release();
      this.#changes.complete();
    }
  }

  #requireWritable(): void {
    if (this.#closed) throw this.#closedError();
    if (this.readOnly) {
      throw new GroovelogError('unsupported', `project ${quote(this.path)} is open read-only`);
    }
  }

  #closedError(): GroovelogError {
    return new GroovelogError('closed', `the editor of ${quote(this.path)} is closed`);
  }
}

const failing = (error: unknown) => (): never => {
  throw error;
};
