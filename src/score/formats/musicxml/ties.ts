// Joins tied notes as they are played, so that a tie can lead into either ending or back to a repeat.
import type { Note } from '../../model.js';
import type { Source } from '../../source.js';
import type { Played, Visit } from './performance.js';
import type { SoundingNote } from './sounding.js';

/** Voices that can hold one pitch over at once. */
const MAX_OPEN = 32;

interface OpenTie {
  note: Note;
  voice: string;
  visit: Visit;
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
    if (held) held.duration = Math.max(held.duration, note.time + note.duration - held.time);
    if (starts) {
      if (!open) this.#open.set(note.pitch, (open = []));
      if (open.push({ note: held ?? note, voice, visit, offset }) > MAX_OPEN) open.shift();
    }
    return !held;
  }

  #take(
    open: OpenTie[],
    next: Note,
    voice: string,
    stops: boolean,
    visit: Visit,
  ): Note | undefined {
    const gapAfter = ({ note }: OpenTie) => next.time - note.time - note.duration;
    const isOnLeg = (tie: OpenTie) => tie.visit.leg === visit.leg;
    // Programs often leave out the stop, which the next note of the voice then makes up for.
    const isNext = (tie: OpenTie) =>
      tie.voice === voice && gapAfter(tie) === 0 && (stops || isOnLeg(tie));
    // The notes of a broken chord are tied over the ones between, to the chord that they build.
    const isNear = (tie: OpenTie) =>
      gapAfter(tie) > 0 && isOnLeg(tie) && visit.order - tie.visit.order <= 1;

    let index = open.findIndex(isNext);
    if (index < 0 && stops) index = open.findIndex((tie) => gapAfter(tie) === 0);
    if (index < 0 && stops) index = open.findLastIndex(isNear);
    if (index >= 0) return open.splice(index, 1)[0]!.note;

    index = open.findIndex((tie) => tie.voice === voice && gapAfter(tie) >= 0);
    const [loose] = index < 0 ? [] : open.splice(index, 1);
    if (loose && isOnLeg(loose)) this.#source.warn('a tie leads to no note', loose.offset);
    return undefined;
  }
}
