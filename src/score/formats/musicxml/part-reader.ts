// Walks the measures of one part, and places what is in them.
import { MAX_NOTES } from '../../limits.js';
import type { Source } from '../../source.js';
import { MAX_PLAYED_BARS } from '../unfold.js';
import { readKey, readMetre, readTranspose } from './attributes.js';
import { Cursor } from './cursor.js';
import { readDynamics, readMetronome, readPedal, readSound } from './direction.js';
import { Divisions, type Grid } from './divisions.js';
import { readHarmony } from './harmony.js';
import { isBarRest, notationsOf, readSpelling, readSyllables, readTies } from './note.js';
import { isOrder, type Post, readBarline, readJumps, readPrintedJump } from './signs.js';
import { toPasses, toVelocity } from './values.js';
import type { Mark, Measure, WrittenPart } from './written.js';
import type { Element, Visitor } from './xml.js';

/** Notes, measures, syllables and marks, before repeats. */
const MAX_WRITTEN = 2 * MAX_NOTES;

/** What the parts of a score share. */
export interface Reading {
  source: Source;
  grid: Grid;
  /** How much all parts hold so far. */
  count: number;
  /** Whether the file is known to be in played order, so that words such as `D.C.` are only words. */
  isUnfolded: boolean;
}

export class PartReader {
  readonly part: WrittenPart;
  readonly #reading: Reading;
  readonly #source: Source;
  readonly #pedals = new Map<string, number>();
  readonly #divisions: Divisions;
  #nominal: number | undefined;
  #cursor = new Cursor();
  /** The note that a `<chord>` joins. */
  #lead: { at: number; length: number; voice: string; staff: string } | undefined;

  constructor(listed: Pick<WrittenPart, 'name' | 'instruments'>, reading: Reading) {
    this.part = { ...listed, measures: [], notes: [], syllables: [], marks: [], signposts: [] };
    this.#reading = reading;
    this.#source = reading.source;
    this.#divisions = new Divisions(reading.grid, reading.source);
  }

