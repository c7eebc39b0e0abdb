import { basename } from 'node:path';
import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { EditorActor } from '../actors/editor-actor.js';
import type { JobOptions } from '../actors/job-pool.js';
import type { EditorChange } from '../actors/project-store.js';
import { GroovelogError } from '../errors.js';
import type { LogEvent, Sequence } from '../events/events.js';
import { message, mixRows, noteRows, title as titleSchema } from '../events/row-schemas.js';
import type { MixRow, NoteRow } from '../events/rows.js';
import { musicOf } from '../events/timeline-name.js';
import { fileError } from '../files/file-error.js';
import { Pace } from '../files/pace.js';
import { JOB_OPTIONS, onWarning } from '../jobs/job-schemas.js';
import { restPool } from '../jobs/pool.js';
import type { LintProblem } from '../mix/lint.js';
import type { Track } from '../mix/track.js';
import type { Player } from '../player/player.js';
import type { GitExport } from '../projections/git/export.js';
import type { Music } from '../projections/music-table.js';
import type { ProjectContent } from '../projections/state-at.js';
import { redoProject, undoProject } from '../projections/undo.js';
import type { Score } from '../score/model.js';
import type { ScoreInput } from '../score/validate.js';
import { callback, describe, fields, filePath, flag, integer, parse } from '../validate.js';
import { author } from './author.js';
import { importChart } from './chart/import.js';
import type { ImportChartOptions, ChartReport } from './chart/options.js';
import { committing } from './edits.js';
import type { ImportOptions } from './import-options.js';
import { KeyValues } from './key-values.js';
import { MusicShelf, type MusicTimeline, type NewMusic } from './music.js';
import { exportPdje } from './pdje/export.js';
import { importPdje } from './pdje/import.js';
import type { PdjeReport } from './pdje/layout.js';
import { type PreviewOptions, Previews } from './preview.js';
import { type FindMusic, lintProject, renderProject } from './render.js';
import { eventsOf, type EventsOptions, type EventSource, importEvents, stateAt } from './replay.js';
import {
  exportScore,
  type ExportScoreOptions,
  importScore,
  type ImportScoreOptions,
  type ScoreReport,
} from './score/exchange.js';
import { Timeline } from './timeline.js';
import { type Transaction, transactionStep } from './transaction.js';
import { moving } from './versioned.js';

/** What `Editor.open` takes. */
export interface EditorOptions {
  /** Recorded in each event. The default is the name of the system's user, with no email. */
  author?: { name: string; email?: string };
  /** Takes no lock, so any number can be open beside the writer. Edits are refused. */
  readOnly?: boolean;
  /** Whether a missing or empty folder becomes a new project. True unless `readOnly`. */
  createIfMissing?: boolean;
}

/** Any of a project's timelines. */
export type AnyTimeline = Timeline<MixRow> | Timeline<NoteRow> | MusicTimeline | KeyValues;

/** What an engine gives to the editors that it opens. */
interface Host {
  findMusic: FindMusic;
  onClose(): void;
}

const OPTIONS = fields({
  author,
  readOnly: v.optional(flag, false),
  createIfMissing: v.optional(flag, true),
});
const LINT_OPTIONS = fields({ sequence: v.optional(integer(0)) });
const RENDER_OPTIONS = fields({ ...LINT_OPTIONS.entries, onWarning });
const TRANSACTION_OPTIONS = fields({ message: v.optional(message) });

/**
 * An open project. Reads are synchronous, and show what is on the disk. Edits apply in the order of
 * their calls; those that are not awaited one by one share a single write.
 */
export class Editor implements AsyncDisposable {
  /** The tempo, the decks and their effects. */
  readonly mix: Timeline<MixRow>;
  /** The chart or score. */
  readonly notes: Timeline<NoteRow>;
  /** The project's own settings. */
  readonly kv: KeyValues;
  /** The project's folder, as an absolute path. */
  readonly path: string;
  /** Whether edits are refused. */
  readonly readOnly: boolean;
  readonly #actor: EditorActor;
  readonly #shelf: MusicShelf;
  readonly #host: Host | undefined;
  readonly #previews: Previews;

