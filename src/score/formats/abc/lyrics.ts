// Lines up the syllables of w: fields with the notes of one voice.
import { lastAtOrBelow } from '../../../time/search.js';
import type { Source } from '../../source.js';
import { decodeEscapes } from './text.js';
import type { Passage, Sound, Span } from './written.js';

const NEXT_BAR = Symbol('next bar');
/** A syllable, `''` for a note that has none, or a bar line. */
type Slot = string | typeof NEXT_BAR;

export class Lyrics {
  readonly #source: Source;
  /** The notes that the next or last w: field may belong to, and the number of each one's bar. */
  #notes: { sound: Sound; span: Span }[] = [];
  #bars: number[] = [];
  #bar = 0;
  /** Where the last line of music starts among them, and which line that is. */
  #lineStart = 0;
  #line = -1;
  /** Where the verses that are being read start, and how many there have been. */
  #start = 0;
  #verses = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Lines of music that a backslash joins have one number. */
  addNote(sound: Sound, span: Span, line: number): void {
    if (this.#verses > 0) {
      [this.#notes, this.#bars] = [[], []];
      [this.#verses, this.#line] = [0, -1];
    }
    if (line !== this.#line) [this.#line, this.#lineStart] = [line, this.#notes.length];
    this.#notes.push({ sound, span });
    this.#bars.push(this.#bar);
  }

  addBarLine(): void {
    this.#bar++;
  }

  addVerse({ text, offset }: Passage, isStrict: boolean): void {
    const slots = slotsOf(text);
    if (this.#verses === 0) this.#start = isStrict ? 0 : this.#likelyStart(slots);
    const verse = this.#verses++;
    let at = this.#start;
    let barStart = at;
    for (const [index, slot] of slots.entries()) {
      if (slot === NEXT_BAR) {
        // After a full bar it has nothing to skip, and after another `|` it skips a whole bar.
        const bar = this.#bars[at === barStart && index > 0 ? at : at - 1];
        if (bar !== undefined) at = Math.max(at, lastAtOrBelow(this.#bars, bar) + 1);
        barStart = at;
        continue;
      }
      const note = this.#notes[at++];
      if (slot === '') continue;
      if (!note) return this.#source.warn('a w: field has more syllables than notes', offset);
      const verses = (note.span.verses ??= new Map());
      verses.set(verse, (verses.get(verse) ?? new Map<Sound, string>()).set(note.sound, slot));
    }
  }

  /** Since version 2.1, words start at the first note that has none. Before it, they were for the line above. */
  #likelyStart(slots: Slot[]): number {
    const count = slots.filter((slot) => slot !== NEXT_BAR).length;
    return count > this.#notes.length - this.#lineStart / 2 ? 0 : this.#lineStart;
  }
}

function slotsOf(text: string): Slot[] {
  const slots: Slot[] = [];
  let syllable = '';
  /** The syllable that a hyphen would carry on. */
  let last = -1;
  for (let at = 0; at <= text.length; at++) {
    const character = text[at] ?? ' ';
    if (!' \t-_*|'.includes(character)) {
      if (character === '\\') syllable += text.slice(at, ++at + 1);
      else syllable += character === '~' ? ' ' : character;
      continue;
    }
    if (syllable) last = slots.push(decodeEscapes(syllable)) - 1;
    if (character === '|') slots.push(NEXT_BAR);
    else if (character === '_' || character === '*') slots.push('');
    else if (character === '-') {
      if (!syllable) slots.push('');
      if (last >= 0) slots[last] = `${slots[last] as string}-`;
      last = -1;
    }
    syllable = '';
  }
  return slots;
}
