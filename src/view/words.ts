// Entries and users' text as single lines for the page.
import type { Entry } from '../index.js';
import { figure } from './page/format.js';

const MAX_LINE = 300;

export function shorten(text: string, length = MAX_LINE): string {
  const line = text.slice(0, length).split(/\r?\n/, 1)[0]!;
  return line.length < text.length ? `${line.toWellFormed()}…` : line;
}

const PITCH_CLASSES = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'];

/** Middle C is C4. */
export const pitchName = (pitch: number): string =>
  `${PITCH_CLASSES[pitch % 12]}${Math.floor(pitch / 12) - 1}`;

export function describeEntry(entry: Entry): string {
  if ('key' in entry) return shorten(`${entry.key} = ${JSON.stringify(entry.value)}`);
  if ('path' in entry) {
    const { title, bpm, firstBeat, path } = entry;
    return shorten(`${title} · ${figure(bpm)} BPM · first beat ${firstBeat} · ${path}`);
  }
  const {
    id: _id,
    type,
    at,
    until,
    ...rest
  } = { type: 'tempo', until: undefined, ...entry } as Row;
  const place = until === undefined ? figure(at) : `${figure(at)}–${figure(until)}`;
  const fields = Object.entries(rest).map(([name, value]) => `${name} ${describeValue(value)}`);
  return shorten([`${type} at ${place}`, ...fields].join(' · '));
}

type Row = { id: number; type: string; at: number; until?: number };

export function describeValue(value: unknown): string {
  if (typeof value === 'number') return figure(value);
  if (typeof value === 'string') return value;
  const { points } = value as { points?: number[] };
  if (!points) return JSON.stringify(value);
  return points.length > 4
    ? `${figure(points[0]!)} … ${figure(points.at(-1)!)}`
    : points.map(figure).join(' → ');
}
