// Owns an open project. Invariants:
// 1. Commands run in the order in which they were submitted, each on the state that the last left.
// 2. A batch is decided and written in one synchronous step. So code outside a command never sees a
//    state that is not on the disk, and a command's promise resolves only once it is.
// 3. A command that throws has recorded nothing, and does not disturb the rest of its batch.
import type { Observable } from 'rxjs';
import { type Actor, createActor, toPromise } from 'xstate';
import { GroovelogError, quote } from '../errors.js';
import { versionOf } from '../events/codec.js';
import type { Author, EventBody, LogEvent, Sequence } from '../events/events.js';
import { type FolderOptions, ProjectFolder } from '../events/project-folder.js';
import { fileError } from '../files/file-error.js';
import type { Archive } from '../projections/checkout.js';
import type { ProjectState } from '../projections/project.js';
import { Batch } from './batch.js';
import { Broadcast } from './broadcast.js';
import { editorMachine } from './editor-machine.js';
import { type EditorChange, ProjectStore } from './project-store.js';

/** Appends an event: by this editor and now, unless it comes with an author and a time. */
export type Recorder = (body: EventBody, stamp?: Pick<LogEvent, 'time' | 'author'>) => void;

/** Decides on `state`, and records events. After each, `state` is the new one. */
export type Command<T> = (state: ProjectState, record: Recorder) => T;

/** How often a read-only editor looks for new events. A look is one read of 4 KiB. */
const FOLLOW_INTERVAL_MS = 20;

/** A command that is still being prepared starts a new batch, and holds up those behind it. */
interface Queued {
  readonly batch: Batch<Command<unknown>>;
  readonly prepared?: Promise<void>;
}

export interface ActorOptions extends FolderOptions {
  author: Author;
}

export class EditorActor {
  readonly path: string;
  readonly readOnly: boolean;
  readonly #author: Author;
  readonly #folder: ProjectFolder;
  readonly #store: ProjectStore;
  readonly #machine: Actor<typeof editorMachine>;
  /** Like a socket with a listener, a follower with a subscriber keeps its program alive. */
  readonly #changes: Broadcast<EditorChange> = new Broadcast(() =>
    this.#changes.isObserved ? this.#follower?.ref() : this.#follower?.unref(),
  );
  readonly #queue: Queued[] = [];
  #unpublished: EditorChange[] = [];
  #closed: Promise<void> | undefined;
  /** Why the project can no longer be read. */
  #failure: GroovelogError | undefined;
  readonly #follower: NodeJS.Timeout | undefined;
  #destroy: { keepFolder: boolean } | undefined;

  private constructor(folder: ProjectFolder, store: ProjectStore, options: ActorOptions) {
    this.path = folder.path;
    this.readOnly = options.readOnly;
    this.#follower = options.readOnly
      ? setInterval(() => this.#follow(), FOLLOW_INTERVAL_MS).unref()
      : undefined;
    this.#author = options.author;
    this.#folder = folder;
    this.#store = store;
    this.#machine = createActor(editorMachine, {
      input: {
        whenReady: (callback) => {
          const prepared = this.#queue[0]?.prepared;
          if (prepared) void prepared.then(callback);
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

  get changes$(): Observable<EditorChange> {
    return this.#changes.stream;
  }

  get state(): ProjectState {
    return this.#openStore.state;
  }

  get archive(): Archive {
    return this.#openStore.archive;
  }

  checksum(sequence: Sequence): number {
    return this.#openStore.log.checksum(sequence);
  }

  hasWriter(): Promise<boolean> {
    return this.#closed ? Promise.reject(this.#closedError()) : this.#folder.hasWriter();
  }

  get #openStore(): ProjectStore {
    if (this.#failure) throw this.#failure;
    return this.#store;
  }

  /** `prepare` runs at once, to check and copy the arguments. The command runs in its turn. */
  submit<T>(prepare: () => Command<T> | Promise<Command<T>>): Promise<T> {
    try {
      this.#requireWritable();
      return this.#enqueue(prepare()) as Promise<T>;
    } catch (error) {
      return Promise.reject(error);
    }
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

  async destroy(options = { keepFolder: false }): Promise<void> {
    this.#requireWritable();
    this.#destroy = options;
    await this.close();
  }

  #enqueue(command: Command<unknown> | Promise<Command<unknown>>): Promise<unknown> {
    const last = this.#queue.at(-1);
    if (last && typeof command === 'function') return last.batch.add(command);

    const batch = new Batch<Command<unknown>>();
    let prepared: Promise<void> | undefined;
    if (typeof command !== 'function') {
      prepared = command.catch(failing).then((ready) => {
        batch.items[0] = ready;
      });
    }
    if (this.#queue.push({ batch, prepared }) === 1) this.#machine.send({ type: 'submit' });
    return batch.add(command as Command<unknown>);
  }

  #writeBatch(): boolean {
    const { batch } = this.#queue.shift()!;
    batch.run(this.#decide);
    const changes = this.#unpublished;
    this.#unpublished = [];
    try {
      this.#store.commit();
    } catch (error) {
      batch.fail(error);
      changes.length = 0;
    }
    for (const change of changes) this.#changes.send(change);
    batch.release();
    return this.#queue.length > 0;
  }

  readonly #decide = (command: Command<unknown>): unknown => {
    const sequence = this.#store.log.last;
    const unpublished = this.#unpublished.length;
    try {
      return command(this.#store.state, this.#record);
    } catch (error) {
      this.#store.rollBack(sequence);
      this.#unpublished.length = unpublished;
      throw error;
    }
  };

  readonly #record: Recorder = (body, stamp) => {
    const sequence = this.#store.log.last + 1;
    const version = versionOf(body.type);
    const time = stamp?.time ?? Date.now();
    const author = stamp?.author ?? this.#author;
    // Spelled out for an edit, where a spread would be a fifth of its whole cost.
    const event: LogEvent =
      body.type === 'edit'
        ? {
            sequence,
            type: 'edit',
            version,
            time,
            author,
            message: body.message,
            changes: body.changes,
          }
        : { ...body, sequence, version, time, author };
    const effects = this.#store.record(event);
    if (this.#changes.isObserved) this.#unpublished.push(this.#store.describe(event, effects));
  };

  /** A failure ends `changes$` with no error, which rxjs would throw at a host that has no handler. */
  #follow(): void {
    try {
      for (const [event, effects] of this.#store.catchUp()) {
        if (this.#changes.isObserved) this.#changes.send(this.#store.describe(event, effects));
        if (this.#closed) return;
      }
    } catch (error) {
      this.#failure = fileError(error, 'follow', this.path);
      clearInterval(this.#follower);
      this.#changes.end();
    }
  }

  async #shutDown(): Promise<void> {
    this.#failure = this.#closedError();
    clearInterval(this.#follower);
    try {
      await this.#store.close();
      if (this.#destroy) await this.#folder.destroy(this.#destroy.keepFolder);
    } finally {
      this.#folder.release();
      this.#changes.end();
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
