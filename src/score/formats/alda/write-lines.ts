// Parts a track into voices where that reads better. One voice can hold any notes, since the members of a
// chord may differ in length, but two hands in one voice are a thicket of rests and octave marks.
import type { Placed } from '../../notation/voices.js';

/** The notes that the choice is made from. */
const SAMPLE = 2000;
/** What a further voice must save, in awkward notes, beside halving them. */
const PRICE = 4;

/** From the highest, and at most four. The notes are in order. */
export function linesOf<T extends Placed>(notes: T[], splits = 2): T[][] {
  const sample = notes.slice(0, SAMPLE);
  const halves = (list: T[], pitch: number) => [
    list.filter(({ note }) => note.pitch >= pitch),
    list.filter(({ note }) => note.pitch < pitch),
  ];
  const { held, leaps } = troubleIn(sample);
  if (splits === 0 || held < PRICE) return [notes];
  let best = { pitch: 0, trouble: (held + leaps - PRICE) / 2 };
  for (const pitch of new Set(sample.map(({ note }) => note.pitch))) {
    const trouble = halves(sample, pitch)
      .map(troubleIn)
      .reduce((sum, each) => sum + each.held + each.leaps, 0);
    if (trouble < best.trouble) best = { pitch, trouble };
  }
  if (best.pitch === 0) return [notes];
  return halves(notes, best.pitch).flatMap((half) => linesOf(half, splits - 1));
}

/** Counts the notes that are held well past the next start, and the leaps of more than an octave. */
function troubleIn(notes: Placed[]): { held: number; leaps: number } {
  let [held, leaps, onset] = [0, 0, Infinity];
  for (let i = notes.length - 2; i >= 0; i--) {
    const [{ start, end, note }, next] = [notes[i]!, notes[i + 1]!];
    if (next.start > start) onset = next.start;
    if (end - onset > (onset - start) / 2) held++;
    if (Math.abs(next.note.pitch - note.pitch) > 12) leaps++;
  }
  return { held, leaps };
}