  /** Starts the next measure, and gives what reads its contents. */
  measure({ attributes, offset }: Element): Visitor {
    this.#source.problems.limit(this.part.measures.length + 1, MAX_PLAYED_BARS, 'measures');
    this.#cursor = new Cursor();
    this.#lead = undefined;
    this.#add(this.part.measures, {
      index: this.part.measures.length,
      length: 0,
      rest: 0,
      nominal: this.#nominal,
      isImplicit: attributes.implicit === 'yes',
      isIndependent: attributes['non-controlling'] === 'yes',
      offset,
    });
    return { take: (element) => this.#take(element) };
  }

  get #measure(): Measure {
    return this.part.measures.at(-1)!;
  }

  #take(element: Element): void {
    const { name } = element;
    if (name === 'note') this.#note(element);
    else if (name === 'backup' || name === 'forward') this.#move(element);
    else if (name === 'attributes') this.#attributes(element);
    else if (name === 'direction') this.#direction(element);
    else if (name === 'sound') this.#sound(element, this.#cursor.at);
    else if (name === 'barline') this.#post(readBarline(element, this.#cursor.at, this.#source));
    else if (name === 'harmony')
      this.#mark([{ kind: 'harmony', pieces: readHarmony(element) }], this.#placeOf(element));
  }

  #note(note: Element): void {
    const lead = note.child('chord') && this.#lead;
    const at = lead?.at ?? this.#cursor.at;
    const measure = this.#measure;
    for (const each of readSyllables(note, { measure, at })) this.#add(this.part.syllables, each);
    for (const dynamics of notationsOf(note, 'dynamics')) this.#mark(readDynamics(dynamics), at);
    if (note.child('grace')) {
      this.#lead = undefined;
      return this.#source.warn('a grace note was left out', note.offset);
    }

    const [stated, length] = this.#divisions.lengthsOf(
      note,
      lead?.length ?? (isBarRest(note) ? (this.#nominal ?? 4) : undefined),
    );
    const voice = note.child('voice')?.text ?? lead?.voice ?? '1';
    const staff = note.child('staff')?.text ?? lead?.staff ?? '1';
    const pitch = note.child('pitch') ?? note.child('unpitched');
    if (!lead) {
      this.#lead = { at, length, voice, staff };
      this.#cursor.advance(stated, length);
      if (at === 0 && isBarRest(note)) this.#measure.rest = Math.max(this.#measure.rest, length);
      else this.#reach();
    }
    if (!pitch) {
      if (!note.child('rest')) this.#source.warn('a note with no pitch is a rest', note.offset);
    } else if (note.child('cue')) this.#source.warn('a cue note is silent', note.offset);
    else if (length === 0) this.#source.warn('a note of no length was left out', note.offset);
    else {
      const { startsTie, stopsTie } = readTies(note);
      this.#add(this.part.notes, {
        measure,
        at,
        passes: toPasses(note.attributes['time-only']),
        // The notes of a chord may end before its first, but not after.
        length: Math.min(length, lead?.length || length),
        spelling: readSpelling(pitch, this.#source),
        isUnpitched: pitch.name === 'unpitched',
        staff,
        voice,
        instrument: note.child('instrument')?.attributes.id,
        velocity: toVelocity(note.attributes.dynamics),
        release: toVelocity(note.attributes['end-dynamics']),
        startsTie,
        stopsTie,
        offset: note.offset,
      });
    }
  }

  #move(element: Element): void {
    const distance = this.#divisions.durationOf(element) ?? 0;
    if (!this.#cursor.move(element.name === 'backup' ? -distance : distance))
      this.#source.warn('a <backup> was stopped at the start of its measure', element.offset);
    if (element.name === 'forward') this.#reach();
  }

  #reach(): void {
    this.#measure.length = Math.max(this.#measure.length, this.#cursor.at);
  }

  #attributes(attributes: Element): void {
    const source = this.#source;
    this.#divisions.read(attributes);
    // A score has one key and one metre at a time: those of the top staff.
    const ofTop = (name: string) =>
      attributes.all(name).find(({ attributes: { number = '1' } }) => number === '1');
    const [key, time] = [ofTop('key'), ofTop('time')];
    const marks = attributes.all('transpose').map((each) => readTranspose(each, source));
    if (key) marks.push(readKey(key, source));
    if (time) {
      const metre = readMetre(time, source);
      if (metre) marks.push({ kind: 'metre', metre });
      this.#nominal = metre && (4 * metre.numerator) / metre.denominator;
      if (this.#cursor.at === 0) this.#measure.nominal = this.#nominal;
    }
    for (const { text } of attributes.all('directive'))
      if (text) marks.push({ kind: 'words', text, isOfScore: false });
    this.#mark(marks, this.#cursor.at);
  }

  #direction(direction: Element): void {
    const printedAt = this.#placeOf(direction);
    const at = direction.child('offset')?.attributes.sound === 'yes' ? printedAt : this.#cursor.at;
    const sound = direction.child('sound');
    const isSounded = (name: string) => sound?.attributes[name] !== undefined;
    const hasJumps = sound !== undefined && readJumps(sound).length > 0;
    const children = direction.all('direction-type').flatMap((type) => type.children);

    for (const child of children) {
      const { name, text } = child;
      if (name === 'dynamics' && !isSounded('dynamics')) this.#mark(readDynamics(child), at);
      else if (name === 'metronome' && !isSounded('tempo'))
        this.#mark(readMetronome(child, this.#source), at);
      else if (name === 'pedal' && !isSounded('damper-pedal') && !isSounded('sostenuto-pedal'))
        this.#mark(readPedal(child, this.#pedals), at);
      else if (name === 'rehearsal' && text) this.#mark([{ kind: 'rehearsal', text }], printedAt);
      else if ((name === 'segno' || name === 'coda') && !hasJumps)
        this.#post([readPrintedJump(name, text)!]);
    }
    // Words are split wherever their font changes.
    const words = children.filter(({ name }) => name === 'words').map(({ content }) => content);
    const text = words.join('').trim();
    const jump = this.#reading.isUnfolded ? undefined : readPrintedJump('words', text);
    const isOfScore = direction.attributes.system?.endsWith('-top') ?? false;
    if (jump && !hasJumps) this.#post([jump]);
    // Once it has been followed, an order to jump would only mislead.
    if (text && !isOrder(jump)) this.#mark([{ kind: 'words', text, isOfScore }], printedAt);
    if (sound) this.#sound(sound, at);
  }

  #sound(sound: Element, usual: number): void {
    const at = sound.child('offset') ? this.#placeOf(sound) : usual;
    this.#mark(readSound(sound, this.#source), at, toPasses(sound.attributes['time-only']));
    this.#post(readJumps(sound));
  }

  /** The cursor, moved by an element's `<offset>`. */
  #placeOf(element: Element): number {
    return Math.max(0, this.#cursor.at + this.#divisions.offsetOf(element));
  }

  #mark(marks: readonly Mark[], at: number, passes?: readonly number[]): void {
    for (const mark of marks)
      this.#add(this.part.marks, { ...mark, measure: this.#measure, at, passes });
  }

  #post(posts: readonly Post[]): void {
    for (const post of posts) this.#add(this.part.signposts, { ...post, measure: this.#measure });
  }

  #add<T>(list: T[], item: T): void {
    list.push(item);
    this.#source.problems.limit(++this.#reading.count, MAX_WRITTEN, 'notes, measures and marks');
  }
}
