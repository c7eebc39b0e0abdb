// Joins tied notes as they are played, so that a tie can lead into either ending or back to a repeat.
import type { Note, Ticks } from '../../model.js';
import type { Source } from '../../source.js';
import type { Played, Visit } from './performance.js';
import type { SoundingNote } from './sounding.js';

/** Voices that can hold one pitch over at once. */
const MAX_OPEN = 32;

interface OpenTie {
  note: Note;
  /** Of the last written note that it is made of. */
  end: Ticks;
  voice: string;
  leg: number;
  offset: number;
}

export class Ties {
  readonly #source: Source;
  readonly #open = new Map<number, OpenTie[]>();

  constructor(source: Source) {
    this.#source = source;
  }

  /** Takes notes in order of time. Tells whether this one is struck, or only lengthens an earlier one. */
  strikes(note: Note, { item, visit }: Played<SoundingNote>): boolean {
    const { startsTie, stopsTie, voice, offset } = item.written;
    const starts = typeof startsTie === 'boolean' ? startsTie : startsTie.includes(visit.pass);
    let open = this.#open.get(note.pitch);
    const held = open?.length ? this.#take(open, note, voice, stopsTie, visit) : undefined;
    if (held) held.duration += note.duration;
    if (starts) {
      if (!open) this.#open.set(note.pitch, (open = []));
      const end = note.time + note.duration;
      if (open.push({ note: held ?? note, end, voice, leg: visit.leg, offset }) > MAX_OPEN)
        open.shift();
    }
    return !held;
  }

  #take(
    open: OpenTie[],
    { time }: Note,
    voice: string,
    stops: boolean,
    { leg }: Visit,
  ): Note | undefined {
    // Programs often leave out the stop, which the next note of the voice then makes up for.
    let index = open.findIndex(
      (tie) => tie.end === time && tie.voice === voice && (stops || tie.leg === leg),
    );
    if (index < 0 && stops) index = open.findIndex((tie) => tie.end === time);
    if (index < 0 && stops) index = open.findLastIndex((tie) => tie.end < time && tie.leg === leg);
    if (index >= 0) {
      const tie = open.splice(index, 1)[0]!;
      if (tie.end < time)
        this.#source.warn('tied notes have a gap between them, which was closed', tie.offset);
      return tie.note;
    }

    index = open.findIndex((tie) => tie.end <= time && tie.voice === voice);
    const [loose] = index < 0 ? [] : open.splice(index, 1);
    if (loose?.leg === leg) this.#source.warn('a tie leads to no note', loose.offset);
    return undefined;
  }
}
