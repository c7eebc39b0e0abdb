// Writes a score, and gives its notes as a reader or another program finds them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatScore, listNotes, parseScore } from 'groovelog/score';
import { parseMidi } from 'midi-file';
import * as assert from 'uvu/assert';
import { tuplesOf } from './corpus.ts';
import { playMidica } from './midica.ts';

export const FORMATS = ['musicxml', 'abc', 'alda', 'midicapl'];

export function write(score, format) {
  const warnings = [];
  const text = formatScore(score, format, { onWarning: (message) => warnings.push(message) });
  return { text, warnings, isMoved: warnings.some((each) => each.includes('notes were moved')) };
}

/** Alda's are in seconds, and the others' in quarter notes. */
export const notesIn = (score, format) =>
  tuplesOf(listNotes(score), format === 'alda' ? 'seconds' : 'beats');

function readBack(text, format) {
  if (format !== 'midicapl') return notesIn(parseScore(text, format), format);
  const { notes } = playMidica(text);
  return notes.map((note) => [note.time / 480, note.duration / 480, note.pitch, note.velocity]);
}

/** The notes come back within the stated tolerance, and exactly unless a warning says that they moved. */
export function roundTrip(score, format, what = format) {
  const written = write(score, format);
  const says = (words) => written.warnings.some((each) => each.includes(words));
  const exact = format === 'alda' ? 0.0011 : 1e-9;
  const expected = notesIn(score, format).map(([start, duration, pitch, velocity]) => [
    start,
    duration,
    pitch,
    says('velocity of its highest')
      ? undefined
      : format === 'midicapl'
        ? Math.max(1, velocity)
        : velocity,
  ]);
  matchNotes(readBack(written.text, format), expected, written.isMoved ? 0.01 : exact, what);
  return written;
}

/** Finds a pairing if there is any: taking the first near note can go wrong among near unisons. */
export function matchNotes(actual, expected, tolerance, what) {
  assert.is(actual.length, expected.length, `${what}: the number of notes`);
  const byPitch = Array.from({ length: 128 }, () => []);
  for (const note of actual) byPitch[note[2]].push(note);
  const partners = new Map();
  const pair = (wanted, tried) =>
    byPitch[wanted[2]].some((note) => {
      const isNear = [0, 1].every((i) => Math.abs(note[i] - wanted[i]) <= tolerance);
      if (!isNear || note[3] !== (wanted[3] ?? note[3]) || tried.has(note)) return false;
      tried.add(note);
      return (!partners.has(note) || pair(partners.get(note), tried)) && partners.set(note, wanted);
    });
  for (const wanted of expected)
    if (!pair(wanted, new Set())) assert.unreachable(`${what}: no note ${wanted.join()}`);
}

/** The notes as abc2midi plays them, in quarter notes, and what it printed. */
export function playAbc(text) {
  const folder = mkdtempSync(join(tmpdir(), 'groovelog-abc-'));
  try {
    const [source, target] = [join(folder, 'tune.abc'), join(folder, 'tune.mid')];
    writeFileSync(source, text);
    const said = execFileSync('abc2midi', [source, '-o', target, '-NGUI'], { encoding: 'utf8' });
    const { header, tracks } = parseMidi(readFileSync(target));
    const notes = [];
    for (const track of tracks) {
      const open = new Map();
      let time = 0;
      for (const { deltaTime, type, noteNumber, velocity } of track) {
        time += deltaTime / header.ticksPerBeat;
        if (type === 'noteOn')
          open.set(noteNumber, notes[notes.push([time, 0, noteNumber, velocity]) - 1]);
        if (type === 'noteOff') open.get(noteNumber)[1] = time - open.get(noteNumber)[0];
      }
    }
    return { notes, said };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
