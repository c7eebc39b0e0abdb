import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { drawGraph } from '#src/cli/graph.js';
import { CLI, groovelog, groovelogJson as json } from '../support/processes.ts';
import { tap, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const NOTES = ['--timeline', 'notes'];

/** Two lines that moved one row to different beats. */
const forked = () =>
  withEditor(async ({ notes, path }) => {
    await notes.add(tap(1));
    const theirs = await notes.update(1, { at: 2 });
    await notes.undo();
    const ours = await notes.update(1, { at: 3 });
    return { path, ours: ours.commit, theirs: theirs.commit };
  });

test('tag, diff, merge, go and log, by short ids and tags', async () => {
  const { path, ours, theirs } = await forked();
  json('tag', path, 'side', theirs.slice(0, 7), ...NOTES);
  assert.equal(json('tag', path, ...NOTES), { side: theirs });
  assert.match(
    groovelog('diff', path, 'side', ...NOTES).stdout,
    /^- \{.*"at":2.*\n\+ \{.*"at":3.*\n$/,
  );

  const refused = groovelog('merge', path, 'side', ...NOTES);
  assert.is(refused.status, 1);
  assert.match(refused.stdout, /base .*"at":1.*\n.*ours .*"at":3.*\n.*theirs .*"at":2/);
  const { commit } = json('merge', path, 'side', '--prefer', 'theirs', ...NOTES);
  assert.equal(json('diff', path, theirs, commit, ...NOTES), { added: [], removed: [] });

  assert.equal(json('go', path, ours.slice(0, 8), ...NOTES), { changed: true, commit: ours });
  assert.match(
    groovelog('log', path, ...NOTES).stdout,
    new RegExp(`^@ │  ${ours.slice(0, 8)} .*\\(head\\).*\n│ \\* .*tag: side`, 'm'),
  );
  const { LINE, LOGS } = json('log', path, '--format', 'pdje', ...NOTES);
  assert.equal([LINE.map(({ OID }) => OID), LOGS[0].BACK], [[commit, theirs], ours]);
  assert.equal(Object.keys(LOGS[0]), ['OID', 'BACK', 'AUTHOR', 'EMAIL', 'TIME_STAMP']);

  json('tag', path, 'side', '--delete', ...NOTES);
  assert.match(
    groovelog('go', path, ours).stderr,
    /^groovelog: "mix" has no commit .* belongs to "notes"\n$/,
  );
});

test('the graph shows forks, merges and crossings, and stays narrow', () => {
  const draw = (links) => [
    ...drawGraph(
      links.split(' ').map(([id, ...parents]) => ({ id, parents })),
      'e',
      ({ id }) => id,
    ),
  ];
  assert.equal(draw('fec ea db cb ba a'), [
    '*  f',
    '├─╮',
    '@ │  e',
    '│ │ *  d',
    '│ * │  c',
    '│ ├─╯',
    '│ *  b',
    '├─╯',
    '*  a',
  ]);
  assert.equal(draw('dbc ca ea ba a').slice(3, 5), ['│ │ @  e', '│ ├─╯']);
  assert.ok(draw(`${'xa '.repeat(99)}a`).every((line) => line.length <= 6));
});

test('replay and import rebuild the project; a broken line leaves none', async () => {
  const { path } = await forked();
  const [copy, failed, { stdout: input }] = [
    scratch('copy'),
    scratch('failed'),
    groovelog('replay', path),
  ];
  assert.equal(json('import', copy, '-', { input }), { format: 'events', events: 4 });
  assert.is(groovelog('replay', copy).stdout, input);
  assert.equal(json('log', copy, ...NOTES), json('log', path, ...NOTES));
  assert.is(groovelog('replay', path, '--from', 2, '--to', 2).stdout, `${input.split('\n')[1]}\n`);

  const { status, stderr } = groovelog('import', failed, '-', { input: input.slice(0, -9) });
  assert.equal([status, existsSync(failed)], [1, false]);
  assert.match(stderr, /^groovelog: line 4 of standard input is not valid JSON.*\n$/);
});

test('replay can follow a writer', () =>
  withEditor(async ({ notes, path }) => {
    await notes.add(tap(1));
    const child = spawn(process.execPath, [CLI, 'replay', path, '--follow', '--to', '2']);
    await once(child.stdout, 'data');
    const [next, ended] = [once(child.stdout, 'data'), once(child, 'close')];
    await notes.undo();
    assert.equal([JSON.parse(await next).type, await ended], ['undo', [0, null]]);
  }));

test('export writes git or PDJE, and import reads the latter', async () => {
  const [{ path }, repo, pdje, copy] = [
    await forked(),
    scratch('repo'),
    scratch('pdje'),
    scratch('copy'),
  ];
  assert.is(json('export', path, '--to', 'git', '-o', repo).commits, 3);
  assert.equal(readdirSync(repo), ['.git', 'notes']);
  json('export', path, '--to', 'pdje', '-o', pdje);
  assert.is(json('import', copy, pdje).format, 'pdje');
  assert.equal(json('rows', copy, ...NOTES), json('rows', path, ...NOTES));
});

test('verify fails on damage, and recover says what was lost', async () => {
  const { path } = await forked();
  assert.is(groovelog('verify', path).stdout, '4 events, all intact\n');
  const file = join(path, 'data.mdb');
  writeFileSync(file, readFileSync(file, 'latin1').replaceAll('undo', 'und0'), 'latin1');
  const { status, stdout } = groovelog('verify', path);
  assert.equal([status, stdout], [1, 'event 3 cannot be read\n']);
  assert.match(groovelog('rows', path).stderr, /is damaged.*groovelog recover/);
  assert.match(
    groovelog('recover', path, '-o', scratch('new')).stdout,
    /^Copied 3 events to .*\nLost event 3\n$/,
  );
});

test.run();
