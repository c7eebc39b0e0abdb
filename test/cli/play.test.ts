import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { Editor } from 'groovelog';
import { replayPlay } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { until } from '../support/until.ts';
import { tonesFile, trackOf } from '../support/mixing.ts';
import { needing } from '../support/needs.ts';
import { groovelog, ROOT, startGroovelog } from '../support/processes.ts';
import { tap, withEditor } from '../support/project.ts';
import { alsaWith } from '../support/sound-systems.ts';

const tone = await tonesFile(2, [440]);
const project = await withEditor(async (editor) => {
  await editor.addMusic({ title: 'A', path: tone, bpm: 120 });
  await editor.mix.addAll(trackOf(tone, [], { beats: 4 }).mix);
  await editor.notes.addAll([tap(0), { ...tap(0.5, 2), until: 1 }, tap(1, 3)]);
  return editor.path;
});

test('it plays a project or a file from a time on, and shows the position', () => {
  for (const source of [project, tone]) {
    const args = [source, '--output', 'null', '--start', '1.25', '--json'];
    const { status, stdout, stderr } = groovelog('play', ...args);
    assert.equal([status, JSON.parse(stdout).frames], [0, 36_000]);
    assert.match(stderr, /^0:01 \/ 0:02$/m);
  }
});

test('Ctrl-C ends a loop with 130', async () => {
  const run = startGroovelog('play', project, '--output', 'null', '--loop', '--start', '1.9');
  await until(() => run.stderr.includes('0:01'));
  run.child.kill('SIGINT');
  assert.is(await run.ended, 130);
});

test('Ctrl-C at any moment of loading ends it', async () => {
  for (let delay = 300; delay <= 1200; delay += 150) {
    const run = startGroovelog('play', project, '--output', 'null', '--loop');
    await sleep(delay);
    run.child.kill('SIGINT');
    await until(() => run.child.exitCode === 130 || run.child.signalCode === 'SIGINT');
  }
});

test('what cannot be played is named', () => {
  const play = (...args) => groovelog('play', '--output', 'null', ...args);
  assert.is(play().status, 2);
  assert.match(play('missing.ogg').stderr, /missing\.ogg/);
  assert.match(play(tone, '--start', '9').stderr, /past the end, at 0:02/);
});

needing(test, 'naudiodon')('with no device it says how to do without', () => {
  const env = { ...process.env, ...alsaWith('pcm.!default { type hw card 99 }') };
  const { status, stdout, stderr } = groovelog('play', tone, { env });
  assert.equal([status, stdout], [1, '']);
  assert.match(stderr, /^groovelog: there is no sound device.*--output null\)\n$/);
});

test('the example game plays itself, and saves a play that replays', async () => {
  const args = ['examples/rhythm-game.js', project, '--auto', '--silent'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  assert.is(status, 0);
  const [, perfect, missed] = /(\d) perfect, 0 good, (\d) missed/.exec(stdout).map(Number);
  const editor = await Editor.open(project);
  const { hits, misses } = replayPlay(editor.kv.get(/Saved as "(.*)"/.exec(stdout)[1]));
  await editor.close();
  assert.equal([hits.length, misses.length, perfect + missed], [perfect, missed, 4]);
  assert.ok(perfect > 0);
});

test.run();
