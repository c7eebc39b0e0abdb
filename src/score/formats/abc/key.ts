// The K: field, and the properties that it shares with V:.
import { quote } from '../../../errors.js';
import type { Source } from '../../source.js';
import { alterationOf, FIFTHS, LETTERS, midiPitch, parsePitch } from './pitch.js';
import type { Key, Passage, Setting } from './written.js';

/** With the fifths from the major key on the same tonic. */
// prettier-ignore
const MODES = Object.entries({
  major: 0, minor: -3, ionian: 0, dorian: -2, phrygian: -4, lydian: 1, mixolydian: -1, aeolian: -3,
  locrian: -5,
});
const CLEF =
  /^(treble|alto|tenor|bass|baritone|mezzo|mezzosoprano|soprano|perc|none|[CFGP])[1-5]?(?:([+\-^_])(8|15))?$/i;
const PROPERTY = /([^\s="]+)(?:\s*=\s*("[^"]*"?|\S*))?|"[^"]*"?/g;
const NOTE = /[\^_=]{0,2}[A-Ga-g][,']*/g;
/** The c that an instrument's transposition is counted from. */
const HIGH_C = 72;

function keyOf(fifths: number, mode?: string): Key {
  const alterations = FIFTHS.map((letter) => Math.floor((fifths - letter + 5) / 7));
  return { fifths, ...(mode && { mode }), alterations };
}

export const NO_KEY = keyOf(0);

/** What a K: field changes. One with only a clef leaves the key as it was. */
export function readKey({ text, offset }: Passage, before: Key, source: Source): Partial<Setting> {
  const start = readTonic(text);
  let { key } = start;
  let rest = text.slice(start.length);

  const explicit = /^(?:\s*(?:exp[a-z]*|none|(?:\^\^?|__?|=)[\d/]*[A-Ga-g][,']*)){1,50}/.exec(
    rest,
  )?.[0];
  if (explicit) {
    key = withAccidentals(key ?? before, explicit);
    if (/[\d/]/.test(explicit)) source.warn('microtones were left out', offset);
    rest = rest.slice(explicit.length);
  }
  const { change, unknown, count } = readProperties({ text: rest, offset }, source);
  if (!key && unknown.length === count)
    throw source.error(`expected a key such as G, F#m or Ddor, not ${quote(text)}`, offset);
  if (unknown.length > 0)
    source.warn(`${quote(unknown[0]!)} in a K: field was not understood, and was left out`, offset);
  return key ? { ...change, key } : change;
}

function readTonic(text: string): { key?: Key; length: number } {
  const plain = /^(?:none\b|$)/i.exec(text);
  if (plain) return { key: NO_KEY, length: plain[0].length };
  // The pipes' F and C are sharp whether or not the signature is printed.
  if (/^H[Pp]/.test(text)) return { key: keyOf(2, 'mixolydian'), length: 2 };

  const tonic = /^([A-Ga-g])([#b♯♭]?)(\s*)([A-Za-z]*)(?![A-Za-z]|=(?![A-Ga-g]))/.exec(text);
  if (!tonic) return { length: 0 };
  const [all, letter = '', sign = '', gap = '', word = ''] = tonic;
  const short = /^m$/i.test(word) ? 'min' : word.slice(0, 3).toLowerCase();
  const found = MODES.find(([name]) => name.slice(0, 3) === short);
  // Such as `bass` or `clef=alto`.
  if (letter >= 'a' && word && !gap && !found) return { length: 0 };
  const [mode, moved] = found ?? MODES[0]!;
  const sharps = sign === '' ? 0 : '#♯'.includes(sign) ? 1 : -1;
  const fifths = FIFTHS[LETTERS.indexOf(letter.toUpperCase())]! + 7 * sharps + moved;
  return { key: keyOf(fifths, mode), length: all.length - (found ? 0 : word.length) };
}

/** Where they make a usual signature, the key has its count of fifths. */
function withAccidentals(key: Key, text: string): Key {
  const alterations = [...(text.includes('exp') ? NO_KEY : key).alterations];
  for (const [, signs, microtone, letter] of text.matchAll(/(\^\^?|__?|=)([\d/]*)([A-Ga-g])/g))
    alterations[LETTERS.indexOf(letter!.toUpperCase())] = microtone ? 0 : alterationOf(signs!);
  const usual = keyOf(alterations.reduce((sum, each) => sum + each));
  const isUsual = usual.alterations.every((each, i) => each === alterations[i]);
  return isUsual && usual.fifths !== key.fifths ? usual : { ...key, alterations };
}

interface Properties {
  change: Partial<Setting>;
  name?: string;
  /** The words that are no clef and have no value. */
  unknown: string[];
  count: number;
}

/** Those that only affect printing are passed over. */
export function readProperties({ text, offset }: Passage, source: Source): Properties {
  const found: Properties = { change: {}, unknown: [], count: 0 };
  for (const [all, word = all, quoted] of text.matchAll(PROPERTY)) {
    found.count++;
    const name = word.toLowerCase();
    const value = quoted?.replace(/^"|"$/g, '');
    if (value === undefined || name === 'clef') {
      const clef = readClef(value ?? word);
      if (!clef && value === undefined) found.unknown.push(word);
      Object.assign(found.change, clef);
    } else if (name === 'name' || name === 'nm') {
      found.name = value;
    } else if (/^(?:octave|transpose|t|sound|shift|instrument)$/.test(name)) {
      const amount = amountOf(name, value);
      if (Math.abs(amount) <= 127) found.change[name === 'octave' ? name : 'transpose'] = amount;
      else source.warn(`${quote(all)} was not understood, and was left out`, offset);
    }
  }
  return found;
}

function readClef(text: string): Partial<Setting> | undefined {
  const [, name, sign, interval] = CLEF.exec(text) ?? [];
  if (!name) return undefined;
  const direction = sign === '+' ? 1 : sign === '-' ? -1 : 0;
  return { clefOctave: direction * (interval === '15' ? 2 : 1), isPercussion: /^p/i.test(name) };
}

/** NaN where the value is not of its property's form. */
function amountOf(name: string, value: string): number {
  if (!/^(?:sound|shift|instrument)$/.test(name)) return parseInt(value, 10);
  const [first = NaN, second] = (value.split(';')[0]!.match(NOTE) ?? []).map((note) => {
    const pitch = parsePitch(note);
    return pitch ? midiPitch(pitch) : NaN;
  });
  return name === 'instrument' ? (second ?? first) - HIGH_C : (second ?? NaN) - first;
}
