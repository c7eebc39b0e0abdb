// Chord symbols, as text such as `F#m7/A`.
import { accidentalOf, spell, type Spelling, toSemitones } from './spelling.js';
import { toNumber } from './values.js';
import type { Element } from './xml.js';

// prettier-ignore
const SUFFIXES = new Map(Object.entries({
  major: '', minor: 'm', augmented: 'aug', diminished: 'dim',
  dominant: '7', 'major-seventh': 'maj7', 'minor-seventh': 'm7', 'diminished-seventh': 'dim7',
  'augmented-seventh': 'aug7', 'half-diminished': 'm7b5', 'major-minor': 'mMaj7',
  'major-sixth': '6', 'minor-sixth': 'm6',
  'dominant-ninth': '9', 'major-ninth': 'maj9', 'minor-ninth': 'm9',
  'dominant-11th': '11', 'major-11th': 'maj11', 'minor-11th': 'm11',
  'dominant-13th': '13', 'major-13th': 'maj13', 'minor-13th': 'm13',
  'suspended-second': 'sus2', 'suspended-fourth': 'sus4', power: '5', pedal: 'ped',
  Neapolitan: 'N6', Italian: 'It+6', French: 'Fr+6', German: 'Ger+6', Tristan: 'Tristan',
}));
const NUMERALS = ['I', 'II', 'III', 'IV', 'V', 'VI', 'VII'];

/** Its roots and basses are left as pitches, to be transposed. Stacked chords are joined by `|`. */
export function readHarmony(harmony: Element): (string | Spelling)[] {
  const pieces: (string | Spelling)[] = [];
  let bass: (string | Spelling)[] = [];
  let isSpelledOut = false;
  for (const child of harmony.children) {
    const { name, text, attributes } = child;
    if (name === 'root' || name === 'function' || name === 'numeral') {
      if (pieces.length > 0) pieces.push(...bass.splice(0), '|');
      pieces.push(name === 'function' ? text : name === 'root' ? pitchIn(child) : numeralOf(child));
    } else if (name === 'kind') {
      if (text === 'none') return [attributes.text || 'N.C.'];
      isSpelledOut = Boolean(attributes.text) && attributes['use-symbols'] !== 'yes';
      pieces.push(isSpelledOut ? attributes.text! : (SUFFIXES.get(text) ?? ''));
    } else if (name === 'bass') bass = ['/', pitchIn(child)];
    else if (name === 'degree' && !(isSpelledOut && attributes['print-object'] === 'no'))
      pieces.push(degreeOf(child, pieces.at(-1) === ''));
  }
  return [...pieces, ...bass];
}

const alterIn = (parent: Element) =>
  toSemitones(toNumber(parent.child(`${parent.name}-alter`)?.text) ?? 0) % 12;

function pitchIn(parent: Element): Spelling | string {
  const step = parent.child(`${parent.name}-step`);
  return step?.attributes.text === '' ? '' : (spell(step?.text, alterIn(parent)) ?? '');
}

function numeralOf(numeral: Element): string {
  const root = numeral.child('numeral-root');
  const name = root?.attributes.text ?? NUMERALS[Number(root?.text) - 1] ?? '';
  return accidentalOf(alterIn(numeral)) + name;
}

function degreeOf(degree: Element, followsRoot: boolean): string {
  const value = degree.child('degree-value')?.text ?? '';
  const type = degree.child('degree-type')?.text;
  if (type === 'subtract') return `no${value}`;
  const accidental = accidentalOf(alterIn(degree));
  if (!accidental) return `add${value}`;
  // Next to the root, an accidental would be read as the root's own.
  return followsRoot ? `(${accidental}${value})` : accidental + value;
}
