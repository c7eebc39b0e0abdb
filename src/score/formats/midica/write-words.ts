// MidicaPL's words for lengths, pitches, controllers and texts, in Midica's default configuration.
import type { Controller } from '../../model.js';
import { oneLine } from '../../notation/output.js';
import { signsOf, type Spelling } from '../../notation/pitch.js';
import { decimal, QUARTER, type Units } from '../../notation/units.js';
import type { Problems } from '../../problems.js';

/** Midica's ticks in a quarter note. It rounds each length to them, so times are rounded here first. */
const TICKS = 480;
export const TICK = QUARTER / TICKS;

const VALUES = ['*32', '*16', '*8', '*4', '*2', '/1', '/2', '/4', '/8', '/16', '/32', '64'].map(
  (text, i): [number, string] => [(128 * TICKS) / 2 ** i, text],
);
const WITH_DOTS = VALUES.flatMap(([ticks, text]): [number, string][] => [
  [ticks * 1.5, `${text}.`],
  [ticks, text],
]);
const SINGLE = new Map([
  ...VALUES.slice(5).map(([ticks, text]): [number, string] => [(ticks * 4) / 5, `${text}t5:4`]),
  ...VALUES.slice(5).map(([ticks, text]): [number, string] => [(ticks * 2) / 3, `${text}t`]),
  ...WITH_DOTS,
]);

/** A sum of values. What they cannot make is a tuplet that counts ticks: `/4t480:7` is seven. */
export function lengthOf(length: Units): string {
  const summands: string[] = [];
  for (let left = length / TICK; left > 0;) {
    const isPlain = left % 30 === 0;
    const least = isPlain ? 0 : TICKS;
    const fits = ([each]: [number, string]) =>
      each <= left && each >= least && each % (least || 30) === 0;
    const [ticks, text] = (SINGLE.has(left) ? undefined : WITH_DOTS.find(fits)) ?? [
      left,
      SINGLE.get(left) ?? `/4t${TICKS}:${left}`,
    ];
    summands.push(text);
    left -= ticks;
  }
  return summands.join('+');
}

/** Middle C is `c`, and the octaves above are `c+` and `c+2`. The edges of the range go by number. */
export function nameOf({ letter, alter, octave }: Spelling, pitch: number): string {
  const name = letter.toLowerCase() + signsOf(alter, '#', 'b');
  // Midica's older versions name each key of a piano only by its nearest white keys.
  if (octave < 0 || octave > 8 || Math.abs(alter) > 1 || ['cb', 'fb', 'e#', 'b#'].includes(name))
    return String(pitch);
  const away = Math.abs(octave - 4);
  return name + (away === 0 ? '' : octave > 4 ? '+' : '-') + (away > 1 ? away : '');
}

/** A controller's effect and the function that sets it. A program is no effect. */
export function effectOf(control: Controller): [effect: string, call: string] | undefined {
  if (control.type === 'program') return undefined;
  if (control.type === 'channelPressure') return ['mono_at', `set(${control.pressure})`];
  if (control.type === 'keyPressure')
    return [`poly_at.note(${control.pitch})`, `set(${control.pressure})`];
  if (control.type === 'pitchBend') {
    const share = control.value / (control.value < 0 ? 8192 : 8191);
    return ['bend.double', `set(${decimal(100 * share, 3)}%)`];
  }
  const { controller, value } = control;
  const effect = `ctrl=${controller}`;
  if (controller === 84) return [`${effect}.note(${value})`, 'on()'];
  if (controller === 8 || controller === 10) return [effect, `set(${value - 64})`];
  if ((controller >= 64 && controller < 70) || controller === 122)
    return [effect, value < 64 ? 'off()' : 'on()'];
  // Mono mode counts channels. The other modes, and the steps of a parameter, take no value.
  if (controller === 126) return [effect, `set(${Math.min(16, value)})`];
  return [
    effect,
    controller >= 120 || controller === 96 || controller === 97 ? 'on()' : `set(${value})`,
  ];
}

/** The language cannot escape a comment or a variable, so their signs become ones that look alike. */
export function textOf(text: string, problems: Problems): string {
  const safe = text.replaceAll('$', '＄').replace(/\/(?=\/)/g, '∕');
  if (safe !== text) problems.warn('a sign that MidicaPL would act on was replaced in a text');
  return oneLine(safe);
}

/** An underscore stands for a space, and an option's value cannot begin with `=`. */
export function syllableOf(text: string, problems: Problems): string {
  const safe = text.replaceAll('_', '＿').replaceAll('\\', '＼').replace(/^=/, '＝');
  if (safe !== text) problems.warn('a sign that MidicaPL would act on was replaced in a text');
  const escapes: Record<string, string> = { ',': '\\c', '\r': '\\r', '\n': '\\n' };
  return textOf(
    safe.replace(/[,\s\p{Cc}]/gu, (sign) => escapes[sign] ?? '_'),
    problems,
  );
}
