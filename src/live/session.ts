import { isMainThread, workerData } from 'node:worker_threads';
import type { Observable } from 'rxjs';
import * as v from 'valibot';
import { Broadcast } from '../actors/broadcast.js';
import { GroovelogError } from '../errors.js';
import { NOTE_ON } from '../input/midi/messages.js';
import type { MidiPort } from '../input/options.js';
import type { Player } from '../player/player.js';
import type { Score } from '../score/model.js';
import { WARNING_OPTIONS, type WarningOptions } from '../score/options.js';
import type { Preset } from '../score/synth/font.js';
import type { SoundFontSource } from '../score/synth/settings.js';
import { checkScore, type ScoreInput } from '../score/validate.js';
import { callback, describe, fields, flag, integer, number, parse, text } from '../validate.js';
import type { LiveState } from './band.js';
import { evaluate, type Evaluation } from './evaluation.js';
import type { Language } from './language.js';
import './languages/index.js';
import {
  EVALUATE_OPTIONS,
  type EvaluateOptions,
  LANGUAGE_OPTIONS,
  type LanguageOptions,
  type LiveSessionOptions,
  parseCode,
  SESSION_OPTIONS,
} from './options.js';
import type { LiveParameters } from './parameters.js';
import { go, type LiveCommit, logOf, redo, undo } from './record/travel.js';
import { findLanguage, languageNamed } from './registry.js';
import type { Rig } from './rig.js';
import type { PortName } from './routing.js';
import type { HeardNote } from './sound/outputs.js';
import { CHANNEL_MESSAGE, TEMPO } from './stage.js';

const SEND_OPTIONS = fields({ durationMs: v.optional(number(0, 3_600_000)) });
const LOG_OPTIONS = fields({ limit: v.optional(integer(0)) });

/**
 * A live-coding session. Each evaluation is a commit, and is then played on the audio clock. Changes take their
 * turn in the order of the calls. It keeps the program alive only while it plays or listens.
 */
export class LiveSession implements AsyncDisposable {
  /** The values that code, controllers and OSC share. */
  readonly parameters: LiveParameters;
  /** Sounds the synth. Effects on its `master` act on the session, and it can hold decks and samples too. */
  readonly player: Player;
  readonly #rig: Rig;
  readonly #errors: Broadcast<GroovelogError>;
  #language: Language;
  #isSequential = false;

  /** Resolves when it can play. A project's session goes on from where it was, and so do its loops. */
  static async open(options: LiveSessionOptions = {}): Promise<LiveSession> {
    const checked = parse(SESSION_OPTIONS, options, 'LiveSession options');
    if (!isMainThread && (workerData as { liveLanguage?: string } | null)?.liveLanguage) {
      const message =
        "a language's module must not open a session; register it in a module of its own";
      throw new GroovelogError('invalid_argument', message);
    }
    const language = checked.language === undefined ? undefined : languageNamed(checked.language);
    const errors = new Broadcast<GroovelogError>();
    // Nobody can have subscribed before this resolves.
    const onError = (error: GroovelogError) => void setImmediate(() => errors.send(error));
    const rig = await (await import('./rig.js')).Rig.open(checked, onError);
    return new LiveSession(rig, errors, language);
  }

