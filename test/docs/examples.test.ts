// The rhythm game's play is tested in cli/play.test.ts.
import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const tried = new Set();

/** Runs an example with a temporary folder of its own, and lists what it leaves there. */
function example(name, ...args) {
  tried.add(`${name}.js`);
  const folder = scratch();
  const run = spawnSync(process.execPath, [join(ROOT, 'examples', `${name}.js`), ...args], {
    cwd: folder,
    env: { ...process.env, TMPDIR: folder, TEMP: folder },
    encoding: 'utf8',
    timeout: 120_000,
  });
  return { ...run, left: readdirSync(folder) };
}

test('embed plays its track to the end, and leaves nothing', () => {
  const { status, stdout, stderr, left } = example('embed');
  assert.equal([status, stderr, left], [0, '', []]);
  assert.is(stdout, 'Warm-up: playing\nWarm-up: ended\nPlayed 1.5 s\nWarm-up: closed\n');
});

test('undo-tool gives a tour', () => {
  const { status, stdout, stderr, left } = example('undo-tool');
  assert.equal([status, stderr, left], [0, '', []]);
  assert.equal(stdout.match(/(?<=^\d: )\w+/gm), ['edit', 'edit', 'undo', 'undo', 'redo']);
  assert.match(stdout, 'There is nothing more to undo');
});

test('undo-tool steps a project, and makes none', async () => {
  const project = scratch();
  const editor = await Editor.open(project);
  for (const at of [1, 2, 3]) await editor.notes.add({ type: 'tap', rail: 0, at });
  await editor.close();

  const { status, stdout } = example('undo-tool', project, 'undo', '2');
  assert.equal([status, stdout.match(/(?<=^ {2}- .*"at":)\d/gm)], [0, ['3', '2']]);
  const reader = await Editor.open(project, { readOnly: true });
  assert.is(reader.notes.rows().length, 1);
  await reader.close();

  const missing = example('undo-tool', 'missing', 'undo');
  assert.equal([missing.status, missing.left], [1, []]);
  assert.match(missing.stderr, /^[^\n]*missing[^\n]*\n$/);
  assert.is(example('undo-tool', project).status, 2);
});

test('batch-waveforms draws its own clips, and then only what is new', () => {
  const first = example('batch-waveforms');
  assert.equal([first.status, first.stderr], [0, '']);
  const [, out] = /3 made, 0 up to date and 0 failed, in (.*)/.exec(first.stdout);
  assert.is(readdirSync(out).filter((name) => /\.wav\.(png|dat)$/.test(name)).length, 6);

  const clips = join(out, '../clips');
  writeFileSync(join(clips, 'broken.wav'), 'no audio');
  const second = example('batch-waveforms', clips, out);
  assert.is(second.status, 1);
  assert.match(second.stdout, /^failed: .*broken\.wav/m);
  assert.match(second.stdout, '0 made, 3 up to date and 1 failed');
});

test('rhythm-game makes its song, and then asks for a terminal', () => {
  const { status, stderr, left } = example('rhythm-game', '--silent');
  assert.equal([status, left], [1, []]);
  assert.match(stderr, /^[^\n]*terminal[^\n]*\n$/);
});

test('every example has been run', () => {
  const programs = readdirSync(join(ROOT, 'examples'), { withFileTypes: true })
    .filter((entry) => entry.isFile() || !tried.has(`${entry.name}.js`))
    .map(({ name }) => name);
  assert.equal(
    programs.filter((name) => !tried.has(name)),
    [],
  );
});

test.run();
