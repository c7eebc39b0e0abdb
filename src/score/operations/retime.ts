// What the operations on time are made of. They take a checked score, and leave it alone.
import { SCORE_LISTS, TRACK_LISTS } from '../make.js';
import type { Score, ScoreTrack, Ticks, Timed } from '../model.js';

export type Item = Timed & { duration?: Ticks };
export type ListName = (typeof SCORE_LISTS)[number] | (typeof TRACK_LISTS)[number];

/** A score with each of its timed lists replaced. */
export function mapLists(
  score: Score,
  change: <T extends Item>(items: T[], name: ListName, track?: ScoreTrack) => T[],
): Score {
  const tracks = score.tracks.map((track) => ({
    ...track,
    ...Object.fromEntries(
      TRACK_LISTS.map((name) => [name, change<Item>(track[name], name, track)]),
    ),
  }));
  return {
    ...score,
    ...Object.fromEntries(SCORE_LISTS.map((name) => [name, change<Item>(score[name], name)])),
    tracks,
  };
}

/** `to` never falls. Starts and ends are rounded, so no error builds up, and a note that had a length keeps one. */
export function retime(score: Score, to: (time: Ticks) => number): Score {
  const moved = mapLists(score, (items) =>
    items.map((item) => {
      const time = Math.round(to(item.time));
      return item.duration
        ? { ...item, time, duration: Math.max(1, Math.round(to(item.time + item.duration)) - time) }
        : { ...item, time };
    }),
  );
  return score.end === undefined ? moved : { ...moved, end: Math.round(to(score.end)) };
}

export function rescale(score: Score, resolution: number): Score {
  return { ...retime(score, (time) => (time * resolution) / score.resolution), resolution };
}

export function leastCommonMultiple(a: number, b: number): number {
  let [x, y] = [a, b];
  while (y > 0) [x, y] = [y, x % y];
  return (a / x) * b;
}
