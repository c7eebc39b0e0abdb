// Says all of StepMania's timing in positive tempos.
//
// A warp is a tempo so fast that it takes no time. A negative tempo or stop runs up a debt of time,
// and is a warp until that is paid. A stop is a slow sliver just after its beat; a delay, just before.
import { lastAtOrBelow } from '../../time/search.js';
import { TempoMap } from '../../time/tempo-map.js';
import { type Beats, SAMPLE_RATE } from '../../time/units.js';
import type { ChartNote, ChartTempo } from './chart.js';
import { ROWS_PER_BEAT, rowOf, type TimingTags } from './stepmania-timing-tags.js';

/** A million beats of it last 60 µs. */
const WARP_BPM = 1e12;
/** The game takes any tempo over this for a warp. */
const MAX_BPM = 9_999_999;
/** A quarter of a row: no note can lie inside it, and a stop's cannot meet the next row's delay's. */
const SLIVER = 1 / (4 * ROWS_PER_BEAT);
/** Less time than this, in seconds, is rounding error. */
const INSTANT = 1e-9;

interface Pause {
  from: Beats;
  to: Beats;
  seconds: number;
}

export class StepTiming {
  /** The time of beat 0 in the audio, in seconds. */
  readonly offset: number;
  readonly bpm: number;
  readonly tempos: ChartTempo[];
  /** The rows at which play waits. */
  readonly #pauses = new Set<number>();
  readonly #isWarped: (row: number) => boolean;
  readonly #isFaked: (row: number) => boolean;

  constructor(tags: TimingTags) {
    const { steps, stops } = walk(tags);
    const pauses: Pause[] = [];
    for (const [row, seconds] of stops) {
      this.#pauses.add(row);
      pauses.push({ from: row / ROWS_PER_BEAT, to: row / ROWS_PER_BEAT + SLIVER, seconds });
    }
    for (const [row, seconds] of tags.delays) {
      this.#pauses.add(row);
      const to = row / ROWS_PER_BEAT;
      if (row > 0) pauses.push({ from: to - SLIVER, to, seconds });
    }
    this.offset = tags.offset + (tags.delays.get(0) ?? 0);
    this.bpm = steps.find(({ bpm }) => bpm !== WARP_BPM)?.bpm ?? MAX_BPM;
    this.tempos = withPauses(steps, pauses);
    const rows = steps.map(({ at }) => rowOf(at));
    this.#isWarped = (row) => steps[lastAtOrBelow(rows, row)]!.bpm === WARP_BPM;
    this.#isFaked = insideOf(tags.fakes);
  }

  /** Makes a fake of a note that the game would not judge. A pause inside a warp saves its row. */
  place(note: ChartNote): ChartNote {
    const row = rowOf(note.at);
    const isFake = this.#isFaked(row) || (this.#isWarped(row) && !this.#pauses.has(row));
    const placed = { ...note, type: isFake ? 'fake' : note.type, at: this.#onPause(note.at) };
    if (note.until !== undefined) placed.until = this.#onPause(note.until);
    return placed;
  }

  /** A fraction such as a fifth lies beside the game's row, and so perhaps on the wrong side of a pause. */
  #onPause(beat: Beats): Beats {
    return this.#pauses.has(rowOf(beat)) ? rowOf(beat) / ROWS_PER_BEAT : beat;
  }
}

/** The tempos with warps but without pauses, and what is left of each stop once debts are paid. */
function walk({ bpms, stops, warps }: TimingTags) {
  const rows = [...new Set([...bpms.keys(), ...stops.keys(), ...warps.keys(), ...warps.values()])];
  const result = { steps: [] as ChartTempo[], stops: new Map<number, number>() };
  let [bpm, warpEnd, debt] = [0, 0, 0];
  for (const [i, row] of rows.sort((a, b) => a - b).entries()) {
    const at = row / ROWS_PER_BEAT;
    const beats = ((rows[i + 1] ?? Infinity) - row) / ROWS_PER_BEAT;
    if (row === Infinity) break;
    bpm = bpms.get(row) ?? bpm;
    warpEnd = Math.max(warpEnd, warps.get(row) ?? 0);
    debt -= stops.get(row) ?? 0;
    if (debt < -INSTANT) result.stops.set(row, -debt);
    if (debt < INSTANT) debt = 0;

    const isInstant = row < warpEnd || bpm > MAX_BPM;
    result.steps.push({ at, bpm: isInstant || bpm < 0 || debt > 0 ? WARP_BPM : bpm });
    if (isInstant) continue;
    const owed = (debt * bpm) / 60;
    if (bpm > 0 && debt > 0 && owed < beats) result.steps.push({ at: at + owed, bpm });
    debt = Math.max(0, debt - (beats * 60) / bpm);
  }
  return result;
}

function withPauses(steps: readonly ChartTempo[], pauses: Pause[]): ChartTempo[] {
  const plain = new TempoMap(steps);
  const tempos: ChartTempo[] = [];
  let next = 0;
  for (const { from, to, seconds } of pauses.sort((a, b) => a.from - b.from)) {
    for (; next < steps.length && steps[next]!.at <= to; next++) {
      if (steps[next]!.at < from) tempos.push(steps[next]!);
    }
    const passing = (plain.exactFrameAt(to) - plain.exactFrameAt(from)) / SAMPLE_RATE;
    tempos.push({ at: from, bpm: (SLIVER * 60) / (passing + seconds) });
    tempos.push({ at: to, bpm: steps[next - 1]!.bpm });
  }
  return tempos.concat(steps.slice(next));
}

/** `spans` maps first rows, in order, to ends. They may overlap. */
function insideOf(spans: ReadonlyMap<number, number>): (row: number) => boolean {
  const starts = [...spans.keys()];
  let furthest = 0;
  const ends = Array.from(spans.values(), (end) => (furthest = Math.max(furthest, end)));
  return (row) => row < (ends[lastAtOrBelow(starts, row)] ?? 0);
}