  private constructor(rig: Rig, errors: Broadcast<GroovelogError>, language?: Language) {
    const last = rig.journal.entries.findLast((entry) => entry.language)?.language;
    this.#rig = rig;
    this.#errors = errors;
    this.#language = language ?? findLanguage(last ?? '') ?? languageNamed('alda');
    this.parameters = rig.parameters;
    this.player = rig.outputs.player;
    rig.runner(this.#language).prepare();
  }

  /** The one that `evaluate` uses by default. Each language keeps its own state. */
  get language(): string {
    return this.#language.name;
  }

  set language(name: string) {
    this.#rig.requireOpen();
    this.#language = languageNamed(parse(text(1, 64), name, 'the language'));
    this.#rig.runner(this.#language).prepare();
  }

  /** Whether each evaluation waits for all before it to end. Otherwise it starts on the next beat, or after its part. */
  get isSequential(): boolean {
    return this.#isSequential;
  }

  set isSequential(isSequential: boolean) {
    this.#isSequential = parse(flag, isSequential, 'isSequential');
  }

  /** In beats a minute, from the next beat on. */
  get tempo(): number {
    return this.#rig.band.tempo;
  }

  /** Whether it plays, and how fast, as it is heard. */
  get state(): LiveState {
    return this.#rig.band.state;
  }

  /** Each new state. It completes when the session closes, as the other streams do. */
  get states$(): Observable<LiveState> {
    return this.#rig.band.states$;
  }

  /** Each note as it starts and ends, whatever played it. */
  get notes$(): Observable<HeardNote> {
    return this.#rig.outputs.notes.stream;
  }

  /** Failures that no call could throw, such as a rule that fails on a later beat, or an unplugged port. */
  get errors$(): Observable<GroovelogError> {
    return this.#errors.stream;
  }

  /** The synth's instruments and drum kits. */
  get presets(): readonly Preset[] {
    return this.#rig.outputs.presets;
  }

  /** The id of the MIDI port that it plays to, or undefined for the synth. */
  get midiPort(): string | undefined {
    return this.#rig.outputs.midiPort;
  }

  /** Resolves once the code is committed, without waiting for its notes. If it fails, nothing has changed. */
  async evaluate(code: string, options: EvaluateOptions = {}): Promise<Evaluation> {
    const { language: name, ...wish } = parse(EVALUATE_OPTIONS, options, 'evaluate options');
    const language = this.#languageOf(name);
    const checked = parseCode(code);
    if (wish.remote && !language.isSandboxed) {
      const message = `${language.name} is refused from the network, as its code could reach files and processes`;
      throw new GroovelogError('unsupported', message);
    }
    const full = { ...wish, isSequential: this.#isSequential };
    return this.#rig.change(async () => {
      wish.signal?.throwIfAborted();
      if (code.trim() === '' && !wish.reset) return { output: '', notes: 0, warnings: [] };
      return evaluate(this.#rig, language, checked, full);
    });
  }

  /** Starts a language afresh, with a new score and nothing defined. What it has played stays on record. */
  async reset(options: LanguageOptions = {}): Promise<void> {
    const language = this.#languageOf(parse(LANGUAGE_OPTIONS, options, 'reset options').language);
    return this.#rig.change((performance) =>
      performance.reset(language, this.#rig.runner(language)),
    );
  }

  /** From the next beat on, for everything that plays. */
  async setTempo(bpm: number): Promise<void> {
    parse(TEMPO, bpm, 'the tempo');
    return this.#rig.change((performance) => performance.setTempo(bpm));
  }

  /** Where the session is at rest, what `work` evaluates starts together when it is done. */
  async together<T>(work: () => Promise<T>): Promise<T> {
    return this.#rig.band.holding(parse(callback<typeof work>(), work, 'the work'));
  }

  /** Takes back the latest change: its notes end, and its loop gives way on the next beat. False if there is none. */
  undo(): Promise<boolean> {
    return this.#rig.change((performance) => performance.travel(undo));
  }

  /** Restores the change that was undone last. Its notes are on record again, and only a loop is heard again. */
  redo(): Promise<boolean> {
    return this.#rig.change((performance) => performance.travel(redo));
  }

  /** Goes to a commit of `log`, on any line of history, by its id or the start of that. False if it was there. */
  async go(commit: string): Promise<boolean> {
    parse(text(4, 64), commit, 'the commit');
    return this.#rig.change((performance) => performance.travel((journal) => go(journal, commit)));
  }

  /** The changes, newest first, with those that were undone. */
  log(options: { limit?: number } = {}): LiveCommit[] {
    const { limit = Infinity } = parse(LOG_OPTIONS, options, 'log options');
    this.#rig.requireOpen();
    return logOf(this.#rig.journal, limit);
  }

  /** Data about a language's state. Any has `text`, its code so far, and `words`. Alda has more: see docs/live.md. */
  async inspect(topic: string, options: LanguageOptions = {}): Promise<unknown> {
    parse(text(1, 1000), topic, 'the topic');
    const language = this.#languageOf(parse(LANGUAGE_OPTIONS, options, 'inspect options').language);
    return this.#rig.inTurn(async () => {
      if (topic === 'text')
        return this.#rig.journal
          .history(language.name)
          .map(({ code }) => `${code}\n`)
          .join('');
      const runner = this.#rig.runner(language);
      const answer = await (topic === 'words'
        ? runner.ask({ type: topic })
        : runner.ask({ type: 'inspect', topic }));
      if (answer !== undefined) return answer;
      throw new GroovelogError('unsupported', `${language.name} has no ${describe(topic)} to show`);
    });
  }

