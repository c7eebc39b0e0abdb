import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import tone from '@tonejs/midi';
import { listNotes, parseScore } from 'groovelog/score';
import oracle from 'midi-file';
import { openmsxFiles } from '../test/support/scores.ts';
import { figure, heading, line, median, time, verdict } from './measure.ts';

const files = openmsxFiles().map((path) => readFileSync(path));
const readers = {
  'to a score': (bytes) => parseScore(bytes).tracks.flatMap(({ notes }) => notes),
  'and on to a list in seconds': (bytes) => listNotes(parseScore(bytes)),
  '@tonejs/midi': (bytes) => new tone.Midi(bytes).tracks.flatMap(({ notes }) => notes),
};

let count = 0;
for (const bytes of files) {
  const ours = readers['to a score'](bytes).map(
    ({ time, pitch, velocity }) => `${time} ${pitch} ${velocity}`,
  );
  const theirs = readers['@tonejs/midi'](bytes).map(
    ({ ticks, midi, velocity }) => `${ticks} ${midi} ${Math.round(127 * velocity)}`,
  );
  // The peer drops some overlapping and unended notes, so the count is checked against the note-ons.
  const known = new Set(ours);
  assert.ok(theirs.every((note) => known.has(note)));
  assert.equal(
    ours.length,
    oracle
      .parseMidi(bytes)
      .tracks.flat()
      .filter(({ type }) => type === 'noteOn').length,
  );
  count += ours.length;
}

const times = Object.values(readers).map(() => []);
for (let round = 0; round < 9; round++) {
  for (const [i, read] of Object.values(readers).entries())
    times[i].push(await time(() => files.forEach((bytes) => read(bytes))));
}
const [score, listed, peer] = times.map(median);
heading(`Reading ${files.length} MIDI files to ${figure(count)} notes`);
for (const [i, name] of Object.keys(readers).entries()) line(name, figure(median(times[i]), ' ms'));
verdict('faster, to a score', peer / score, '×', { atLeast: 2 });
verdict('faster, to a list in seconds', peer / listed, '×', { atLeast: 2 });
