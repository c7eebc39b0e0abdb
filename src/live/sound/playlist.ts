// All that a session is to sound. It books a little ahead, from scratch each time, so that stopping, undoing
// and changing the tempo need no more than a change to this list or to the way from beats to frames.
import type { Booking } from '../../player/agenda.js';
import { NOTE_ON } from '../../score/formats/midi/messages.js';
import type { Beats, Frames } from '../../time/units.js';
import { byBeat, endOf, type LiveEvent } from '../phrase.js';

/** What a line came from, so that it can be taken out again. */
export interface Origin {
  /** The number of an entry. */
  entry?: number;
  /** The language of a loop, and its beat. */
  loop?: string;
  beat?: number;
}

interface Line extends Origin {
  readonly events: readonly LiveEvent[];
  readonly frameAt: (beat: Beats) => Frames;
  /** The index of the first event that has never been booked. */
  next: number;
  booked: { id: number; event: LiveEvent }[];
}

export class Playlist {
  #lines: Line[] = [];
  /** Entries' lines that have not begun, the last first, so that a long queue costs a pulse nothing. */
  #queued: Line[] = [];
  #lastId = 0;

  /** Whether anything but a loop is still to be heard. */
  get hasPhrases(): boolean {
    return this.#queued.length > 0 || this.#lines.some(({ loop }) => loop === undefined);
  }

  /** Whether anything that was evaluated is. */
  get hasEntries(): boolean {
    return this.#queued.length > 0 || this.#lines.some(({ entry }) => entry !== undefined);
  }

  get isEmpty(): boolean {
    return this.#queued.length + this.#lines.length === 0;
  }

  add(events: readonly LiveEvent[], frameAt: Line['frameAt'], origin: Origin = {}): void {
    // A note of velocity 0 would be a note-off, and ends whatever else has its key.
    const heard = events.filter((event) => event.type !== 'note' || event.velocity > 0);
    if (heard.length === 0) return;
    const line = { ...origin, events: heard.sort(byBeatThenNotes), frameAt, next: 0, booked: [] };
    if (origin.entry === undefined) return void this.#lines.push(line);
    const place = this.#queued.findIndex(({ events }) => events[0]!.at <= heard[0]!.at);
    this.#queued.splice(place < 0 ? this.#queued.length : place, 0, line);
  }

  remove(isGone: (origin: Origin) => boolean = () => true): void {
    this.#lines = this.#lines.filter((line) => !isGone(line));
    this.#queued = this.#queued.filter((line) => !isGone(line));
  }

  /** What sounds at `now` or starts before `until`, in order. Each event is given once at least, however late. */
  book(now: Frames, until: Frames): Booking[] {
    const bookings: Booking[] = [];
    for (let line; (line = this.#queued.at(-1)) && line.frameAt(line.events[0]!.at) < until;)
      this.#lines.push(this.#queued.pop()!);
    for (const line of this.#lines) {
      const { events, frameAt } = line;
      line.booked = line.booked.filter(({ event }) => frameAt(endOf(event)) >= now);
      while (line.next < events.length && frameAt(events[line.next]!.at) < until)
        line.booked.push({ id: ++this.#lastId, event: events[line.next++]! });
      for (const { id, event } of line.booked) {
        const frame = frameAt(event.at);
        if (event.type === 'message') bookings.push({ id, frame, bytes: event.bytes });
        if (event.type !== 'note') continue;
        const bytes = [NOTE_ON | event.channel, event.pitch, event.velocity];
        bookings.push({ id, frame, bytes, end: Math.max(frame + 1, frameAt(endOf(event))) });
      }
    }
    this.#lines = this.#lines.filter(
      ({ events, next, booked }) => next < events.length || booked.length > 0,
    );
    return bookings.sort((a, b) => a.frame - b.frame);
  }
}

/** A program change must come before the notes on its beat, in whatever order they were written. */
const byBeatThenNotes = (a: LiveEvent, b: LiveEvent) =>
  byBeat(a, b) || Number(a.type === 'note') - Number(b.type === 'note');
