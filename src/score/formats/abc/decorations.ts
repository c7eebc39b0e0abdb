// The decorations that change what is played, and text in quotes. Ornaments and articulations change nothing.
import { Cc } from '../midi/messages.js';
import type { Jump } from './staff.js';
import { decodeEscapes } from './text.js';
import { evenStress, type Tune } from './tune.js';

/** abc2midi's velocities for the first note of a bar. */
// prettier-ignore
const DYNAMICS = new Map(Object.entries({
  pppp: 15, ppp: 30, pp: 45, p: 60, mp: 75, mf: 90, f: 105, ff: 120, fff: 127, ffff: 127,
}));
const PEDALS = new Map(
  Object.entries({ ped: 127, 'ped(': 127, 'ped-up': 0, 'ped-end': 0, 'ped)': 0 }),
);
const SHORTHANDS: Record<string, string> = { O: '!coda!', S: '!segno!' };

function jumpOf(name: string): Jump | undefined {
  const word = name.replace(/[. ]/g, '').toLowerCase();
  if (/^(?:dc|dacapo)(?:alfine|alcoda)?$/.test(word)) return { daCapo: true };
  if (/^(?:ds|dalsegno)(?:alfine|alcoda)?$/.test(word)) return { dalSegno: '' };
  if (word === 'dacoda' || word === 'tocoda') return { toCoda: '' };
  return word === 'fine' ? { fine: true } : undefined;
}

/** Whether what lies between two `!` is a decoration. If not, the first is an old line break. */
export const isDecoration = (name: string): boolean =>
  !/[\s|[\]:]/.test(name) || (name.includes('.') && jumpOf(name) !== undefined);

export function decorate(tune: Tune, name: string, offset: number): void {
  const { voice } = tune;
  const [velocity, pedal, jump] = [DYNAMICS.get(name), PEDALS.get(name), jumpOf(name)];
  if (velocity !== undefined) voice.change({ stress: evenStress(velocity) });
  else if (pedal !== undefined)
    tune.addControl({ time: 0, type: 'controller', controller: Cc.sustain, value: pedal }, offset);
  else if (jump) voice.staff.addJump(jump);
  else if (name === 'segno' || name === 'coda') voice.staff.addTarget(name);
}

/** One of `~`, H to W and h to w. */
export function decorateWithSymbol(tune: Tune, symbol: string, offset: number): void {
  const meaning = tune.symbols.get(symbol) ?? SHORTHANDS[symbol];
  if (meaning?.[0] === '"') addQuoted(tune, meaning.slice(1, -1), offset);
  else if (meaning) decorate(tune, meaning.replace(/^[!+]|[!+]$/g, ''), offset);
}

/** A chord symbol starts with its root or its bass, perhaps in brackets. Anything else is words. */
const CHORD = /^(?:[(/]?[A-Ga-g](?![a-z]{2})|\(?[A-G][#b]?(?:m|dim|aug|sus|add|alt|dom)|N\.?C\b)/;

export function addQuoted(tune: Tune, quoted: string, offset: number): void {
  const place = /^(?:[\^_<>]|@(?:-?[\d.]+,-?[\d.]+)?)/.exec(quoted)?.[0] ?? '';
  const text = decodeEscapes(quoted.slice(place.length)).trim();
  const isChord = !place && CHORD.test(text) && !/^D\.[CS]/.test(text);
  if (text) tune.voice.staff.add({ kind: isChord ? 'chord' : 'text', text }, offset);
}
