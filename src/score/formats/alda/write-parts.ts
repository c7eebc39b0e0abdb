// Which tracks make each part. Alda refuses a score in which more than 15 pitched parts sound at once.
import { notesOf } from '../../make.js';
import type { ScoreTrack } from '../../model.js';
import { MELODIC_CHANNELS } from '../../notation/sound.js';
import type { Problems } from '../../problems.js';

const MOST = MELODIC_CHANNELS.length;

/** A track each if they fit; otherwise those of one program join, and then those of near programs. */
export function partsOf(tracks: ScoreTrack[], problems: Problems): ScoreTrack[][] {
  const alone = tracks.map((track) => [track]);
  if (fit(alone)) return alone;
  problems.warn(`tracks of one program became voices of one part, as Alda plays ${MOST} at once`);
  const byProgram = new Map<number, ScoreTrack[]>();
  for (const track of tracks) {
    const key = track.isDrum ? -1 : track.program;
    if (!byProgram.get(key)?.push(track)) byProgram.set(key, [track]);
  }
  const parts = [...byProgram.values()];
  if (fit(parts)) return parts;
  const pitched = parts.filter(([first]) => !first!.isDrum);
  const kept = pitched.slice(0, MOST);
  for (const part of pitched.slice(MOST)) {
    const distance = ([first]: ScoreTrack[]) => Math.abs(first!.program - part[0]!.program);
    const nearest = kept.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    for (const track of part) nearest.push(track);
    problems.warn(`a program gave way to a near one, as Alda plays ${MOST} at once`);
  }
  return parts.filter((part) => part[0]!.isDrum || kept.includes(part));
}

/** A part is taken to need its channel from its first note to its last. */
function fit(parts: ScoreTrack[][]): boolean {
  const edges = parts.flatMap((tracks): [time: number, change: number][] => {
    let [start, end] = [Infinity, 0];
    for (const track of tracks) {
      for (const { time, duration } of track.isDrum ? [] : notesOf(track))
        [start, end] = [Math.min(start, time), Math.max(end, time + duration + 1)];
    }
    return end === 0
      ? []
      : [
          [start, 1],
          [end, -1],
        ];
  });
  let sounding = 0;
  edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return edges.every(([, change]) => (sounding += change) <= MOST);
}
