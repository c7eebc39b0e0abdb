// Joins tied notes as they are played, so that a tie leads into whichever ending follows it.
import type { Note } from '../../model.js';
import type { Head } from './written.js';

/** A note that a tie has left open. */
export interface Held {
  head: Head;
  note: Note;
}

/**
 * The held note that each head goes on with. It has the same pitch; or it is on the same line or space, since
 * a tie takes its accidental over a bar line.
 */
export function pairTies(
  held: readonly Held[],
  heads: readonly Head[],
  startsBar: boolean,
): Map<Head, Note> {
  const pairs = new Map<Head, Note>();
  const taken = new Set<Note>();
  const pairBy = (keyOf: (head: Head, pitch: number) => number, candidates: readonly Head[]) => {
    const waiting = new Map<number, Note[]>();
    for (const { head, note } of held) {
      if (taken.has(note)) continue;
      const key = keyOf(head, note.pitch);
      if (!waiting.get(key)?.push(note)) waiting.set(key, [note]);
    }
    for (const head of candidates) {
      const note = waiting.get(keyOf(head, head.pitch))?.pop();
      if (!note) continue;
      pairs.set(head, note);
      taken.add(note);
    }
  };
  pairBy((_, pitch) => pitch, heads);
  if (pairs.size < held.length) {
    const unpaired = heads.filter((head) => !pairs.has(head) && (startsBar || !head.hasAccidental));
    pairBy(({ step }) => step, unpaired);
  }
  return pairs;
}
