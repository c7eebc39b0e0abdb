// Plays timed MIDI messages from a list that may be revised at any moment.
//
// Invariants:
// - A booking is played once at most, however many revisions hold it and however late they come.
// - Every note that starts is ended: at its end, when a revision leaves it out, or by `release`.
// - `next` and `advance` allocate nothing while no booking is due, so the audio worker may call them.
import { Cc, CONTROLLER, NOTE_OFF, NOTE_ON, PROGRAM } from '../score/formats/midi/messages.js';
import { type Frames, SAMPLE_RATE } from '../time/units.js';

export interface Booking {
  readonly id: number;
  readonly frame: Frames;
  readonly bytes: readonly number[];
  /** Where a note-on's note ends. */
  readonly end?: Frames;
}

interface Held {
  /** None for a note that waits for a note-off. */
  readonly id: number | undefined;
  readonly channel: number;
  readonly pitch: number;
  end: Frames;
}

/** A note that has been over for this long is passed by, and not struck in a heap with the others. */
const TOO_LATE: Frames = SAMPLE_RATE / 4;

export class Agenda {
  readonly #send: (bytes: readonly number[], frame: Frames) => void;
  #waiting: Booking[] = [];
  #index = 0;
  #played = new Set<number>();
  readonly #held: Held[] = [];
  readonly #pedals = new Set<number>();
  /** Some instruments stumble at a program change, even to the program that they have. */
  readonly #programs = new Map<number, number>();

  constructor(send: (bytes: readonly number[], frame: Frames) => void) {
    this.#send = send;
  }

  /** The frame at which something is next to be sent. */
  get next(): Frames {
    let next = this.#waiting[this.#index]?.frame ?? Infinity;
    for (let i = 0; i < this.#held.length; i++) next = Math.min(next, this.#held[i]!.end);
    return next;
  }

  /** `bookings` are in order, and are all that sound or are soon to. */
  revise(bookings: readonly Booking[]): void {
    const begun = new Map<number, Booking>();
    this.#waiting = [];
    this.#index = 0;
    for (const booking of bookings) {
      if (this.#played.has(booking.id)) begun.set(booking.id, booking);
      else this.#waiting.push(booking);
    }
    this.#played = new Set(begun.keys());
    for (const held of this.#held)
      if (held.id !== undefined) held.end = begun.get(held.id)?.end ?? 0;
  }

  /** Sends all that is due by a frame. On one frame, notes end before others start. */
  advance(now: Frames): void {
    for (let frame = this.next; frame <= now; frame = this.next) {
      const ending = this.#held.findIndex(({ end }) => end === frame);
      if (ending >= 0) {
        this.#end(ending, frame);
        continue;
      }
      const { id, bytes, end } = this.#waiting[this.#index++]!;
      this.#played.add(id);
      if (end === undefined) this.play(bytes, frame);
      else if (end > now - TOO_LATE) this.#strike(bytes, frame, id, end);
    }
  }

  /** Sends a channel message that is in no list. */
  play(bytes: readonly number[], frame: Frames): void {
    const [status = 0, first = 0, second = 0] = bytes;
    const [kind, channel] = [status & 0xf0, status & 15];
    if (kind === NOTE_ON && second > 0) return this.#strike(bytes, frame, undefined, Infinity);
    if (kind === NOTE_ON || kind === NOTE_OFF) {
      for (let i; (i = this.#find(channel, first)) >= 0;) this.#held.splice(i, 1);
    } else if (kind === PROGRAM) {
      if (this.#programs.get(channel) === first) return;
      this.#programs.set(channel, first);
    } else if (kind === CONTROLLER) {
      if (first === Cc.sustain) this.#pedals[second > 0 ? 'add' : 'delete'](channel);
      // A bank is chosen by the program change that follows it.
      if (first === 0 || first === 32) this.#programs.delete(channel);
    }
    this.#send(bytes, frame);
  }

  /** Ends every note, and lifts the pedals. */
  release(frame: Frames): void {
    while (this.#held.length > 0) this.#end(0, frame);
    for (const channel of this.#pedals) this.play([CONTROLLER | channel, Cc.sustain, 0], frame);
  }

  #strike(bytes: readonly number[], frame: Frames, id: number | undefined, end: Frames): void {
    const [channel, pitch] = [bytes[0]! & 15, bytes[1]!];
    const earlier = this.#find(channel, pitch);
    if (earlier >= 0) this.#send([NOTE_OFF | channel, pitch, 0], frame);
    // A key is held once for all the note-ons that no note-off has answered.
    if (id !== undefined || this.#find(channel, pitch, true) < 0)
      this.#held.push({ id, channel, pitch, end });
    this.#send(bytes, frame);
  }

  /** Of notes that share a key, the last to end lets it go. */
  #end(index: number, frame: Frames): void {
    const { channel, pitch } = this.#held.splice(index, 1)[0]!;
    if (this.#find(channel, pitch) < 0) this.#send([NOTE_OFF | channel, pitch, 0], frame);
  }

  #find(channel: number, pitch: number, isOpen = false): number {
    return this.#held.findIndex(
      (held) =>
        held.channel === channel && held.pitch === pitch && !(isOpen && held.id !== undefined),
    );
  }
}
