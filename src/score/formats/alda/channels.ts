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
  part: Part;
}

const MELODIC = Array.from({ length: 16 }, (_, i) => i).filter((i) => i !== DRUM_CHANNEL);

class Channel {
  readonly #cursor: Cursor;
  readonly #users = new Set<Part>();
  /** When it sounds. They do not overlap. */
  readonly #busy = new Timeline<Span>();
  /** Notes that are not yet in `#busy`, which most scores never need. */
  readonly #waiting: Span[] = [];

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** Whether no other part has ever used it. */
  isOwn(part: Part): boolean {
    return this.#users.size === Number(this.#users.has(part));
  }

  /** Whether no other part sounds on it during the note. */
  isFree(note: Span): boolean {
    if (this.isOwn(note.part)) return true;
    for (let span; (span = this.#waiting.pop());) this.#fill(span);
    return this.#during(note).every(({ part }) => part === note.part);
  }

  add(note: Span): void {
    this.#users.add(note.part);
    this.#waiting.push(note);
  }

  #during({ start, end }: Span): Span[] {
    const [first, spans] = [this.#busy.lastBy(start), this.#busy.between(start, end)];
    this.#cursor.spend(1 + spans.length);
    if (spans.at(-1)?.start === end) spans.pop();
    if (first && first.end > start) spans.unshift(first);
    return spans;
  }

  /** Whatever a note overlaps is of its own part, so only the gaps are news. */
  #fill(note: Span): void {
    let { start } = note;
    for (const next of [...this.#during(note), { start: note.end, end: note.end }]) {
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

  /** For the note that a part starts now, and that sounds for so many milliseconds. */
  assign(part: Part, audible: number): number {
    if (part.instrument.isDrum) return DRUM_CHANNEL;
    const { voice } = part;
    const note = { start: voice.time, end: voice.time + audible, part };
    voice.channel = this.#choose(note);
    this.#channels[voice.channel]!.add(note);
    return voice.channel;
  }

  #choose(note: Span): number {
    const [{ name, voice }, channels] = [note.part, this.#channels];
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