  /** The performance so far, without its pauses. A running loop is there for 16 beats at least. */
  async exportScore(options: WarningOptions = {}): Promise<Score> {
    const { onWarning = () => {} } = parse(WARNING_OPTIONS, options, 'exportScore options');
    return this.#rig.inTurn(() => this.#rig.performance.toScore(onWarning));
  }

  /** Plays a score beside whatever sounds, or with none stops and replays the performance. Neither is recorded. */
  async play(score?: ScoreInput): Promise<void> {
    const checked = score === undefined ? undefined : checkScore(score);
    return this.#rig.change(async (performance) => {
      const whole = checked ?? (await performance.toScore(() => {}));
      if (!checked) await this.#rig.stopInTurn();
      this.#rig.band.playScore(whole);
    });
  }

  /** Sends one MIDI channel message at once, unrecorded. With `durationMs`, a note-on ends by itself. */
  send(message: ArrayLike<number>, options: { durationMs?: number } = {}): void {
    const bytes = Array.from(parse(CHANNEL_MESSAGE, message, 'the message'));
    const { durationMs } = parse(SEND_OPTIONS, options, 'send options');
    this.#rig.requireOpen();
    const isTimed = durationMs !== undefined && (bytes[0]! & 0xf0) === NOTE_ON && bytes[2]! > 0;
    if (isTimed) this.#rig.band.strike(bytes, durationMs);
    else this.#rig.outputs.play(bytes);
  }

  /** Ends all notes and loops at once. Definitions stay, so the next change to a loop starts it again. */
  stop(): Promise<void> {
    return this.#rig.stop(false);
  }

  /** Stops, with no time for the sound to die away, and tells a MIDI port to silence every channel. */
  panic(): Promise<void> {
    return this.#rig.stop(true);
  }

  /** Resolves when all that was evaluated has been heard, and each loop for a bar since its last change. */
  async finished(): Promise<void> {
    await this.#rig.settled();
    await this.#rig.band.finished();
  }

  /** The ports that it can play to, and listen to. It asks a new process, and blocks until that has answered. */
  midiPorts(): { outputs: MidiPort[]; inputs: MidiPort[] } {
    return { outputs: this.#rig.routing.ports('Output'), inputs: this.#rig.routing.ports('Input') };
  }

  /** Plays to a MIDI port, in place of the synth. */
  useMidi(port: PortName): Promise<void> {
    return this.#rig.inTurn(() => this.#rig.routing.useMidi(port));
  }

  /** Plays to the synth, with another SoundFont if one is given. */
  useSynth(soundFont?: SoundFontSource | readonly SoundFontSource[]): Promise<void> {
    return this.#rig.inTurn(() => this.#rig.routing.useSynth(soundFont));
  }

  /** Has a port's controllers move the parameters that are bound to them. With no port, it stops listening. */
  listenToMidi(port?: PortName): Promise<void> {
    return this.#rig.inTurn(() => this.#rig.routing.listen(port));
  }

  /** Stops the sound and any code that is running, writes down what loops have played, and ends every thread. */
  async close(): Promise<void> {
    await this.#rig.close().finally(() => this.#errors.end());
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #languageOf(name: string | undefined): Language {
    return name === undefined ? this.#language : languageNamed(name);
  }
}
