// Gives each note a MIDI channel as Alda does: one for each part while they last, and after that
// any on which no other part sounds.
import { quote } from '../../../errors.js';
import { DRUM_CHANNEL } from '../../make.js';
import type { Cursor } from './cursor.js';
import type { Part } from './part.js';
import { Timeline } from './timeline.js';

interface Span {
  start: number;
  end: number;
  part: number;
}

/** Its times are milliseconds, and `part` is an index. */
interface Sound {
  part: number;
  channel: number;
  time: number;
  audible: number;
}

const MELODIC = Array.from({ length: 16 }, (_, i) => i).filter((i) => i !== DRUM_CHANNEL);

class Channel {
  readonly #cursor: Cursor;
  readonly #users = new Set<number>();
  /** When it sounds. They do not overlap. */
  readonly #busy = new Timeline<Span>();
  /** Notes that are not yet in `#busy`, which most scores never need. */
  readonly #waiting: Sound[] = [];

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** Whether no other part has ever used it. */
  isOwn(part: number): boolean {
    return this.#users.size === Number(this.#users.has(part));
  }

  /** Whether no other part sounds on it during the note. */
  isFree(note: Sound): boolean {
    if (this.isOwn(note.part)) return true;
    for (let earlier; (earlier = this.#waiting.pop());) this.#fill(earlier);
    return this.#during(note).every(({ part }) => part === note.part);
  }

  add(note: Sound): void {
    this.#users.add(note.part);
    this.#waiting.push(note);
  }

  #during({ time: start, audible }: Sound): Span[] {
    const end = start + audible;
    const [first, spans] = [this.#busy.lastBy(start), this.#busy.between(start, end)];
    this.#cursor.spend(1 + spans.length);
    if (spans.at(-1)?.start === end) spans.pop();
    if (first && first.end > start) spans.unshift(first);
    return spans;
  }

  /** Whatever a note overlaps is of its own part, so only the gaps are news. */
  #fill(note: Sound): void {
    let start = note.time;
    const end = start + note.audible;
    for (const next of [...this.#during(note), { start: end, end }]) {
      if (start < next.start) this.#busy.add(start, { start, end: next.start, part: note.part });
      start = next.end;
    }
  }
}

export class Channels {
  readonly #cursor: Cursor;
  readonly #channels: Channel[];

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
    this.#channels = Array.from({ length: 16 }, () => new Channel(cursor));
  }

  /** Sets the channel of a note that a part, other than percussion, starts now. */
  assign(note: Sound, part: Part): void {
    note.channel = part.voice.channel = this.#choose(note, part);
    this.#channels[note.channel]!.add(note);
  }

  #choose(note: Sound, { name, voice }: Part): number {
    const channels = this.#channels;
    const held = voice.channel;
    if (held !== undefined && channels[held]!.isOwn(note.part)) return held;
    if (voice.isChannelFixed) {
      if (channels[held!]!.isFree(note)) return held!;
      throw this.#cursor.error(`${quote(name)} needs channel ${held} while another part has it`);
    }
    const found =
      MELODIC.find((i) => channels[i]!.isOwn(note.part)) ??
      (held !== undefined && channels[held]!.isFree(note) ? held : undefined) ??
      MELODIC.find((i) => channels[i]!.isFree(note));
    if (found !== undefined) return found;
    throw this.#cursor.error(`other parts have all 15 MIDI channels when ${quote(name)} needs one`);
  }
}
