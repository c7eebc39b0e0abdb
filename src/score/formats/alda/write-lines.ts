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
  const whole = troubleIn(sample);
  if (splits === 0 || whole.held < Math.max(PRICE, sample.length / 50)) return [notes];
  let best = { pitch: 0, trouble: (whole.held + whole.leaps - PRICE) / 2 };
  for (const pitch of new Set(sample.map(({ note }) => note.pitch))) {
    const [upper, lower] = halves(sample, pitch).map(troubleIn) as [Trouble, Trouble];
    // A melody that is cut in two leaves rests in both voices.
    const newRests = Math.max(0, upper.rests + lower.rests - whole.rests);
    const trouble = upper.held + upper.leaps + lower.held + lower.leaps + newRests / 2;
    if (trouble < best.trouble) best = { pitch, trouble };
  }
  if (best.pitch === 0) return [notes];
  return halves(notes, best.pitch).flatMap((half) => linesOf(half, splits - 1));
}

interface Trouble {
  /** Notes that last well past the next start. */
  held: number;
  /** Notes that end well before it. */
  rests: number;
  /** Of more than an octave. */
  leaps: number;
}

function troubleIn(notes: Placed[]): Trouble {
  const trouble = { held: 0, rests: 0, leaps: 0 };
  let onset = Infinity;
  for (let i = notes.length - 2; i >= 0; i--) {
    const [{ start, end, note }, next] = [notes[i]!, notes[i + 1]!];
    if (next.start > start) onset = next.start;
    if (end - onset > (onset - start) / 2) trouble.held++;
    if (next.start - end > (end - start) / 2) trouble.rests++;
    if (Math.abs(next.note.pitch - note.pitch) > 12) trouble.leaps++;
  }
  return trouble;
}
