// One state of a looping language: it asks the worker for beats ahead of the clock, books them, and keeps them
// until they are written down. A change to the language makes a new one.
import { asGroovelogError, type GroovelogError } from '../errors.js';
import type { Beats } from '../time/units.js';
import type { LiveEvent } from './phrase.js';
import { shifted, wholeBeat } from './place.js';
import { type Conductor, HORIZON } from './sound/conductor.js';

/** Gives the events of each beat, counted from that beat. */
export type AskBeats = (beats: number[], signal?: AbortSignal) => Promise<LiveEvent[][]>;

/** In one question, so that each has its own time limit and none holds up the others for long. */
const MAX_ASKED = 16;

const range = (from: number, to: number) =>
  Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);

export class Loop {
  readonly language: string;
  /** While the language is being changed, its worker's answers are not this loop's. */
  isPaused = false;
  readonly #ask: AskBeats;
  readonly #conductor: Conductor;
  readonly #onError: (error: GroovelogError) => void;
  readonly #beats = new Map<number, LiveEvent[]>();
  /** The first beat that is not written down, the first from there that may be unknown, and the first not booked. */
  #from = 0;
  #known = 0;
  #booked = 0;
  #isStale = false;
  #isAsking = false;
  #complaint = '';

  constructor(
    language: string,
    ask: AskBeats,
    conductor: Conductor,
    onError: (error: GroovelogError) => void,
  ) {
    this.language = language;
    this.#ask = ask;
    this.#conductor = conductor;
    this.#onError = onError;
  }

  /** Says from where it is on record, and forgets what came before. */
  recordFrom(from: Beats): void {
    this.#from = this.#known = from;
    for (const beat of this.#beats.keys()) if (beat < from) this.#beats.delete(beat);
  }

  bookFrom(beat: Beats): void {
    this.#booked = beat;
  }

  /** Says that a parameter has changed, so that the beats to come may differ. */
  refresh(): void {
    this.#isStale = true;
  }

  async learn(from: Beats, to: Beats, signal?: AbortSignal): Promise<void> {
    const missing = range(from, to).filter((beat) => !this.#beats.has(beat));
    for (let i = 0; i < missing.length; i += MAX_ASKED) {
      const beats = missing.slice(i, i + MAX_ASKED);
      const answers = await this.#ask(beats, signal);
      for (const [k, beat] of beats.entries())
        if (!this.#beats.has(beat)) this.#beats.set(beat, shifted(answers[k]!, beat));
    }
  }

  /** Learns all that is not on record, up to a beat. A beat that fails was silent, and so stays. */
  async catchUp(to: Beats, signal?: AbortSignal): Promise<void> {
    await this.learn(this.#from, to, signal).catch((error: unknown) => {
      signal?.throwIfAborted();
      this.#complain(error);
    });
  }

  between(from: Beats, to: Beats): LiveEvent[] {
    return range(from, to).flatMap((beat) => this.#beats.get(beat) ?? []);
  }

  /** What it has played that is not on record. */
  playedUpTo(to: Beats): LiveEvent[] {
    return this.between(this.#from, to);
  }

  /** Books what is known up to the horizon, and asks for what is most wanted. */
  pulse(): void {
    const { transport, outputs } = this.#conductor;
    if (!transport.isRolling) return;
    const last = wholeBeat(transport.beatAt(outputs.now + HORIZON)!);
    const next = wholeBeat(transport.position!);
    // After a stall, beats that have passed are only written down.
    this.#booked = Math.max(this.#booked, Math.floor(transport.beatAt(outputs.now)!));
    while (this.#booked < last && this.#beats.has(this.#booked)) this.#book(this.#booked++);
    if (this.isPaused || this.#isAsking) return;
    if (this.#isStale) {
      this.#isStale = false;
      for (const beat of this.#beats.keys()) if (beat >= this.#booked) this.#beats.delete(beat);
      return this.#fetch(range(Math.max(next, this.#from), this.#booked));
    }
    while (this.#beats.has(this.#known)) this.#known++;
    const [from, to] = this.#booked < last ? [this.#booked, last] : [this.#known, this.#booked];
    this.#fetch(
      range(from, Math.min(to, from + MAX_ASKED)).filter((beat) => !this.#beats.has(beat)),
    );
  }

  #book(beat: number): void {
    const { playlist, transport } = this.#conductor;
    playlist.add(this.#beats.get(beat)!, transport.frameAt, { loop: this.language, beat });
  }

  #fetch(beats: number[]): void {
    if (beats.length === 0) return;
    this.#isAsking = true;
    void this.#ask(beats)
      .catch((error: unknown) => {
        if (this.isPaused) return undefined;
        this.#complain(error);
        return beats.map(() => []);
      })
      .then((answers) => {
        this.#isAsking = false;
        if (!answers || this.isPaused) return;
        for (const [i, beat] of beats.entries()) this.#take(beat, shifted(answers[i]!, beat));
        this.#conductor.refresh();
      });
  }

  /** A beat that is booked already changes only if it can still be reached. */
  #take(beat: number, events: LiveEvent[]): void {
    const { playlist, transport } = this.#conductor;
    const isBooked = beat < this.#booked && this.#beats.has(beat);
    if (isBooked && beat < (transport.position ?? 0)) return;
    this.#beats.set(beat, events);
    if (!isBooked) return;
    playlist.remove((line) => line.loop === this.language && line.beat === beat);
    this.#book(beat);
  }

  /** A rule that fails does so on every beat, which is told once. */
  #complain(thrown: unknown): void {
    const error = asGroovelogError(thrown);
    if (error.message !== this.#complaint && error.code !== 'closed') this.#onError(error);
    this.#complaint = error.message;
  }
}