  private constructor(actor: EditorActor, host?: Host) {
    this.#host = host;
    this.#actor = actor;
    this.#shelf = new MusicShelf(actor);
    this.#previews = new Previews(actor, host?.findMusic);
    this.mix = new Timeline(actor, 'mix', mixRows);
    this.notes = new Timeline(actor, 'notes', noteRows);
    this.kv = new KeyValues(actor, 'kv');
    this.path = actor.path;
    this.readOnly = actor.readOnly;
  }

  /** Emits each event once it is on the disk, and completes when the editor closes. */
  get changes$(): Observable<EditorChange> {
    return this.#actor.changes$;
  }

  /** Opens the project in a folder. A second writer is refused with `io_error`. */
  static open(path: string, options: EditorOptions = {}): Promise<Editor> {
    return Editor.openWith(path, options);
  }

  /** @internal */
  static async openWith(path: string, options: EditorOptions, host?: Host): Promise<Editor> {
    parse(filePath, path, 'the project');
    return new Editor(
      await EditorActor.open(path, parse(OPTIONS, options, 'Editor options')),
      host,
    );
  }

  /** The number of the last event; 0 in a new project. */
  get sequence(): Sequence {
    return this.#actor.state.sequence;
  }

  /** Whether any editor, in any program, has the project open for writing just now. This one counts. */
  hasWriter(): Promise<boolean> {
    return this.#actor.hasWriter();
  }

  /** Adds an audio file as a music that `load` rows can name. */
  addMusic(music: NewMusic): Promise<{ commit: string }> {
    return this.#shelf.add(music);
  }

  /** Takes a music and its tempo map out of the project. Its history and its file remain. */
  removeMusic(title: string, composer?: string): Promise<{ commit: string }> {
    return this.#shelf.remove(title, composer);
  }

  /** The project's music, in the order in which it was added. */
  listMusic(): Music[] {
    return this.#actor.state.music;
  }

  /** A music's timeline. `composer` is needed only where two share a title. */
  music(title: string, composer?: string): MusicTimeline {
    return this.#shelf.timeline(this.#shelf.find(title, composer));
  }

  /** The timeline with that name: `mix`, `notes`, `kv`, or `music:` and a title. */
  timeline(name: string): AnyTimeline {
    const exact = this.#actor.state.timelines.has(name as `music:${string}`);
    if (name === 'mix' || name === 'notes' || name === 'kv') return this[name];
    const music = typeof name === 'string' && musicOf(name);
    if (music) return this.music(music.title, exact ? music.composer : music.composer || undefined);
    const message = `there is no timeline ${describe(name)}; use mix, notes, kv or music:<title>`;
    throw new GroovelogError('not_found', message);
  }

  /** Every timeline, including those of music that now has only a history. */
  timelines(): AnyTimeline[] {
    return [...this.#actor.state.timelines.keys()].map((name) => this.timeline(name));
  }

  /**
   * Makes several edits as one event, which `undo` takes back as one. `body` runs when the earlier
   * edits have, and must be synchronous; if it throws, nothing changes. Gives the new commit of each
   * timeline that changed, by its name.
   */
  transaction(
    body: (tx: Transaction) => unknown,
    options: { message?: string } = {},
  ): Promise<{ commits: Record<string, string> }> {
    return this.#actor.submit(() => {
      parse(callback(), body, 'a transaction');
      const { message } = parse(TRANSACTION_OPTIONS, options, 'transaction options');
      return committing(
        transactionStep(body, this.#shelf),
        (_, state, changes) => {
          const heads = changes.map(({ timeline }) => [timeline, state.timeline(timeline).idOf()]);
          return { commits: Object.fromEntries(heads) as Record<string, string> };
        },
        message,
      );
    });
  }

  /** Takes back the latest edit, in whichever timelines it touched. False if there is none. */
  undo(): Promise<boolean> {
    return this.#actor.submit(() => moving('undo', undoProject));
  }

  /** Restores the edit that was undone last. False if there is none, or an edit has come since. */
  redo(): Promise<boolean> {
    return this.#actor.submit(() => moving('redo', redoProject));
  }

