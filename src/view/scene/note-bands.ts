// Lays the notes out: those with a pitch as a piano roll, and the rest on their rails.
import type { NoteRow, Stored } from '../../index.js';
import { isPitched } from '../../mix/track.js';
import type { Change, Section } from '../page/protocol.js';
import type { Difference } from '../past.js';
import { pitchName } from '../words.js';
import type { Band, Placed } from './band.js';

type Row = Stored<NoteRow>;

/** The least that is drawn, so that there is room to add notes. */
const [MIN_RAILS, MIN_PITCHES] = [4, 24];
/** Rails that are this close are drawn with the empty ones between them. */
const CLOSE_RAILS = 16;
/** The rest share the last lane. */
const MAX_RAILS = 128;

export function layOutNotes(current: Iterable<Row>, { added, removed }: Difference<Row>): Band[] {
  const fresh = new Set(added.map(({ id }) => id));
  const [struck, pitched, tempos]: [Placed[], Placed[], Placed[]] = [[], [], []];
  // A note's lane is its rail or its pitch, until the lanes are known.
  const place = (row: Row, change?: Change) => {
    const group = isPitched(row) ? pitched : row.type === 'BPM' ? tempos : struck;
    group.push({
      row,
      until: row.until ?? row.at,
      lane: group === pitched ? row.pitch! : row.rail,
      change,
    });
  };
  for (const row of current) place(row, fresh.has(row.id) ? 'added' : undefined);
  for (const row of removed) place(row, 'removed');
  return [
    ...(tempos.length > 0 ? [tempoBand(tempos)] : []),
    ...(struck.length > 0 || pitched.length === 0 ? [railBand(struck)] : []),
    ...(pitched.length > 0 ? [rollBand(pitched)] : []),
  ];
}

const run = (first: number, length: number, step = 1) =>
  Array.from({ length }, (_, i) => first + i * step);

function lanesUsedBy(placed: Placed[]): number[] {
  const used = new Set<number>();
  for (const { lane } of placed) used.add(lane);
  return [...used].sort((a, b) => a - b);
}

function tempoBand(placed: Placed[]): Band {
  for (const each of placed) each.lane = 0;
  return {
    section: { key: 'note tempo', kind: 'tempo', name: 'Notes’ tempo', lanes: [{ label: '' }] },
    placed,
  };
}

function railBand(placed: Placed[]): Band {
  const used = lanesUsedBy(placed);
  const [first, last] = [Math.min(1, used[0] ?? 1), used.at(-1) ?? 1];
  const rails =
    last - first < CLOSE_RAILS ? run(first, Math.max(MIN_RAILS, last - first + 1)) : used;
  const lanes: Section['lanes'] = rails
    .slice(0, MAX_RAILS)
    .map((value) => ({ label: `rail ${value}`, value }));
  const laneOf = new Map(lanes.map(({ value }, lane) => [value, lane]));
  if (rails.length > MAX_RAILS) lanes.push({ label: `${rails.length - MAX_RAILS} more` });
  for (const each of placed) each.lane = laneOf.get(each.lane) ?? MAX_RAILS;
  return { section: { key: 'rails', kind: 'rails', name: 'Notes', lanes }, placed };
}

function rollBand(placed: Placed[]): Band {
  const used = lanesUsedBy(placed);
  const margin = Math.max(2, Math.ceil((MIN_PITCHES - (used.at(-1)! - used[0]! + 1)) / 2));
  const [low, high] = [Math.max(0, used[0]! - margin), Math.min(127, used.at(-1)! + margin)];
  const lanes = run(high, high - low + 1, -1).map((value) => ({ label: pitchName(value), value }));
  for (const each of placed) each.lane = high - each.lane;
  return { section: { key: 'roll', kind: 'roll', name: 'Score', lanes }, placed };
}
