import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWav } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { groove } from '../support/grooves.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

const library = (command, ...args) => groovelog('library', command, ...args);

test('add, search, load in a project, push, render, and remove', async () => {
  const [folder, path, project] = [scratch(), scratch('library.db'), scratch('Café set')];
  await writeWav(groove('house', 124, { seconds: 10 }), join(folder, 'Één.wav'));
  await writeWav(groove('rock', 100, { seconds: 10 }), join(folder, 'two.wav'));
  writeFileSync(join(folder, 'bad.ogg'), 'no music');
  assert.equal(
    [library('search', path).status, library('push', path, project).status, existsSync(path)],
    [1, 1, false],
  );

  const added = library('add', path, folder);
  assert.equal(
    [added.status, added.stdout.split('\n').at(-2)],
    [1, '3 files: 2 added, 0 there already, 1 failed'],
  );
  assert.match(added.stderr, /^groovelog: .*bad\.ogg.*\n$/);
  assert.match(
    library('search', path, 'een', '--bpm', '120-130').stdout,
    /^music +0:10 +124 BPM {2}Één\n$/,
  );
  assert.match(library('similar', path, 'Één').stdout, /^\d\.\d{3} {2}music .* two\n$/);
  assert.is(library('search', path, '--bpm', '130-120').status, 2);

  groovelogJson('init', project);
  const rows = [
    { type: 'tempo', at: 0, bpm: 110 },
    { type: 'load', deck: 1, at: 0, title: 'two' },
    { type: 'unload', deck: 1, at: 8 },
  ];
  groovelogJson('add', project, JSON.stringify(rows));
  assert.equal(
    [groovelog('lint', project).status, groovelogJson('lint', project, '--library', path)],
    [1, []],
  );
  assert.match(library('push', path, project).stdout, /^track +0:04 +Café set\n$/);
  assert.equal(JSON.parse(library('search', path, 'cafe', '--json').stdout).tracks[0].music, [
    { title: 'two', composer: '' },
  ]);

  const [whole, part, stored] = [scratch('a.wav'), scratch('b.wav'), scratch('c.wav')];
  groovelogJson('render', project, '--library', path, '-o', whole);
  groovelogJson('render', path, '--track', 'Café set', '-o', stored);
  assert.ok(readFileSync(stored).equals(readFileSync(whole)));
  const { frames } = groovelogJson(
    'render',
    path,
    '--track',
    'Café set',
    '-o',
    part,
    '--from',
    6,
    '--workers',
    1,
  );
  assert.ok(
    frames === 52_364 &&
      readFileSync(part)
        .subarray(44)
        .equals(readFileSync(whole).subarray(-4 * frames)),
  );

  assert.match(library('remove', path, 'two').stderr, /played by "Café set"/);
  assert.is(library('remove', path, 'Café set').stdout, 'removed track "Café set"\n');
  assert.is(library('remove', path, 'two').stdout, 'removed music "two"\n');
  assert.match(library('remove', path, 'two').stderr, /no track or music titled "two"/);
});

test.run();
