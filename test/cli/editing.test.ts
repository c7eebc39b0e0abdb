import { existsSync, writeFileSync } from 'node:fs';
import { decodeAudio } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { groovelog, groovelogJson as json } from '../support/processes.ts';
import { beatsOf, tap, wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

test('from init to a rendered file', async () => {
  const [project, file, output] = [scratch('set'), scratch('ROWS.JSON'), scratch('set.wav')];
  json('init', project);
  assert.is(groovelog('lint', project).status, 1);
  json('add', project, '--music', await wavFile(48_000), '--bpm', 120, '--title', 'Café');
  const rows = [
    { type: 'tempo', at: 0, bpm: 120 },
    { type: 'load', at: 0, deck: 1, title: 'Café' },
  ];
  writeFileSync(file, `\ufeff${rows.map((row) => JSON.stringify(row)).join('\r\n')}`, 'utf16le');
  json('add', project, file, '-', '-m', 'Play it', '--author', 'Ré <re@example.com>', {
    input: '{"type":"unload","at":1,"deck":1}',
  });
  json('add', project, '{"type":"pause","at":0,"deck":1}');

  assert.is(json('undo', project).changed, true);
  assert.equal(
    json('rows', project).map(({ type }) => type),
    ['tempo', 'load', 'unload'],
  );
  const { head, commits } = json('log', project);
  assert.equal(
    [head, commits[1].message, commits[1].author],
    [commits[1].id, 'Play it', { name: 'Ré', email: 're@example.com' }],
  );
  assert.equal(json('lint', project), []);
  assert.is(json('render', project, '-o', output, '--bits', 24).frames, 24_000);
  assert.equal([...new Set((await decodeAudio(output)).samples)], [0.25]);

  assert.is(json('redo', project, '--timeline', 'notes').changed, false);
  assert.is(json('redo', project).commits.mix, commits[0].id);
});

test('while another program holds a project, it can be read but not changed', () =>
  withEditor(async (editor) => {
    await editor.notes.addAll([tap(1), tap(2), tap(3)]);
    assert.equal(beatsOf(json('rows', editor.path, '-t', 'notes', '--from', 2, '--to', 3)), [2]);
    const { status, stderr } = groovelog('undo', editor.path);
    assert.is(status, 1);
    assert.match(stderr, /^groovelog: .*locked by another writer.*\n$/);
  }));

test('a failure is one line and status 1, wrong usage is 2, and neither makes anything', async () => {
  const [project, missing] = [scratch('set'), scratch('missing')];
  json('init', project);
  for (const [expected, pattern, ...args] of [
    [1, /no project at/, 'rows', missing],
    [1, /no project at/, 'add', missing, '{}'],
    [1, /bpm is missing/, 'add', project, '{"type":"tempo","at":0}'],
    [1, /not valid JSON/, 'add', project, '{type}'],
    [1, /no timeline "drums"/, 'log', project, '-t', 'drums'],
    [1, /no tempo/, 'render', project, '-o', missing],
    [1, /no beat was found/, 'add', project, '--music', await wavFile(4800)],
    [2, /--bits/, 'render', project, '-o', missing, '--bits', 8],
    [2, /unknown command/, 'frobnicate'],
  ]) {
    const { status, stdout, stderr } = groovelog(...args);
    assert.equal([status, stdout, stderr.split('\n').length], [expected, '', 2], stderr);
    assert.match(stderr, pattern);
  }
  assert.equal([existsSync(missing), json('init', project).sequence], [false, 0]);
});

test.run();
