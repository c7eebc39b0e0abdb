// StepMania's note data: measures of four beats between commas, a line for each row of a measure,
// and a character for each rail. `&` starts the second player's measures.
import type { Problems } from '../problems.js';
import { type ChartNote, MAX_NOTES } from './chart.js';
import type { Field } from './msd.js';
import { partsOf } from './text.js';

const BEATS_PER_MEASURE = 4;
const MAX_MEASURES = 500_000;
const MAX_RAILS = 128;
const TYPES = new Map<string, ChartNote['type']>([
  ['1', 'tap'],
  ['2', 'hold'],
  ['4', 'roll'],
  ['M', 'mine'],
  ['L', 'lift'],
  ['F', 'fake'],
]);
const TAIL = '3';
/** Nothing, a sound that plays by itself, and an attack. */
const NO_NOTE = '0KA';
/** A key sound's number, or an attack's modifiers, after a note. */
const ANNOTATIONS = /\[[^[\]\n]*\]|\{[^{}\n]*\}/g;

interface Row {
  cells: string;
  at: number;
  line: number;
  player: number;
}

/** The number of rails is the width of most rows, which serves for every game type. */
export function readSteps(data: Field, problems: Problems): { rails: number; notes: ChartNote[] } {
  const notes: ChartNote[] = [];
  const heads = new Map<number, ChartNote>();
  const unended = new Map<ChartNote, number>();
  const widths = new Map<number, { count: number; line: number }>();
  for (const { cells, at, line, player } of rowsOf(data, problems)) {
    if (cells.length > MAX_RAILS) {
      throw problems.error(`a row is wider than the limit of ${MAX_RAILS}`, line, 'out_of_range');
    }
    if (!widths.has(cells.length)) widths.set(cells.length, { count: 0, line });
    widths.get(cells.length)!.count++;
    for (let rail = 0; rail < cells.length; rail++) {
      const cell = cells[rail]!;
      if (NO_NOTE.includes(cell)) continue;
      const type = TYPES.get(cell);
      const key = player * MAX_RAILS + rail;
      if (type) {
        const note: ChartNote = player > 0 ? { type, at, rail, detail: 1 } : { type, at, rail };
        problems.limit(notes.push(note), MAX_NOTES, 'notes');
        if (type !== 'hold' && type !== 'roll') continue;
        heads.set(key, note);
        unended.set(note, line);
      } else if (cell !== TAIL) {
        problems.warn('a character that is no kind of note was read as 0', line);
      } else if (unended.delete(heads.get(key)!)) {
        heads.get(key)!.until = at;
      } else {
        problems.warn('the end of a hold that has no start was left out', line);
      }
    }
  }
  for (const [note, line] of unended) {
    problems.warn('a hold that has no end was read as a tap', line);
    note.type = 'tap';
  }
  const [usual, ...odd] = [...widths].sort(([, a], [, b]) => b.count - a.count);
  const rails = usual?.[0] ?? 0;
  for (const [width, { line }] of odd) {
    problems.warn(`a row of ${width} columns was read as one of ${rails}`, line);
  }
  return { rails, notes: notes.filter(({ rail }) => rail < rails) };
}

function* rowsOf(data: Field, problems: Problems): Generator<Row> {
  let { line } = data;
  let [player, measures] = [0, 0];
  for (const part of partsOf(data.text.replace(ANNOTATIONS, ''), '&')) {
    let measure = 0;
    for (const text of partsOf(part, ',')) {
      problems.limit(++measures, MAX_MEASURES, 'measures');
      // The game counts ",\n," as an empty measure, but not ",,".
      if (text === '') continue;
      let count = 0;
      for (const row of partsOf(text, '\n')) if (row.trim() !== '') count++;
      let index = measure++ * count;
      line--;
      for (const row of partsOf(text, '\n')) {
        const cells = row.trim();
        line++;
        if (cells !== '') yield { cells, at: (index++ * BEATS_PER_MEASURE) / count, line, player };
      }
    }
    player++;
  }
}
