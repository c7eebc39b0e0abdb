// How much a score holds, told before it is checked or copied. Its lists may be one list many times over,
// as in `concatenate(Array(9999).fill(song))`, so a copy can be far larger than what was given.
import { GroovelogError } from '../errors.js';
import { MAX_DEPTH, MAX_NOTES, MAX_TRACKS } from './limits.js';
import { SCORE_LISTS, TRACK_LISTS } from './make.js';

/** Of all lists together, with notes and with the values inside annotations. */
const MAX_TOTAL = 10_000_000;

const fieldOf = (owner: unknown, name: string) =>
  (owner as Record<string, unknown> | null | undefined)?.[name];

/** What is no list counts as none here, and is refused by the schema. */
function listIn(owner: unknown, name: string): readonly unknown[] {
  const value = fieldOf(owner, name);
  return Array.isArray(value) ? value : [];
}

/** Throws if these scores, taken as one, are too large. `what` names that one. */
export function checkSize(scores: readonly unknown[], what: string): void {
  const limit = (count: number, most: number, noun: string) => {
    if (count <= most) return;
    throw new GroovelogError('out_of_range', `${what} has more than the limit of ${most} ${noun}`);
  };
  let [notes, total] = [0, 0];
  const count = (items: readonly unknown[]) =>
    limit((total += items.length), MAX_TOTAL, 'items in all of its lists');
  /** Stops, with false, where the schema will: at the first value that is too deep. */
  const countInside = (value: unknown, depth: number): boolean => {
    if (typeof value !== 'object' || value === null) return true;
    const items: readonly unknown[] = Array.isArray(value) ? value : Object.values(value);
    count(items);
    return depth < MAX_DEPTH && items.every((item) => countInside(item, depth + 1));
  };
  const countLists = (owner: unknown, names: readonly string[]) => {
    for (const name of names) count(listIn(owner, name));
    for (const each of listIn(owner, 'annotations')) countInside(fieldOf(each, 'annotation'), 0);
  };

  for (const score of scores) {
    countLists(score, SCORE_LISTS);
    const tracks = listIn(score, 'tracks');
    count(tracks);
    if (tracks.length > MAX_TRACKS) continue;
    for (const track of tracks) {
      countLists(track, TRACK_LISTS);
      notes += listIn(track, 'notes').length;
      for (const chord of listIn(track, 'chords')) notes += listIn(chord, 'pitches').length;
      limit(notes, MAX_NOTES, 'notes');
    }
  }
}
