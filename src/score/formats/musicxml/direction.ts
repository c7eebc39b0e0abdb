// What `<direction>` prints and `<sound>` plays.
import { MAX_QPM, MIN_QPM } from '../../limits.js';
import type { Source } from '../../source.js';
import { readInstrument, readPan } from './instruments.js';
import { lengthOfType, settingOf, toNumber, toSevenBits, toVelocity } from './values.js';
import type { Mark } from './written.js';
import type { Element } from './xml.js';

const [DAMPER, SOSTENUTO, SOFT] = [64, 66, 67];
const PEDALS = { 'damper-pedal': DAMPER, 'sostenuto-pedal': SOSTENUTO, 'soft-pedal': SOFT };

// prettier-ignore
const LEVELS = new Map(Object.entries({
  pppppp: 1, ppppp: 5, pppp: 10, ppp: 16, pp: 33, p: 49, mp: 64,
  mf: 80, f: 96, ff: 112, fff: 126, ffff: 127, fffff: 127, ffffff: 127,
  fp: 49, sfp: 49, sfzp: 49, sfpp: 33, pf: 96,
}));
/** For the notes that start under the mark. */
// prettier-ignore
const ACCENTS = new Map(Object.entries({
  sf: 112, sfz: 112, fz: 112, rf: 112, rfz: 112, sffz: 126,
  fp: 96, sfp: 112, sfzp: 112, sfpp: 112, pf: 49,
}));

const control = (controller: number, value: number): Mark => ({
  kind: 'controller',
  controller,
  value,
});

export function readSound(sound: Element, source: Source): Mark[] {
  const marks: Mark[] = [];
  const qpm = settingOf(sound, 'tempo', [MIN_QPM, MAX_QPM], source);
  if (qpm !== undefined) marks.push({ kind: 'tempo', qpm, isPrinted: false });
  const velocity = toVelocity(sound.attributes.dynamics);
  if (velocity !== undefined) marks.push({ kind: 'dynamic', velocity });
  for (const [name, controller] of Object.entries(PEDALS)) {
    const text = sound.attributes[name];
    const percent = text === 'yes' ? 100 : text === 'no' ? 0 : toNumber(text);
    if (percent !== undefined) marks.push(control(controller, toSevenBits(percent * 1.27)));
  }
  for (const pan of readPan(sound, source)) marks.push(control(...pan));
  for (const element of sound.all('midi-instrument')) {
    const changes = readInstrument(element, source);
    marks.push({ kind: 'instrument', id: element.attributes.id ?? '', changes });
  }
  return marks;
}

export function readDynamics(dynamics: Element): Mark[] {
  const marks: Mark[] = [];
  for (const { name, text } of dynamics.children) {
    const sign = name === 'other-dynamics' ? text : name;
    const [level, accent] = [LEVELS.get(sign), ACCENTS.get(sign)];
    if (level) marks.push({ kind: 'dynamic', velocity: level });
    if (accent) marks.push({ kind: 'accent', velocity: accent });
  }
  return marks;
}

/** `held` has the pedal that each numbered line began with, since its stop does not say. */
export function readPedal({ attributes }: Element, held: Map<string, number>): Mark[] {
  const { type, number = '1' } = attributes;
  if (type === 'start' || type === 'sostenuto')
    held.set(number, type === 'start' ? DAMPER : SOSTENUTO);
  const pedal = held.get(number) ?? DAMPER;
  if (type === 'start' || type === 'sostenuto' || type === 'resume') return [control(pedal, 127)];
  if (type === 'change') return [control(pedal, 0), control(pedal, 127)];
  return type === 'stop' ? [control(pedal, 0)] : [];
}

/** Of a mark such as `c. 96-104`, the first number is taken. */
export function readMetronome(metronome: Element, source: Source): Mark[] {
  const lengthOf = (unit: Element) =>
    lengthOfType(unit.child('beat-unit')?.text, unit.all('beat-unit-dot').length) ?? NaN;
  const tied = metronome.all('beat-unit-tied');
  const beat = tied.reduce((sum, unit) => sum + lengthOf(unit), lengthOf(metronome));
  const qpm = beat * Number(metronome.child('per-minute')?.text.match(/\d+(?:\.\d+)?/)?.[0]);
  if (qpm >= MIN_QPM && qpm <= MAX_QPM) return [{ kind: 'tempo', qpm, isPrinted: true }];
  source.warn('a metronome mark with no beats a minute was left out', metronome.offset);
  return [];
}
