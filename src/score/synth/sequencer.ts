// Plays a performance on an engine, each message on its own frame.
import { Cc, CONTROLLER, NOTE_OFF, NOTE_ON, SYSEX } from '../formats/midi/messages.js';
import { Channels } from './channels.js';
import { chase, type Held } from './chase.js';
import type { Engine } from './engine.js';
import { firstOf, keyOf, kindOf, type Performance, secondOf, slotOf } from './performance.js';

const NOTHING: Performance = {
  frames: 0,
  times: new Float64Array(0),
  messages: new Uint32Array(0),
  sysex: new Map(),
  slots: [],
};

export class Sequencer {
  readonly #engine: Engine;
  /** Where the settings at a position are worked out. */
  readonly #channels = new Channels();
  #loaded = NOTHING;
  #playing = NOTHING;
  /** The index of the next message. */
  #next = 0;
  /** Where the last call ended. */
  #position = Number.NaN;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** It takes over at the next frame. Notes that it shares with the one before go on untouched. */
  load(performance = NOTHING): void {
    this.#loaded = performance;
  }

  /** Adds `count` frames, from frame `position` of the performance, at frame `first` of `sum`. */
  addTo(sum: Float32Array, first: number, count: number, position: number): void {
    if (position !== this.#position || this.#loaded !== this.#playing) this.#moveTo(position);
    const { times } = this.#playing;
    const end = position + count;
    for (let now = position; now < end;) {
      while (this.#next < times.length && times[this.#next]! <= now) this.#send(this.#next++);
      const until = this.#next < times.length ? Math.min(end, times[this.#next]!) : end;
      this.#engine.addTo(sum, first + now - position, until - now);
      now = until;
    }
    this.#position = end;
  }

  #send(index: number): void {
    const message = this.#playing.messages[index]!;
    const [slot, kind] = [slotOf(message), kindOf(message)];
    if (kind === SYSEX) this.#engine.send(this.#playing.sysex.get(index)!, slot >> 4);
    else this.#engine.play(slot, kind, firstOf(message), secondOf(message));
  }

  #moveTo(position: number): void {
    const engine = this.#engine;
    const [before, after] = [this.#playing, this.#loaded];
    const isJump = position !== this.#position;
    const sounding = isJump ? [] : chase(before, position, this.#channels).held;
    const { held: wanted, next } = chase(after, position, this.#channels);
    this.#next = next;

    if (isJump) for (const slot of before.slots) engine.play(slot, CONTROLLER, Cc.soundOff, 0);
    for (const [key, held] of sounding) {
      if (isSame(held, wanted.get(key))) wanted.delete(key);
      else engine.play(slotOf(held.message), NOTE_OFF, firstOf(held.message), 0);
    }
    for (const slot of new Set([...before.slots, ...after.slots]))
      engine.restore(slot, this.#channels.at(slot));
    for (const [key, { message }] of wanted) {
      if (this.#channels.at(slotOf(message)).isDrum || this.#endsAt(after, position, key)) continue;
      engine.play(slotOf(message), NOTE_ON, firstOf(message), secondOf(message));
    }
    this.#playing = after;
  }

  /** Whether a key comes up on this very frame, so that it is not worth striking. */
  #endsAt({ times, messages }: Performance, position: number, key: number): boolean {
    for (let i = this.#next; times[i] === position; i++)
      if (kindOf(messages[i]!) === NOTE_OFF && keyOf(messages[i]!) === key) return true;
    return false;
  }
}

const isSame = (a: Held, b: Held | undefined) =>
  a.message === b?.message && a.time === b.time && a.sound === b.sound;
