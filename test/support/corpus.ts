import { readFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { CORPUS } from './needs.ts';

/** Each file of a set, with what other programs made of it. */
export function casesOf(set) {
  const expected = JSON.parse(readFileSync(`${CORPUS}/${set}/expected.json`, 'utf8'));
  return Object.entries(expected).map(([name, facts]) => ({
    ...facts,
    name,
    path: `${CORPUS}/${set}/${name}`,
  }));
}

/** Notes from `listNotes` as `[start, duration, pitch, velocity]`, in seconds or in beats. */
export const tuplesOf = (notes, unit = 'seconds') =>
  notes.map((note) =>
    (unit === 'beats' ? [note.startBeat, note.beats] : [note.start, note.duration]).concat(
      note.pitch,
      note.velocity,
    ),
  );

/** Pairs tuples by pitch and within the tolerance, since rounding can reorder them. An expected one may have no velocity. */
export function sameNotes(actual, expected, tolerance, what = 'the notes') {
  assert.is(actual.length, expected.length, `${what}: the number of notes`);
  const left = Array.from({ length: 128 }, () => []);
  for (const note of actual) left[note[2]].push(note);
  for (const [start, duration, pitch, velocity] of expected) {
    const index = left[pitch].findIndex(
      (note) =>
        Math.abs(note[0] - start) <= tolerance &&
        Math.abs(note[1] - duration) <= tolerance &&
        note[3] === (velocity ?? note[3]),
    );
    if (index < 0)
      assert.unreachable(
        `${what}: no note ${[start, duration, pitch, velocity].join()}; next is ${left[pitch][0]?.join()}`,
      );
    left[pitch].splice(index, 1);
  }
}

/** Checks notes from `listNotes` against a case. */
export function matchesCase(notes, { name, unit, notes: expected, velocities }) {
  const wanted = expected.map((note, i) => [...note, velocities?.[i]]);
  sameNotes(tuplesOf(notes, unit), wanted, unit === 'beats' ? 0.01 : 0.001, name);
}
