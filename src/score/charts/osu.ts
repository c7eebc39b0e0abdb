// osu!mania's .osu files, which hold one chart each and time it in milliseconds.
import type { Problems } from '../problems.js';
import {
  type Chart,
  type ChartFile,
  type ChartNote,
  MAX_NOTES,
  MAX_SECONDS,
  MAX_TIMING_POINTS,
} from './chart.js';
import { OsuGrid, type TimingPoint } from './osu-grid.js';
import { decimal, keyAndValue, partsOf, requireDecimal } from './text.js';

const MODES = ['osu!standard', 'osu!taiko', 'osu!catch', 'osu!mania'];
const MANIA = 3;
const MAX_KEYS = 18;
const FIELD_WIDTH = 512;
const [CIRCLE, SLIDER, SPINNER, HOLD] = [1, 2, 8, 128];
/** The game plays files older than version 5 this many milliseconds later than they say. */
const OLD_VERSION_SHIFT = 24;
const SETTINGS =
  /^(audiofilename|mode|title|titleunicode|artist|artistunicode|version|circlesize)$/;

interface Line {
  text: string;
  line: number;
}

interface Sections {
  settings: Map<string, Line>;
  points: TimingPoint[];
  objects: Line[];
}

export function readOsu(text: string, problems: Problems): ChartFile {
  const sections = readSections(text, problems);
  const { settings, objects } = sections;
  const stated = settings.get('mode');
  if (settings.size === 0) throw problems.error('it is not an osu! beatmap');
  const mode = stated ? requireDecimal(stated.text, 'Mode', stated.line, problems) : 0;
  if (mode !== MANIA) {
    const cause = `it is a beatmap for ${MODES[mode] ?? `mode ${mode}`}; only osu!mania (Mode: 3) can be imported`;
    throw problems.error(cause, stated?.line, 'unsupported');
  }
  const isOld = /^\s*osu file format v[1-4]\b/.test(text);
  const choice = {
    name: settings.get('version')?.text || 'Normal',
    read: () => chartOf(sections, isOld ? OLD_VERSION_SHIFT : 0, problems),
  };
  return { format: 'osu', choices: objects.length > 0 ? [choice] : [] };
}

function readSections(whole: string, problems: Problems): Sections {
  const sections: Sections = { settings: new Map(), points: [], objects: [] };
  let [section, line] = ['', 0];
  for (const raw of partsOf(whole, '\n')) {
    const text = raw.trim();
    line++;
    if (text === '' || text.startsWith('//')) continue;
    if (text.startsWith('[') && text.endsWith(']')) {
      section = text.slice(1, -1).toLowerCase();
    } else if (section === 'hitobjects') {
      problems.limit(sections.objects.push({ text, line }), MAX_NOTES, 'notes');
    } else if (section === 'timingpoints') {
      const point = timingPointOf({ text, line }, problems);
      if (point) problems.limit(sections.points.push(point), MAX_TIMING_POINTS, 'timing points');
    } else if (section === 'general' || section === 'metadata' || section === 'difficulty') {
      const [key, value] = keyAndValue(text, ':');
      if (SETTINGS.test(key)) sections.settings.set(key, { text: value, line });
    }
  }
  return sections;
}

const fieldsOf = (text: string) => text.split('//', 1)[0]!.split(',', 8);

/** Undefined for an inherited point, which changes the scroll speed and never the timing. */
function timingPointOf({ text, line }: Line, problems: Problems): TimingPoint | undefined {
  const [time, length, meter, , , , uninherited = '1'] = fieldsOf(text);
  if (uninherited.trim().startsWith('0')) return undefined;
  const at = timeOf(time, "a timing point's time", line, problems);
  const beatLength = requireDecimal(length, "a timing point's beat length", line, problems);
  return beatLength < 0 ? undefined : { time: at, beatLength, meter: decimal(meter) };
}

function timeOf(text: string | undefined, what: string, line: number, problems: Problems): number {
  const time = requireDecimal(text, what, line, problems);
  if (Math.abs(time) <= MAX_SECONDS * 1000) return time;
  throw problems.error(`${what} is past the limit of 24 hours`, line, 'out_of_range');
}

/** Times are in milliseconds. A tap ends where it starts. */
function hitOf({ text, line }: Line, rails: number, problems: Problems) {
  const [x, , start, kind, , extras] = fieldsOf(text);
  const across = requireDecimal(x, "a note's x", line, problems) / FIELD_WIDTH;
  const rail = Math.max(0, Math.min(rails - 1, Math.floor(across * rails)));
  const time = timeOf(start, "a note's time", line, problems);
  const type = requireDecimal(kind, "a note's type", line, problems);
  if (type & CIRCLE) return { rail, time, end: time };
  if (type & SLIDER) {
    problems.warn('a slider was read as a tap', line);
    return { rail, time, end: time };
  }
  if (!(type & (HOLD | SPINNER))) throw problems.error(`a note has the unknown type ${type}`, line);
  const end = timeOf(extras?.split(':', 1)[0], "a hold's end", line, problems);
  if (end < time) problems.warn('a hold that ends before it starts was read as a tap', line);
  return { rail, time, end };
}

function chartOf(sections: Sections, shift: number, problems: Problems): Chart {
  const { settings, points, objects } = sections;
  const setting = (key: string) => settings.get(key)?.text ?? '';
  const size = settings.get('circlesize');
  const keys = requireDecimal(size?.text, 'CircleSize, the number of keys,', size?.line, problems);
  const rails = Math.round(keys);
  if (rails < 1 || rails > MAX_KEYS) {
    throw problems.error(`CircleSize must be 1 to ${MAX_KEYS} keys, not ${keys}`, size?.line);
  }
  if (points.length === 0) throw problems.error('it has no timing point that sets a tempo');
  const hits = objects.map((object) => hitOf(object, rails, problems));
  const earliest = hits.reduce((first, { time }) => Math.min(first, time), Infinity);
  const grid = new OsuGrid(points, earliest);
  const notes = hits.map(({ rail, time, end }): ChartNote => {
    const at = grid.beatAt(time);
    const until = end > time ? grid.beatAt(end) : at;
    return until > at ? { type: 'hold', at, rail, until } : { type: 'tap', at, rail };
  });
  const audio = setting('audiofilename');
  return {
    title: setting('title') || setting('titleunicode'),
    artist: setting('artist') || setting('artistunicode'),
    rails,
    offset: Math.round((grid.start + shift) * 1e6) / 1e9,
    bpm: grid.bpm,
    tempos: grid.tempos,
    notes,
    // A map that is made of key sounds alone says "virtual".
    audio: audio === '' || audio === 'virtual' ? undefined : audio,
  };
}
