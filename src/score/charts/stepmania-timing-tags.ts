// StepMania's timing tags, which are lists of `beat=value`.
import { quote } from '../../errors.js';
import { MAX_BEAT } from '../../time/beat.js';
import type { Problems } from '../problems.js';
import { MAX_TIMING_POINTS } from './chart.js';
import type { Field } from './msd.js';
import { countLineEnds, partsOf, requireDecimal } from './text.js';

/** The game keeps all timing on this grid, which is how 4.333 comes to mean 4⅓. */
export const ROWS_PER_BEAT = 48;
export const TIMING_TAGS = ['BPMS', 'STOPS', 'DELAYS', 'WARPS', 'FAKES'];

export const rowOf = (beat: number) => Math.round(beat * ROWS_PER_BEAT);

/** Each map goes by row, in order, and has no row below 0. */
export interface TimingTags {
  /** The time of row 0 in the audio, in seconds. */
  offset: number;
  /** There is one at row 0. None is 0, but they may be negative. */
  bpms: Map<number, number>;
  /** Seconds of waiting after the row's notes. They may be negative. */
  stops: Map<number, number>;
  /** Seconds of waiting before the row's notes. */
  delays: Map<number, number>;
  /** The row at which each ends. */
  warps: Map<number, number>;
  fakes: Map<number, number>;
}

type Pair = [beat: number, value: number];

/** In an old .ssc file a warp gives its last beat, where now it gives its length. */
export function readTimingTags(
  tags: ReadonlyMap<string, Field>,
  isOld: boolean,
  problems: Problems,
): TimingTags {
  const pairs = (name: string) => pairsOf(name, tags.get(name), problems);
  const [bpms, stops] = [pairs('BPMS'), pairs('STOPS')];
  if (!bpms.some(([, bpm]) => bpm > 0)) {
    throw problems.error('#BPMS gives no positive tempo', tags.get('BPMS')?.line);
  }
  const [, firstBpm] = bpms.findLast(([beat]) => beat <= 0) ?? bpms[0]!;
  const { text = '', line } = tags.get('OFFSET') ?? {};
  const stated = text.trim() === '' ? 0 : requireDecimal(text, '#OFFSET', line, problems);
  const early = stops.reduce((sum, [beat, seconds]) => (beat < 0 ? sum + seconds : sum), 0);
  const positive = (name: string) => pairs(name).filter(([, value]) => value > 0);
  const span = ([beat, length]: Pair): Pair => [beat, rowOf(beat) + rowOf(length)];
  const warp = ([beat, value]: Pair) => span([beat, isOld && value > beat ? value - beat : value]);
  return {
    offset: early - stated,
    bpms: byRow([[0, firstBpm], ...bpms]),
    stops: byRow(stops),
    delays: byRow(positive('DELAYS')),
    warps: byRow(positive('WARPS').map(warp)),
    fakes: byRow(positive('FAKES').map(span)),
  };
}

/** Of several on one row, the last holds. */
const byRow = (pairs: readonly Pair[]) =>
  new Map(pairs.filter(([beat]) => beat >= 0).map(([beat, value]) => [rowOf(beat), value]));

/** In order. The game ignores a value of 0. */
function pairsOf(name: string, field: Field | undefined, problems: Problems): Pair[] {
  const pairs: Pair[] = [];
  let [next, count] = [field?.line ?? 0, 0];
  for (const part of partsOf(field?.text ?? '', ',')) {
    problems.limit(++count, MAX_TIMING_POINTS, `entries in #${name}`);
    const entry = part.trim();
    const line = next + countLineEnds(part.slice(0, part.indexOf(entry)));
    next += countLineEnds(part);
    if (entry === '') continue;
    const [place = '', text, extra] = entry.split('=', 3);
    if (text === undefined || extra !== undefined) {
      throw problems.error(`#${name} must list beat=value, not ${quote(entry)}`, line);
    }
    // An `r` marks a number of rows.
    const digits = place.trim().replace(/r$/i, '');
    const scale = digits === place.trim() ? 1 : ROWS_PER_BEAT;
    const beat = requireDecimal(digits, `a beat in #${name}`, line, problems) / scale;
    const value = requireDecimal(text, `a value in #${name}`, line, problems);
    if (value === 0 && name === 'BPMS') problems.warn('a tempo of 0 was left out', line);
    if (value !== 0 && beat <= MAX_BEAT) pairs.push([beat, value]);
  }
  return pairs.sort(([a], [b]) => a - b);
}
