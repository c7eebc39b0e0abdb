import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beat } from 'groovelog';
import { formatScore, parseScore, readScore, writeScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sameNotes } from '../support/corpus.ts';
import { fails } from '../support/fails.ts';
import { needing, SONGS } from '../support/needs.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { tap, withEditor } from '../support/project.ts';
import { heard, openmsxFiles, part, richScore } from '../support/scores.ts';
import { scratch } from '../support/scratch.ts';

test('a score goes in as one undoable edit, and comes back whole', () =>
  withEditor(async (editor) => {
    const report = await editor.importScore(richScore());
    assert.equal(report, {
      tracks: 3,
      notes: 7,
      rows: { added: 9, updated: 0, removed: 0 },
      changed: true,
      warnings: [],
    });
    assert.equal([editor.sequence, await editor.lint()], [1, []]);
    const { id: _id, ...last } = editor.notes.rows().findLast(({ rail }) => rail === 0);
    assert.equal(last, { type: 'note', at: 2, rail: 0, until: 4, pitch: 67, velocity: 90 });
    assert.equal(await editor.exportScore(), richScore());
    assert.is((await editor.importScore(richScore())).changed, false);
    await editor.undo();
    assert.equal(await editor.stateAt(2), await editor.stateAt(0));
    assert.equal(await editor.exportScore({ sequence: 1 }), richScore());
  }));

test('a new version commits only what differs, even with its tracks in another order', () =>
  withEditor(async (editor) => {
    await editor.importScore(richScore());
    const next = richScore();
    next.tracks[0].notes[1].velocity = 1;
    next.tracks[2].notes.pop();
    next.tracks = [part([[1, 1, 99]], { name: 'New' }), next.tracks[2], next.tracks[0]];
    next.markers = [];
    assert.equal((await editor.importScore(next)).rows, { added: 1, updated: 1, removed: 3 });
    const { added, removed } = editor.notes.diff(1);
    assert.equal(
      [added.map(({ pitch }) => pitch), removed.map(({ pitch }) => pitch)],
      [
        [99, 64],
        [36, 48, 64, 38],
      ],
    );
    assert.is(added[1].id, removed[2].id);
    assert.equal(
      editor.kv.diff(1).removed.map(({ key }) => key),
      ['groovelog.score', 'groovelog.score.markers', 'groovelog.score.track.1'],
    );
    assert.equal(heard(await editor.exportScore()), heard(next));
  }));

test("it leaves a project's own rows alone, and exports them and later edits exactly", () =>
  withEditor(async (editor) => {
    await editor.mix.addAll([
      { type: 'tempo', at: 0, bpm: 60 },
      { type: 'tempo', at: 50, bpm: 70 },
    ]);
    await editor.notes.addAll([
      tap(1),
      { type: 'note', at: beat(1, 1, 7), until: 2, rail: 0, pitch: 30 },
    ]);
    await editor.kv.set('score', 9000);
    const tune = { resolution: 4, tracks: [part([[4, 4, 60]])] };
    await editor.importScore(tune);
    await editor.importScore(tune);
    const warnings = [];
    const score = await editor.exportScore({ onWarning: (message) => warnings.push(message) });
    assert.equal(
      [score.resolution, score.tempos, score.tracks.length],
      [
        28,
        [
          { time: 0, qpm: 120 },
          { time: 1400, qpm: 70 },
        ],
        2,
      ],
    );
    sameNotes(
      heard(score),
      [
        [0.5, 0.5, 60],
        [4 / 7, 3 / 7, 30],
      ],
      1e-12,
    );
    assert.match(warnings.join(), /^1 of the note rows have no pitch/);
    await editor.kv.set('groovelog.score', { version: 2 });
    await fails(editor.importScore(tune), 'unsupported', /newer groovelog/);
  }));

needing(test, 'openmsx')('a real MIDI file comes out of a project as it would out of a score', () =>
  withEditor(async (editor) => {
    for (const path of openmsxFiles().slice(0, 3)) {
      await editor.importScore(path);
      const canonical = (score) => {
        const back = parseScore(formatScore(score, 'midi'));
        for (const { notes } of back.tracks)
          notes.sort((a, b) => a.time - b.time || a.pitch - b.pitch);
        return JSON.stringify(back);
      };
      assert.is(
        canonical(await editor.exportScore()),
        canonical(parseScore(readFileSync(path))),
        path,
      );
    }
  }),
);

test('the commands import, diff, export, convert and check', async () => {
  const [project, first, second, out] = ['project', 'a.mid', 'b.MID', 'out.mid'].map((name) =>
    scratch(name),
  );
  const next = richScore();
  next.tracks[0].notes[0].pitch = 61;
  await Promise.all([writeScore(richScore(), first), writeScore(next, second)]);
  assert.is(groovelogJson('import', project, first).notes, 7);
  assert.is(
    groovelog('import', project, second).stdout,
    'Imported 7 notes in 3 tracks: 1 row added, 0 updated, 1 removed\n',
  );
  const [, parent] = groovelogJson('log', project, '-t', 'notes').commits;
  assert.match(
    groovelog('diff', project, parent.id, '-t', 'notes').stdout,
    /^-.*"pitch":60.*\n\+.*"pitch":61.*\n$/,
  );
  groovelogJson('export', project, '--to', 'midi', '-o', out);
  assert.equal(readFileSync(out), readFileSync(second));

  const abc = scratch('x.abc');
  const converted = groovelog('convert', first, abc);
  assert.match(converted.stderr, /ABC cannot hold.*pitch bends/);
  sameNotes(
    heard(await readScore(abc), 'beats'),
    heard(richScore(), 'beats').map((note) => note.slice(0, 3)),
    0.01,
  );
  const piped = groovelog('convert', '-', '-', '--to', 'json', '--quantize', 2, {
    input: 'piano: c d\n',
  });
  assert.equal(heard(parseScore(piped.stdout), 'beats'), [
    [0, 1, 60, 69],
    [1, 1, 62, 69],
  ]);
  assert.match(groovelog('convert', first, first).stderr, /it is the input/);
  const checked = groovelog('check', first);
  assert.equal([checked.status, /overlapping-notes/.test(checked.stdout)], [1, true]);

  const [broken, unmade] = [scratch('bad.alda'), scratch('project')];
  writeFileSync(broken, 'piano:\n  c d ]\n');
  const { status, stderr } = groovelog('import', unmade, broken);
  assert.match(stderr, /^groovelog: line 2, column 7 of .*\n {4}c d \]\n {8}\^\n$/);
  assert.equal([status, existsSync(unmade)], [1, false]);
});

needing(test, 'songs')(
  "a guitar game's MIDI file is a chart, unless it is asked for as a score",
  () => {
    const path = `${SONGS}/Feelings/notes.mid`;
    const formatOf = (...args) =>
      JSON.parse(groovelog('import', scratch('project'), path, '--json', ...args).stdout).format;
    assert.equal([formatOf(), formatOf('--as', 'score')], ['midi', 'score']);
  },
);

test.run();
