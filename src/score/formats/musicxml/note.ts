// The parts of a `<note>`.
import { quote } from '../../../errors.js';
import type { Source } from '../../source.js';
import { spell, type Spelling, toSemitones } from './spelling.js';
import { lengthOfType, numberIn, toNumber, toPasses } from './values.js';
import type { Placed, Syllable, WrittenNote } from './written.js';
import type { Element } from './xml.js';

/** Where an unpitched note lies if it does not say: on the middle line. */
const MIDDLE_LINE = spell('B')!;

/** The quarter notes that its type, dots and tuplet show. */
export function printedLength(note: Element): number | undefined {
  const plain = lengthOfType(note.child('type')?.text, note.all('dot').length);
  const tuplet = note.child('time-modification');
  if (plain === undefined || !tuplet) return plain;
  const [actual = 0, normal = 0] = ['actual-notes', 'normal-notes'].map((name) =>
    toNumber(tuplet.child(name)?.text),
  );
  const length = (plain * normal) / actual;
  return length > 0 && length < Infinity ? length : plain;
}

/** A whole rest fills a bar of any metre. */
export function isBarRest(note: Element): boolean {
  const rest = note.child('rest');
  return rest !== undefined && (rest.attributes.measure === 'yes' || printedLength(note) === 4);
}

/** Of a `<pitch>` or an `<unpitched>`. */
export function readSpelling(pitch: Element, source: Source): Spelling {
  if (pitch.name === 'unpitched') {
    const octave = Math.round(numberIn(pitch, 'display-octave', source) ?? 4);
    return spell(pitch.child('display-step')?.text, 0, octave) ?? MIDDLE_LINE;
  }
  const octave = numberIn(pitch, 'octave', source);
  if (!Number.isInteger(octave))
    throw source.error('<pitch> needs a whole number as its <octave>', pitch.offset);
  const alter = numberIn(pitch, 'alter', source) ?? 0;
  if (!Number.isInteger(alter)) source.warn('a microtone was rounded to a semitone', pitch.offset);
  const step = pitch.child('step');
  const spelling = spell(step?.text, toSemitones(alter), octave);
  if (spelling) return spelling;
  const cause = `<step> must be a letter from A to G, not ${quote(step?.text ?? '')}`;
  throw source.error(cause, (step ?? pitch).offset);
}

/** `<tie>` is the sound and `<tied>` the curve, but some programs write only the curve. */
export function readTies(note: Element): Pick<WrittenNote, 'startsTie' | 'stopsTie'> {
  const sounded = note.all('tie');
  const ties = sounded.length > 0 ? sounded : notationsOf(note, 'tied');
  const find = (end: string) =>
    ties.find(({ attributes: { type } }) => type === end || type === 'continue');
  const start = find('start');
  return {
    startsTie: toPasses(start?.attributes['time-only']) ?? start !== undefined,
    stopsTie: find('stop') !== undefined,
  };
}

export const notationsOf = (note: Element, name: string): Element[] =>
  note.all('notations').flatMap((notations) => notations.all(name));

export function readSyllables(note: Element, { measure, at }: Placed): Syllable[] {
  return note.all('lyric').flatMap((lyric, index) => {
    let text = '';
    let goesOn = false;
    for (const child of lyric.children) {
      if (child.name === 'text') text += child.content;
      else if (child.name === 'elision') text += child.content || '‿';
      else if (child.name === 'syllabic') goesOn = ['begin', 'middle'].includes(child.text);
    }
    if (!(text = text.trim())) return [];
    // The number is any token, such as `part1verse2`.
    const verse = Number(lyric.attributes.number?.match(/\d+/g)?.at(-1) ?? index + 1);
    const passes = toPasses(lyric.attributes['time-only']);
    return { measure, at, passes, verse, text: goesOn && !text.endsWith('-') ? `${text}-` : text };
  });
}
