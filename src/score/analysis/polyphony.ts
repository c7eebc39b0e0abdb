import type { Note, Ticks } from '../model.js';

/** Of the notes that are no drum's. Notes of one pitch that overlap count once. */
export interface PolyphonyMetrics {
  /** The mean number of pitches that sound, over the ticks where any does; NaN if none ever does. */
  polyphony: number;
  /** The share of all ticks where more than `polyphonyThreshold` pitches sound; NaN with no length. */
  polyphonyRate: number;
}

/** The notes must be in order of time. */
export function polyphonyMetrics(
  notes: readonly Note[],
  length: Ticks,
  threshold: number,
): PolyphonyMetrics {
  let [pitchTicks, sounding, thick] = [0, 0, 0];
  for (const [pitches, ticks] of ticksByPitchCount(notes).entries()) {
    pitchTicks += pitches * ticks;
    if (pitches > 0) sounding += ticks;
    if (pitches > threshold) thick += ticks;
  }
  return { polyphony: pitchTicks / sounding, polyphonyRate: thick / length };
}

/** For how long 0, 1, 2 and up to 128 pitches sound at once, up to the end of the last note. */
function ticksByPitchCount(notes: readonly Note[]): Float64Array {
  const { starts, ends } = distinctSpans(notes);
  const ticks = new Float64Array(129);
  let [started, ended, now] = [0, 0, 0];
  while (ended < ends.length) {
    const isStart = started < starts.length && starts[started]! < ends[ended]!;
    const next = isStart ? starts[started]! : ends[ended]!;
    ticks[started - ended]! += next - now;
    now = next;
    if (isStart) started++;
    else ended++;
  }
  return ticks;
}

/** What each note adds to the time that its pitch sounds. The two lists are sorted apart. */
function distinctSpans(notes: readonly Note[]): { starts: Float64Array; ends: Float64Array } {
  const [starts, ends] = [new Float64Array(notes.length), new Float64Array(notes.length)];
  const soundsUntil = new Float64Array(128);
  let count = 0;
  for (const { time, duration, pitch } of notes) {
    const [start, end] = [Math.max(time, soundsUntil[pitch]!), time + duration];
    if (end <= start) continue;
    starts[count] = start;
    ends[count++] = soundsUntil[pitch] = end;
  }
  return { starts: starts.subarray(0, count).sort(), ends: ends.subarray(0, count).sort() };
}
