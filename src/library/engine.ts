import * as v from 'valibot';
import { Editor, type EditorOptions } from '../editor/editor.js';
import { GroovelogError, quote } from '../errors.js';
import { restPool } from '../jobs/pool.js';
import type { PlayerOptions } from '../player/options.js';
import type { Player } from '../player/player.js';
import { Players } from '../player/players.js';
import { Catalogue } from '../store/library/catalogue.js';
import { fields, filePath, flag, parse } from '../validate.js';
import { Library } from './library.js';

/** What `Engine.open` takes. */
export interface EngineOptions {
  /** Changes to the library are refused. Projects can still be edited. */
  readOnly?: boolean;
  /** Whether a missing file becomes a new library. True unless `readOnly`. */
  createIfMissing?: boolean;
}

const OPTIONS = fields({
  readOnly: v.optional(flag, false),
  createIfMissing: v.optional(flag, true),
});

/** A music library, and the editors that draw on it. Processes may share a library. */
export class Engine implements AsyncDisposable {
  /** The library's file, as an absolute path. */
  readonly path: string;
  /** Its music and its tracks. */
  readonly library: Library;
  readonly #editors = new Set<Promise<Editor>>();
  readonly #players = new Players();
  #closing: Promise<void> | undefined;

  /** Opens the library in a SQLite file. */
  static async open(path: string, options: EngineOptions = {}): Promise<Engine> {
    parse(filePath, path, 'the library');
    const checked = parse(OPTIONS, options, 'Engine options');
    return new Engine(await Catalogue.open({ ...checked, path }), checked.readOnly);
  }

  private constructor(catalogue: Catalogue, readOnly: boolean) {
    this.path = catalogue.path;
    this.library = new Library(catalogue, readOnly);
  }

  /** Like `Editor.open`, but a `load` row may also name music that only the library has. */
  async openEditor(path: string, options: EditorOptions = {}): Promise<Editor> {
    this.#requireOpen();
    const opening = Editor.openWith(path, options, {
      findMusic: (title, composer) => this.library.named(title, composer),
      onClose: () => void this.#editors.delete(opening),
    });
    this.#editors.add(opening);
    return opening.catch((error) => {
      this.#editors.delete(opening);
      throw error;
    });
  }

  /** Like `Player.create`, but the track may be the title of one in the library. */
  async createPlayer(
    options: Omit<PlayerOptions, 'track'> & { track?: PlayerOptions['track'] | string } = {},
  ): Promise<Player> {
    this.#requireOpen();
    const title = options?.track;
    return this.#players.create(async () =>
      typeof title === 'string'
        ? { ...options, track: await this.library.getTrack(title) }
        : (options as PlayerOptions),
    );
  }

  /** Finishes the calls already made, and closes its editors, its players and the library. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #requireOpen(): void {
    if (this.#closing)
      throw new GroovelogError('closed', `the engine of ${quote(this.path)} is closed`);
  }

  async #close(): Promise<void> {
    const editors = Array.from(this.#editors, (opening) =>
      opening.then(
        (editor) => editor.close(),
        () => {},
      ),
    );
    const results = await Promise.allSettled([
      ...editors,
      this.#players.close(),
      this.library.close(),
    ]);
    await restPool();
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }
}
