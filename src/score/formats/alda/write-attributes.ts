// Alda's words for keys, levels and names.
import { type Key, tonicOf } from '../../notation/pitch.js';
import { decimal } from '../../notation/units.js';

/** The velocity of each dynamic mark. */
// prettier-ignore
const DYNAMICS: Record<number, string> = {
  30: 'ppp', 40: 'pp', 49: 'p', 59: 'mp', 69: 'mf', 79: 'f', 88: 'ff', 98: 'fff',
};
export const ALDA_VELOCITY = 69;

/** The shortest percentage that gives a MIDI value back. */
export function percentOf(value: number): string {
  const whole = Math.round(value / 1.27);
  return Math.round((whole / 100) * 127) === value ? String(whole) : decimal(value / 1.27, 1);
}

export const loudnessOf = (velocity: number): string =>
  `(${DYNAMICS[velocity] ?? `vol ${percentOf(velocity)}`})`;

export function keyNameOf(key: Key): string {
  const { letter, alter } = tonicOf(key);
  const signs = (alter < 0 ? ' flat' : ' sharp').repeat(Math.abs(alter));
  return `'(${letter.toLowerCase()}${signs} ${key.mode})`;
}

/** Gives each text a name that Alda takes, and no name twice. */
export function namer(isTaken: (name: string) => boolean) {
  const counts = new Map<string, number>();
  const used = new Set<string>();
  return (text: string, fallback: string): string => {
    const words =
      text.normalize('NFKD').replace(/\p{M}/gu, '').match(/\w+/g)?.join('-') ?? fallback;
    const stem = /^[a-z]{2}/i.test(words) ? words : `${fallback}-${words}`;
    let [name, count] = [stem, counts.get(stem) ?? 0];
    while (used.has(name) || isTaken(name)) name = `${stem}-${++count + (isTaken(stem) ? 0 : 1)}`;
    counts.set(stem, count);
    used.add(name);
    return name;
  };
}
