// What a part sounds like, given the transposition and the instrument in force at each place.
import { DRUM_CHANNEL } from '../../make.js';
import type { KeySignature } from '../../model.js';
import type { Source } from '../../source.js';
import type { Instrument } from './instruments.js';
import {
  classNameOf,
  fifthsOf,
  type Interval,
  nameOf,
  pitchOf,
  transpose,
  UNISON,
} from './spelling.js';
import { byPlace, type Mark, type Placed, type WrittenNote, type WrittenPart } from './written.js';

export type Setting<T> = Placed & { value: T };

export interface SoundingNote extends Placed {
  written: WrittenNote;
  pitch: number;
  name: string | undefined;
  isDrum: boolean;
}

interface Transposition {
  interval: Interval;
  /** The octave, up or down, at which it sounds as well. */
  doubling: number;
}

const PLAIN: Transposition = { interval: UNISON, doubling: 0 };

const setting = <T>({ measure, at, passes }: Placed, value: T) => ({ measure, at, passes, value });
const isChange = ({ kind }: Mark) => kind === 'transpose' || kind === 'instrument';

/** Its lists are in written order. */
export class Sounding {
  readonly notes: SoundingNote[] = [];
  readonly keys: Setting<Omit<KeySignature, 'time'>>[] = [];
  readonly chords: (Placed & { text: string })[] = [];
  readonly programs: Setting<number>[] = [];
  readonly controllers = new Map<number, Setting<number>[]>();
  /** The one that it starts with. */
  readonly instrument: Instrument;
  /** Whether it is ever written in another key than it sounds in. */
  isTransposing = false;

  readonly #source: Source;
  readonly #instruments: Map<string, Instrument>;
  /** By staff; those of all other staves are under `undefined`. */
  readonly #transpositions = new Map<string | undefined, Transposition>();
  #current: Instrument;

  constructor(part: WrittenPart, source: Source) {
    this.#source = source;
    this.#instruments = new Map(part.instruments);
    const notes = part.notes.sort(byPlace);
    const marks = part.marks.sort((a, b) => byPlace(a, b) || +isChange(b) - +isChange(a));
    const [first = { controllers: [] }] = part.instruments.values();
    this.instrument = this.#current = part.instruments.get(notes[0]?.instrument ?? '') ?? first;
    const [measure] = part.measures;
    if (measure) this.#set(this.instrument, { measure, at: 0 });

    // A change in the middle of a measure holds from its time on, for voices written before it too.
    let next = 0;
    for (const note of notes) {
      while (next < marks.length && byPlace(marks[next]!, note) <= 0) this.#mark(marks[next++]!);
      this.#note(note);
    }
    for (const mark of marks.slice(next)) this.#mark(mark);
  }

  #transpositionOf(staff: string): Transposition {
    return this.#transpositions.get(staff) ?? this.#transpositions.get(undefined) ?? PLAIN;
  }

  #mark(mark: Mark & Placed): void {
    const { interval } = this.#transpositionOf('1');
    if (mark.kind === 'transpose') {
      if (mark.staff === undefined) this.#transpositions.clear();
      this.#transpositions.set(mark.staff, mark);
      this.isTransposing ||= fifthsOf(mark.interval) !== 0;
    } else if (mark.kind === 'instrument') {
      this.#current = { ...this.#instruments.get(mark.id), ...mark.changes };
      this.#instruments.set(mark.id, this.#current);
      this.#set(mark.changes, mark);
    } else if (mark.kind === 'controller') this.#control(mark.controller, mark.value, mark);
    else if (mark.kind === 'key') {
      const fifths = concertKey(mark.fifths, interval);
      this.keys.push(setting(mark, { fifths, ...(mark.mode && { mode: mark.mode }) }));
    } else if (mark.kind === 'harmony') {
      const texts = mark.pieces.map((piece) =>
        typeof piece === 'string' ? piece : classNameOf(transpose(piece, interval)),
      );
      const text = texts.join('');
      if (text) this.chords.push({ measure: mark.measure, at: mark.at, text });
    }
  }

  #set({ program, controllers }: Instrument, place: Placed): void {
    for (const [controller, value] of controllers) this.#control(controller, value, place);
    if (program !== undefined) this.programs.push(setting(place, program));
  }

  #control(controller: number, value: number, place: Placed): void {
    const change = setting(place, value);
    if (!this.controllers.get(controller)?.push(change)) this.controllers.set(controller, [change]);
  }

  #note(note: WrittenNote): void {
    const named =
      note.instrument === undefined ? undefined : this.#instruments.get(note.instrument);
    const instrument = named ?? this.#current;
    const { channel, program, drum } = instrument;
    const isMelodic = drum === undefined && channel !== DRUM_CHANNEL && Boolean(program);
    const isDrum = note.isUnpitched ? !isMelodic : channel === DRUM_CHANNEL;
    if (!isDrum && instrument !== this.#current)
      this.#set((this.#current = instrument), { measure: note.measure, at: note.at });

    if (note.isUnpitched) {
      if (drum === undefined)
        this.#source.warn('an unpitched note has no MIDI key, so its line gave one', note.offset);
      return this.#sound(note, drum ?? pitchOf(note.spelling), undefined, isDrum);
    }
    const { interval, doubling } = this.#transpositionOf(note.staff);
    const spelling = transpose(note.spelling, interval);
    for (const octave of doubling ? [0, doubling] : [0]) {
      const moved = { degree: spelling.degree + 7 * octave, alter: spelling.alter };
      this.#sound(note, pitchOf(moved), isDrum ? undefined : nameOf(moved), isDrum);
    }
  }

  #sound(written: WrittenNote, pitch: number, name: string | undefined, isDrum: boolean): void {
    const { measure, at, passes, offset } = written;
    if (pitch >= 0 && pitch <= 127)
      this.notes.push({ measure, at, passes, written, pitch, name, isDrum });
    else this.#source.warn("a note outside MIDI's range was left out", offset);
  }
}

/** Transposing may lead to a key such as G sharp major, which is then spelled as A flat. */
function concertKey(written: number, interval: Interval): number {
  const fifths = written + fifthsOf(interval);
  return fifths !== written && Math.abs(fifths) > 7 ? fifths - 12 * Math.sign(fifths) : fifths;
}
