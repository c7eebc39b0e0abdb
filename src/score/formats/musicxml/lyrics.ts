// Of the verses under a bar, the one that is sung on each pass.
import type { TimedText } from '../../model.js';
import type { Source } from '../../source.js';
import type { Played, Visit } from './performance.js';
import type { Syllable } from './written.js';

/** The verse of the pass's number, or else the nearest before it: a chorus has one line for every pass. */
export function singVerses(played: readonly Played<Syllable>[], source: Source): TimedText[] {
  const verses = new Map<Visit, number>();
  for (const { item, visit } of played) {
    if (item.passes) continue;
    const best = verses.get(visit) ?? item.verse;
    const [low, high] = [Math.min(best, item.verse), Math.max(best, item.verse)];
    verses.set(visit, high <= visit.pass ? high : low);
  }
  const sung = played.filter(({ item, visit }) => item.passes || item.verse === verses.get(visit));

  const heard = new Set(sung.map(({ item }) => item));
  const unsung = played.find(({ item }) => !heard.has(item));
  if (unsung)
    source.warn('verses that no repeat leads to were left out', unsung.item.measure.offset);
  // Voices that share a staff often each carry the same syllable.
  return sung
    .filter(
      ({ time, item }, i) => time !== sung[i - 1]?.time || item.text !== sung[i - 1]!.item.text,
    )
    .map(({ time, item }) => ({ time, text: item.text }));
}
