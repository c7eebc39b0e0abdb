// Writes a score, and gives its notes as a reader or another program finds them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatScore, listNotes, parseScore } from 'groovelog/score';
import { parseMidi } from 'midi-file';
import { sameNotes, tuplesOf } from './corpus.ts';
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
    says('velocity of') ? undefined : velocity,
  ]);
  sameNotes(byTime(readBack(written.text, format)), byTime(expected), written.isMoved ? 0.01 : exact, what);
  return written;
}

/** Pairing takes the first note that is near, so both lists need one order. */
const byTime = (notes) => notes.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);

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
        if (type === 'noteOn') open.set(noteNumber, notes[notes.push([time, 0, noteNumber, velocity]) - 1]);
        if (type === 'noteOff') open.get(noteNumber)[1] = time - open.get(noteNumber)[0];
      }
    }
    return { notes, said };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
