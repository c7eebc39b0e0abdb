// The ways in which Lisp spells a pitch or a key.
import type { Pitch } from './ast.js';
import type { Arguments, Value } from './lisp-arguments.js';
import { isLetter, type Key, keyOfLetters, keyOfScale } from './pitches.js';

const A_PITCH = "a letter and its accidentals, such as '(c sharp)";
const A_KEY = `a key such as '(e flat minor), "f+ c+" or '(b (flat) e (flat))`;
const ACCIDENTALS = new Map([
  ['flat', -1],
  ['natural', 0],
  ['sharp', 1],
]);

const wordOf = (value?: Value) => (value?.type === 'symbol' ? value.name : '');

/** NaN unless all are accidentals. */
const alterOf = (values: Value[]) =>
  values.reduce((sum, value) => sum + (ACCIDENTALS.get(wordOf(value)) ?? NaN), 0);

export function takePitch(args: Arguments): Pitch {
  const { items } = args.take('list', A_PITCH);
  const [letter, alter] = [wordOf(items[0]), alterOf(items.slice(1))];
  if (!isLetter(letter) || Number.isNaN(alter)) throw args.wants(A_PITCH);
  return items.length === 1 ? { letter } : { letter, alter };
}

export function takeKey(args: Arguments): Key {
  const key = args.has('string')
    ? keyOfText(args.take('string', A_KEY).value)
    : keyOfList(args.take('list', A_KEY).items);
  if (!key) throw args.wants(A_KEY);
  return key;
}

function keyOfText(text: string): Key | undefined {
  const alters = new Map<string, number>();
  for (const word of text.match(/\S+/g) ?? []) {
    if (!/^[a-g][+-]+$/.test(word)) return undefined;
    alters.set(word[0]!, word.replaceAll('-', '').length - word.replaceAll('+', '').length);
  }
  return keyOfLetters(alters);
}

function keyOfList(items: Value[]): Key | undefined {
  if (items[1]?.type === 'list') return keyOfPairs(items);
  const [letter, alter] = [wordOf(items[0]), alterOf(items.slice(1, -1))];
  if (!isLetter(letter) || Number.isNaN(alter)) return undefined;
  return keyOfScale(letter, alter, wordOf(items.at(-1)));
}

function keyOfPairs(items: Value[]): Key | undefined {
  const alters = new Map<string, number>();
  for (let i = 0; i < items.length; i += 2) {
    // Here Alda looks only at a word's first letter, and does not know `natural`.
    const [letter, signs] = [wordOf(items[i]).charAt(0), items[i + 1]];
    if (!isLetter(letter) || signs?.type !== 'list') return undefined;
    if (!signs.items.every((sign) => ACCIDENTALS.get(wordOf(sign)))) return undefined;
    alters.set(letter, alterOf(signs.items));
  }
  return keyOfLetters(alters);
}
