// The rows of a band that lie in a window: each as a mark, or where they are too many, as counts.
import type { Curve, MixRow, NoteRow } from '../../index.js';
import { curveFunction } from '../../mix/curve.js';
import { isPitched } from '../../mix/track.js';
import { figure } from '../page/format.js';
import { CROWD, type Detail, type Mark } from '../page/protocol.js';
import { describeValue, shorten } from '../words.js';
import type { Band, Placed, Window } from './band.js';

const MAX_MARKS = 4000;
/** Columns for each cell of a crowd, and for each point of a curve. */
const GRAIN = 3;
/** Past this, a band's curves are drawn with fewer points. */
const MAX_CURVE_POINTS = 40_000;
const MAX_LABEL = 80;

export function detailOf(band: Band, window: Window): Detail {
  const { from, to, columns } = window;
  const seen = band.placed.filter(({ row, until }) => row.at <= to && until >= from);
  if (seen.length > MAX_MARKS)
    return { marks: [], crowd: crowdOf(seen, band.section.lanes.length, window) };
  const spanOf = ({ row, until }: Placed) => Math.min(until, to) - Math.max(row.at, from);
  const covered = seen.reduce((sum, each) => sum + spanOf(each), 0);
  const density = Math.min(columns / GRAIN / (to - from), MAX_CURVE_POINTS / covered);
  return {
    marks: seen.map((each) => markOf(each, band, window, Math.ceil(spanOf(each) * density) + 1)),
  };
}

function markOf(
  { row, lane, until, change }: Placed,
  band: Band,
  window: Window,
  points: number,
): Mark {
  const mark = { id: row.id, lane, at: row.at, until: Math.min(until, Number.MAX_VALUE), change };
  if ('rail' in row) {
    const strength = row.velocity === undefined ? undefined : row.velocity / 127;
    return {
      ...mark,
      label: noteLabel(row),
      track: isPitched(row) ? row.rail : undefined,
      strength: strength && Number(strength.toFixed(2)),
    };
  }
  if (row.type === 'tempo') {
    const [slow, fast] = band.range!;
    return {
      ...mark,
      label: figure(row.bpm),
      curve: [fast > slow ? (row.bpm - slow) / (fast - slow) : 0.5],
    };
  }
  const [name, curve] = curveIn(row) ?? [];
  if (name === undefined)
    return { ...mark, label: shorten(row.type === 'load' ? row.title : row.type, MAX_LABEL) };
  // It is too narrow for a curve or a label.
  if (points < 3) return { ...mark, label: '' };
  const label = `${describeValue(curve)}${UNITS[name] ?? ''}`;
  const [valueAt, heightOf] = [curveFunction(curve!), HEIGHTS[name]];
  const [first, last] = [Math.max(row.at, window.from), Math.min(until, window.to)];
  const length = typeof curve === 'number' ? 1 : points;
  const heights = Array.from({ length }, (_, i) => {
    const beat = first + ((last - first) * i) / Math.max(1, length - 1);
    const height = heightOf(valueAt((beat - row.at) / (until - row.at)));
    return Number(Math.max(0, Math.min(1, height)).toFixed(3));
  });
  return { ...mark, label, curve: heights };
}

function noteLabel({ type, args }: NoteRow): string {
  return shorten(type === 'BPM' ? figure(Number(args![0])) : type, MAX_LABEL);
}

/** Each kind of curve has one scale, so that rows can be compared by eye. */
const HEIGHTS = {
  gain: (gain: number) => (gain <= 1 ? 0.9 * gain : 1 - 0.1 / gain),
  wet: (wet: number) => wet,
  drive: (drive: number) => drive,
  db: (db: number) => (db + 36) / 48,
  hz: (hz: number) => Math.log(hz / 20) / Math.log(1000),
};
const UNITS: Record<string, string> = { db: ' dB', hz: ' Hz' };

function curveIn(row: MixRow): [keyof typeof HEIGHTS, Curve] | undefined {
  const name = (Object.keys(HEIGHTS) as (keyof typeof HEIGHTS)[]).find((each) => each in row);
  return name && [name, (row as unknown as Record<string, Curve>)[name]!];
}

/** Each row adds at its two ends alone, so that long ones cost no more than short ones. */
function crowdOf(seen: readonly Placed[], lanes: number, { from, to, columns }: Window): string {
  const cells = Math.ceil(columns / GRAIN);
  const cellAt = (beat: number) =>
    Math.max(0, Math.min(cells - 1, Math.floor(((beat - from) / (to - from)) * cells)));
  const edges = () => new Int32Array(lanes * cells + 1);
  const steps = { kept: edges(), added: edges(), removed: edges() };
  for (const { row, until, lane, change } of seen) {
    const own = steps[change ?? 'kept'];
    own[lane * cells + cellAt(row.at)]!++;
    own[lane * cells + cellAt(until) + 1]!--;
  }
  const bytes = Buffer.alloc(lanes * cells);
  for (let i = 0, kept = 0, added = 0, removed = 0; i < bytes.length; i++) {
    kept += steps.kept[i]!;
    added += steps.added[i]!;
    removed += steps.removed[i]!;
    const count = Math.min(CROWD.count, kept + added + removed);
    bytes[i] = count | (added > 0 ? CROWD.added : 0) | (removed > 0 ? CROWD.removed : 0);
  }
  return bytes.toString('base64');
}
