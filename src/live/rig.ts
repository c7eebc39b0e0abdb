// The parts of one session, and their life: `LiveSession` is the face of this.
import type * as v from 'valibot';
import { GroovelogError } from '../errors.js';
import type { PlayerOptions } from '../player/options.js';
import { Player } from '../player/player.js';
import { Band } from './band.js';
import type { Language } from './language.js';
import { MAX_WAITING } from './limits.js';
import type { SESSION_OPTIONS } from './options.js';
import { LiveParameters } from './parameters.js';
import { Performance } from './performance.js';
import type { Phrase } from './phrase.js';
import { Journal } from './record/journal.js';
import { openProject } from './record/project.js';
import { Routing } from './routing.js';
import { Runner } from './runner.js';
import { Outputs } from './sound/outputs.js';
import { Turns } from './turns.js';

type Settings = v.InferOutput<typeof SESSION_OPTIONS>;
type Project = Awaited<ReturnType<typeof openProject>>;
type OnError = (error: GroovelogError) => void;

export class Rig {
  readonly journal: Journal;
  readonly outputs: Outputs;
  readonly band: Band;
  readonly parameters: LiveParameters;
  readonly routing: Routing;
  readonly performance = new Performance(this);
  readonly onError: OnError;
  readonly #settings: Settings;
  readonly #project: Project;
  readonly #runners = new Map<Language, Runner>();
  readonly #turns = new Turns();
  #lastStop: Promise<void> | undefined;
  #closed: Promise<void> | undefined;

  static async open(settings: Settings, onError: OnError): Promise<Rig> {
    const { project: path, author, output, device, deviceSampleRate } = settings;
    const { bufferFrames, bufferCount, soundFont, tuning, gainDb } = settings;
    const sound = {
      output,
      device,
      deviceSampleRate,
      bufferFrames,
      bufferCount,
      soundFont,
      tuning,
      gainDb,
    };
    // The player comes first, so that a session that cannot sound makes no project.
    const player = await Player.create(sound as PlayerOptions);
    let project: Project | undefined;
    let rig: Rig | undefined;
    try {
      const outputs = new Outputs(player, onError);
      await outputs.loadSynth(player.session.settings.synth);
      project = await openProject(path, author);
      rig = new Rig(settings, project, outputs, onError);
      await rig.#resume();
      return rig;
    } catch (error) {
      await (rig?.close() ?? Promise.all([player.close(), project?.close()])).catch(() => {});
      throw error;
    }
  }

  private constructor(settings: Settings, project: Project, outputs: Outputs, onError: OnError) {
    this.#settings = settings;
    this.#project = project;
    this.onError = onError;
    this.outputs = outputs;
    this.journal = new Journal(project.editor, settings.seed);
    this.band = new Band(outputs, this.journal);
    this.parameters = new LiveParameters(() => this.#followParameters(), onError);
    this.routing = new Routing(outputs, this.parameters, settings.midiDriver, onError);
  }

  requireOpen(): void {
    if (this.#closed) throw new GroovelogError('closed', 'the live session is closed');
  }

  runner(language: Language): Runner {
    let runner = this.#runners.get(language);
    if (runner) return runner;
    this.requireOpen();
    runner = new Runner(language, {
      values: this.parameters.values.buffer,
      timeLimitMs: this.#settings.timeLimitMs,
      history: (name) => this.journal.history(name),
      warn: (message) => this.onError(new GroovelogError('backend_error', message)),
    });
    this.#runners.set(language, runner);
    return runner;
  }

  /** Does what an evaluation asks of the outputs, and adds to its output. Gives warnings. */
  obey(phrase: Phrase): Promise<string[]> {
    return this.routing.obey(phrase, () => this.outputs.release(true));
  }

  async inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.requireOpen();
    if (this.#turns.size >= MAX_WAITING)
      throw new GroovelogError(
        'out_of_range',
        `${MAX_WAITING} changes are waiting: await them before making more`,
      );
    this.#lastStop = undefined;
    return this.#turns.take(async () => {
      this.requireOpen();
      return work();
    });
  }

  /** For what may sound. After the device has failed, it is first opened again. */
  change<T>(work: (performance: Performance) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      if (this.outputs.player.state === 'failed') await this.outputs.player.play();
      return work(this.performance);
    });
  }

  settled(): Promise<void> {
    return this.#turns.take(async () => {});
  }

  /** The sound stops now, and again after the changes that were waiting. */
  async stop(isAbrupt: boolean): Promise<void> {
    this.requireOpen();
    this.band.halt(isAbrupt);
    // Stops with no change between them are one, so a flood of them cannot fill the queue.
    const stop = (this.#lastStop ??= this.inTurn(() => this.stopInTurn()));
    await stop.finally(() => {
      if (this.#lastStop === stop) this.#lastStop = undefined;
    });
  }

  async stopInTurn(): Promise<void> {
    if (this.band.position !== undefined || !this.band.conductor.playlist.isEmpty)
      this.band.halt(false);
    await this.performance.recordStop();
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#end());
  }

  async #resume(): Promise<void> {
    const { player } = this.outputs;
    this.parameters.restore(this.journal.parameters);
    this.performance.hasNewParameters = false;
    player.session.holdsProgram = false;
    player.errors$.subscribe((error) => {
      this.onError(error);
      this.stop(true).catch(() => {});
    });
    await player.play();
    this.band.restate(new Map(), []);
    await this.band.changing(() => this.performance.resumeLoops());
  }

  #followParameters(): void {
    this.performance.hasNewParameters = true;
    for (const loop of this.band.loops.values()) loop.refresh();
  }

  async #end(): Promise<void> {
    const { band, outputs } = this;
    band.halt(false);
    for (const runner of this.#runners.values()) runner.interrupt();
    await this.settled();
    band.halt(false);
    band.close();
    try {
      if (this.#settings.project !== undefined) await this.performance.recordTake();
    } finally {
      this.parameters.end();
      const runners = Array.from(this.#runners.values(), (runner) => runner.close());
      await Promise.all([
        ...runners,
        this.routing.listen(),
        outputs.close(),
        this.#project.close(),
      ]);
    }
  }
}
