// What is sounding: the phrases and loops on the transport, and when that rolls and rests.
import type { Observable } from 'rxjs';
import { Broadcast } from '../actors/broadcast.js';
import { NOTE_OFF } from '../input/midi/messages.js';
import type { Score } from '../score/model.js';
import { ScoreClock } from '../score/timing.js';
import { type Beats, SAMPLE_RATE } from '../time/units.js';
import { initialOf } from './controllers.js';
import { BAR_BEATS } from './limits.js';
import type { Loop } from './loop.js';
import type { LiveEvent } from './phrase.js';
import type { State } from './record/entry.js';
import type { Journal } from './record/journal.js';
import { Conductor } from './sound/conductor.js';
import type { Outputs } from './sound/outputs.js';
import { eventsOfScore } from './sound/score-events.js';

/** What a session is doing. */
export interface LiveState {
  /** Whether a phrase, a loop or a score is playing. */
  readonly isPlaying: boolean;
  /** In beats a minute, as it is heard. */
  readonly tempo: number;
}

export class Band {
  readonly conductor: Conductor;
  readonly loops = new Map<string, Loop>();
  state: LiveState;
  /** Where a stop cut the loops off, until that is on record. */
  haltedAt: Beats | undefined;
  readonly #journal: Journal;
  readonly #states = new Broadcast<LiveState>();
  #waiters: (() => void)[] = [];
  #holds = 0;
  /** A change that is under way has chosen its beats, so the transport must not come to rest meanwhile. */
  #isChanging = false;

  constructor(outputs: Outputs, journal: Journal) {
    this.#journal = journal;
    this.conductor = new Conductor(outputs, journal.tempos, this.#pulse, this.#afterPulse);
    this.state = { isPlaying: false, tempo: this.tempo };
  }

  get states$(): Observable<LiveState> {
    return this.#states.stream;
  }

  /** The first position that a change can reach, or undefined at rest. */
  get position(): Beats | undefined {
    return this.conductor.transport.position;
  }

  /** Where the performance goes on after a rest. */
  get end(): Beats {
    return Math.max(this.#journal.state.end, this.haltedAt ?? 0);
  }

  /** At the next whole beat, which is where a change takes effect. */
  get tempo(): number {
    return this.conductor.transport.bpmAt(Math.ceil(this.position ?? this.end));
  }

  async changing<T>(work: () => Promise<T>): Promise<T> {
    this.#isChanging = true;
    try {
      return await work();
    } finally {
      this.#isChanging = false;
      this.conductor.refresh();
    }
  }

  /** Keeps a transport that is at rest from rolling until the work is done. */
  async holding<T>(work: () => Promise<T>): Promise<T> {
    this.#holds++;
    try {
      return await work();
    } finally {
      this.#holds--;
      this.conductor.refresh();
    }
  }

  /** Plays an entry's events. At rest, the transport starts from `start`. */
  play(events: readonly LiveEvent[], start: Beats, entry: number): void {
    const { transport, playlist } = this.conductor;
    if (this.position === undefined) transport.cue = start;
    playlist.add(events, transport.frameAt, { entry });
  }

  /** Has a language's loop give way, at a beat, to another or to none. */
  setLoop(language: string, loop: Loop | undefined, at: Beats): void {
    const { transport, playlist } = this.conductor;
    const old = this.loops.get(language);
    if (old && old !== loop) old.isPaused = true;
    if (old) playlist.remove((line) => line.loop === language && line.beat! >= at);
    if (!loop) return void this.loops.delete(language);
    if (this.position === undefined) transport.cue = at;
    loop.bookFrom(at);
    this.loops.set(language, loop);
  }

  /** Makes `finished` wait for a bar from a beat on. */
  awaitBar(from: Beats, entry: number): void {
    this.play([{ type: 'end', at: from + BAR_BEATS }], from, entry);
  }

  /** In its own time, beside whatever else plays. */
  playScore(score: Score): void {
    const { outputs, playlist } = this.conductor;
    const [clock, origin] = [new ScoreClock(score), outputs.soonest];
    playlist.add(
      eventsOfScore(score),
      (ticks) => origin + Math.round(clock.secondsAt(ticks) * SAMPLE_RATE),
    );
    this.conductor.refresh();
  }

  /** A note that starts at once, and lasts so many milliseconds. */
  strike([status, pitch, velocity]: readonly number[], durationMs: number): void {
    const { outputs, playlist } = this.conductor;
    const [start, end] = [
      outputs.now,
      outputs.mixed + Math.round((durationMs * SAMPLE_RATE) / 1000),
    ];
    const note = { channel: status! & 15, pitch: pitch!, velocity: velocity! };
    playlist.add([{ type: 'note', at: start, duration: end - start, ...note }], (frame) => frame);
    this.conductor.refresh();
  }

  /** Brings the channels from how they stood before an undo to how the journal has them. */
  restate(settings: ReadonlyMap<number, number[]>, held: State['held']): void {
    const { outputs } = this.conductor;
    const wanted = this.#journal.settingsAt(this.position ?? this.end);
    for (const setting of settings.keys())
      if (!wanted.has(setting)) outputs.play(initialOf(setting));
    for (const [setting, bytes] of wanted)
      if (String(bytes) !== String(settings.get(setting))) outputs.play(bytes);
    for (const { channel, pitch } of held) {
      if (
        !this.#journal.state.held.some((note) => note.channel === channel && note.pitch === pitch)
      )
        outputs.play([NOTE_OFF | channel, pitch, 0]);
    }
  }

  halt(isAbrupt: boolean): void {
    const { transport, playlist, outputs } = this.conductor;
    const heard = transport.beatAt(outputs.now);
    if (heard !== undefined) this.haltedAt = Math.max(0, heard);
    transport.rest();
    playlist.remove();
    outputs.release(isAbrupt);
    this.conductor.refresh();
  }

  finished(): Promise<void> {
    if (!this.conductor.playlist.hasPhrases) return Promise.resolve();
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  close(): void {
    for (const loop of this.loops.values()) loop.isPaused = true;
    this.conductor.close();
    this.#tell();
    this.#states.end();
  }

  readonly #pulse = (): boolean => {
    const { transport } = this.conductor;
    if (this.#holds === 0 && !this.#isChanging) transport.roll();
    if (!transport.isRolling) return false;
    this.haltedAt = undefined;
    for (const loop of this.loops.values()) loop.pulse();
    return this.loops.size > 0;
  };

  readonly #afterPulse = (): void => {
    const { transport, playlist } = this.conductor;
    // A held note's length is the time until its note-off is typed, so the transport rolls on for it unwatched.
    const isBusy =
      this.#isChanging ||
      playlist.hasEntries ||
      this.loops.size + this.#journal.state.held.length > 0;
    if (transport.isRolling && !isBusy) transport.rest();
    this.#tell();
  };

  #tell(): void {
    const { transport, playlist, outputs } = this.conductor;
    const isPlaying = !playlist.isEmpty || (transport.isRolling && this.loops.size > 0);
    const heard = transport.isRolling
      ? transport.beatAt(outputs.soonest)!
      : (transport.cue ?? this.end);
    const tempo = transport.bpmAt(heard);
    if (isPlaying !== this.state.isPlaying || tempo !== this.state.tempo)
      this.#states.send((this.state = { isPlaying, tempo }));
    if (!playlist.hasPhrases) for (const resolve of this.#waiters.splice(0)) resolve();
  }
}