  /** The events of the log, oldest first, read as they are asked for. */
  events(options: EventsOptions = {}): IterableIterator<LogEvent> {
    return eventsOf(this.#actor, options);
  }

  /** The content as it was after an event; 0 is the empty project. It changes nothing. */
  stateAt(sequence: Sequence): Promise<ProjectContent> {
    return stateAt(this.#actor, sequence);
  }

  /**
   * Appends another project's events, with their authors and times: all of them or none. Those that
   * this project has already must be the same, and are passed over. Gives the number appended.
   */
  importEvents(source: EventSource, options: ImportOptions = {}): Promise<number> {
    return importEvents(this.#actor, source, options);
  }

  /** Writes the history as a git repository, or brings an earlier export up to date. */
  async exportGit(dir: string, options: JobOptions = {}): Promise<GitExport> {
    parse(filePath, dir, 'the repository');
    const checked = parse(JOB_OPTIONS, options, 'exportGit options');
    checked.signal?.throwIfAborted();
    await this.#actor.settled();
    const { exportGit } = await import('../projections/git/export.js');
    return exportGit(this.#actor, dir, new Pace(checked)).catch((error: unknown) => {
      throw error === checked.signal?.reason ? error : fileError(error, 'export to', dir);
    });
  }

  /** Reads an osu!mania, StepMania or MIDI chart and its song in place of the notes and the mix, as one edit. */
  importChart(path: string, options: ImportChartOptions = {}): Promise<ChartReport> {
    return importChart(this.#actor, path, options);
  }

  /**
   * Adds a score, from a file or as data, as one edit. It takes the place of the score that was imported
   * before, and only what differs is committed.
   */
  importScore(score: string | ScoreInput, options: ImportScoreOptions = {}): Promise<ScoreReport> {
    return importScore(this.#actor, score, options);
  }

  /** The pitched notes as a score, with the instruments, tempos and all else that was imported with them. */
  exportScore(options: ExportScoreOptions = {}): Promise<Score> {
    return exportScore(this.#actor, options);
  }

  /** Adds the rows, keys and music of a PDJE editor folder, as one edit. */
  importPdje(folder: string, options: ImportOptions = {}): Promise<PdjeReport> {
    return importPdje(this.#actor, folder, options);
  }

  /** Writes the content as PDJE's working files. The report lists what they could not express. */
  exportPdje(folder: string): Promise<PdjeReport> {
    return exportPdje(this.#actor, folder);
  }

  /** Every problem with the mix, the notes and the audio files; errors first. With `sequence`, as after that event. */
  async lint(options: { sequence?: Sequence } = {}): Promise<LintProblem[]> {
    const { sequence } = parse(LINT_OPTIONS, options, 'lint options');
    return lintProject(this.#actor, { findMusic: this.#host?.findMusic, sequence });
  }

  /**
   * Lints, and gives the project as a Track. A lint error is thrown as `invalid_argument`; warnings
   * go to `onWarning`. The default title is the folder's name. With `sequence`, the project is taken
   * as it was after that event.
   */
  async render(
    title: string = basename(this.path),
    options: { sequence?: Sequence; onWarning?: (message: string) => void } = {},
  ): Promise<Track> {
    const { sequence, onWarning } = parse(RENDER_OPTIONS, options, 'render options');
    return renderProject(this.#actor, parse(titleSchema, title, 'the title'), {
      findMusic: this.#host?.findMusic,
      sequence,
      onWarning,
    });
  }

  /**
   * Gives a paused player of the project as it is, which follows edits and undo while it plays. While
   * the project has a lint error, the last state without one plays on. It closes with the editor.
   */
  preview(options: PreviewOptions = {}): Promise<Player> {
    return this.#previews.open(options);
  }

  /** Finishes the edits already made, and lets go of the project and of any idle threads. */
  close(): Promise<void> {
    return this.#actor.close().finally(() => this.#letGo());
  }

  /** Closes, and deletes the project's own files: never its audio, nor anything else in its folder. */
  destroy(): Promise<void> {
    return this.#actor.destroy().finally(() => this.#letGo());
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #letGo(): Promise<void> {
    this.#host?.onClose();
    await this.#previews.close();
    await restPool();
  }
}
