import { rmSync, writeFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { tap, wavFile, withEditor } from '../support/project.ts';

const load = (deck, at, title = 'A') => ({ type: 'load', deck, at, title });
const unload = (deck, at) => ({ type: 'unload', deck, at });
const TEMPO = { type: 'tempo', at: 0, bpm: 120 };
const brief = (problems) =>
  problems.map(({ severity, rule, rowId }) => `${severity} ${rule} ${rowId}`);

test('every problem is reported at once, each with its row', () =>
  withEditor(async (editor) => {
    const path = await wavFile(1000);
    for (const [title, composer] of [
      ['A', ''],
      ['Twin', 'X'],
      ['Twin', 'Y'],
    ]) {
      await editor.addMusic({ title, composer, path, bpm: 120 });
    }
    await editor.mix.addAll([
      { ...TEMPO, at: 1 },
      load(1, 0),
      load(1, 1),
      unload(1, 2),
      unload(1, 3),
      load(2, 0, 'Nothing'),
      unload(2, 1),
      load(2, 2, 'Twin'),
      unload(2, 3),
      load(3, 0),
      { type: 'cue', deck: 3, at: 1, frame: 1000 },
      { type: 'volume', deck: 4, at: 0, gain: 1 },
    ]);
    assert.equal(brief(await editor.lint()), [
      'error no-tempo undefined',
      'error unpaired-load 3',
      'error unpaired-load 5',
      'error unknown-music 6',
      'error ambiguous-music 8',
      'error unpaired-load 10',
      'warning cue-past-end 11',
      'warning deck-not-loaded 12',
    ]);
    await fails(
      editor.render('Set'),
      'invalid_argument',
      /cannot render "Set": .*no tempo.*and 1 more/,
    );
  }));

test('a deck may be unloaded and loaded on one beat, in either order of adding', () =>
  withEditor(async (editor) => {
    await editor.addMusic({ title: 'A', path: await wavFile(1), bpm: 120 });
    await editor.mix.addAll([TEMPO, load(1, 0), load(1, 4), unload(1, 4), unload(1, 8)]);
    assert.equal(await editor.lint(), []);
  }));

test('a file that has changed is a warning; one that is spoilt or gone, an error', () =>
  withEditor(async (editor) => {
    const path = await wavFile(100);
    await editor.addMusic({ title: 'A', path, bpm: 120 });
    await editor.mix.addAll([TEMPO, load(1, 0), unload(1, 1)]);
    await wavFile(100, () => 0.5, path);
    assert.equal(brief(await editor.lint()), ['warning changed-file 2']);
    writeFileSync(path, 'text');
    assert.equal(brief(await editor.lint()), ['error unreadable-file 2']);
    rmSync(path);
    assert.equal(brief(await editor.lint()), ['error missing-file 2']);
  }));

test('notes overlap on one rail of a chart, but chords and tempo changes do not', () =>
  withEditor(async (editor) => {
    const pitched = (pitch) => ({ type: 'note', at: 20, until: 21, rail: 1, pitch, velocity: 90 });
    await editor.notes.addAll([
      { ...tap(0), until: 8 },
      tap(2),
      tap(4),
      tap(8),
      tap(2, 2),
      tap(10),
      tap(10),
      { type: 'BPM', at: 1, rail: 1, args: ['90'] },
      pitched(60),
      pitched(64),
    ]);
    await editor.mix.add(TEMPO);
    assert.equal(
      brief(await editor.lint()),
      [2, 3, 7].map((id) => `warning overlapping-notes ${id}`),
    );
  }));

test('a track is frozen, includes edits not yet awaited, and ignores later ones', () =>
  withEditor(async (editor) => {
    const path = await wavFile(1);
    for (const title of ['A', 'Unused']) void editor.addMusic({ title, path, bpm: 120 });
    void editor.mix.addAll([TEMPO, load(1, 0), unload(1, 4)]);
    const track = await editor.render('Set');
    assert.is(track.commits.mix, editor.mix.head);
    await editor.mix.remove(() => true);
    assert.equal(
      [track.frames, track.mix.length, track.music.map((m) => m.path)],
      [96_000, 3, [path]],
    );
    assert.throws(() => track.mix.pop(), /Cannot delete|read only/);
  }));

test.run();
