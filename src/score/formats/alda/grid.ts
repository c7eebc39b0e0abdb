// Alda counts milliseconds, and a score counts ticks. This finds the tempos and the resolution between them.
import { MAX_RESOLUTION, MAX_TICKS } from '../../limits.js';
import { USUAL_QPM } from '../../make.js';
import type { Tempo, Ticks } from '../../model.js';
import { ScoreClock } from '../../timing.js';
import type { Change } from './actions.js';

/** Tried in turn. The later ones add 64ths and quintuplets at 90%, and then septuplets. */
const PLAIN = [480, 960, 4800, 10_080];
/** For any other score. It has 128ths, nested triplets and quintuplets at 90%. */
const FINE = 28_800;
const LONGEST_TICK_MS = 0.25;
/** Of a tick: what sums of doubles may be out by. */
const NOISE = 1e-5;
/** Past these, a tick would be too long or a score would have too many. Seconds stay right. */
const SLOWEST = 60_000 / LONGEST_TICK_MS / (MAX_RESOLUTION - FINE);
const FASTEST = 60_000;

export interface Grid {
  resolution: number;
  tempos: Tempo[];
  /** Of a time in milliseconds. */
  ticksAt: (time: number) => Ticks;
}

/** `changes` are in order, and only those of tempo count. Every time is in milliseconds. */
export function gridOf(changes: { time: number; change: Change }[], times: number[]): Grid {
  const played = temposOf(changes);
  const inBeats = placeTempos(played, 1, (beats) => beats);
  const exact = new ScoreClock({ tempos: inBeats, resolution: 1 });
  const holdsAll = (resolution: number) => {
    const isWhole = (beats: number) =>
      Math.abs(beats * resolution - Math.round(beats * resolution)) < NOISE;
    return (
      inBeats.every(({ time }) => isWhole(time)) &&
      times.every((time) => isWhole(exact.ticksAt(time / 1000)))
    );
  };
  const slowest = played.reduce((least, { qpm }) => Math.min(least, qpm), Infinity);
  const end = times.reduce((latest, time) => Math.max(latest, time), 0);
  const wanted = Math.ceil(60_000 / slowest / FINE / LONGEST_TICK_MS);
  const allowed = Math.floor(MAX_TICKS / FINE / (1 + exact.ticksAt(end / 1000)));
  const resolution = PLAIN.find(holdsAll) ?? FINE * Math.min(wanted, allowed);
  const tempos = placeTempos(played, resolution, Math.round);
  const clock = new ScoreClock({ tempos, resolution });
  return { resolution, tempos, ticksAt: (time) => Math.round(clock.ticksAt(time / 1000)) };
}

/** At their times in milliseconds: the first at 0, and each unlike the one before it. */
export function temposOf(changes: { time: number; change: Change }[]): Tempo[] {
  const tempos = [{ time: 0, qpm: USUAL_QPM }];
  let tempo = USUAL_QPM;
  for (const { time, change } of changes) {
    if (change.kind !== 'tempo' && change.kind !== 'modulation') continue;
    tempo = change.kind === 'tempo' ? change.value : tempo * change.value;
    const qpm = Math.max(SLOWEST, Math.min(FASTEST, tempo));
    if (tempos.at(-1)!.time === time) tempos.pop();
    if (tempos.at(-1)?.qpm !== qpm) tempos.push({ time, qpm });
  }
  return tempos;
}

/** Each is measured from where the last was really put, so that roundings do not add up. */
function placeTempos(played: Tempo[], resolution: number, round: (ticks: number) => number) {
  const tempos = [played[0]!];
  let reached = 0;
  for (const { time, qpm } of played.slice(1)) {
    const last = tempos.at(-1)!;
    const tick = 60_000 / last.qpm / resolution;
    const ticks = Math.max(0, round((time - reached) / tick));
    reached += ticks * tick;
    if (ticks === 0) tempos.pop();
    tempos.push({ time: last.time + ticks, qpm });
  }
  return tempos;
}
