import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { isNameLocked, tryLockName } from '#src/events/writer-lock.js';
import { fails } from '../support/fails.ts';
import { startProgram } from '../support/processes.ts';
import { beatsOf, tap, wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

test('a missing or empty folder becomes a project, but not for a reader', async () => {
  for (const path of [scratch('a/b/set.v2'), scratch()]) {
    await fails(Editor.open(path, { readOnly: true }), 'not_found', /no project at/);
    await fails(Editor.open(path, { createIfMissing: false }), 'not_found', /no project at/);
    assert.ok(!existsSync(path) || readdirSync(path).length === 0);
    await (await Editor.open(path)).close();
    await (await Editor.open(path, { readOnly: true })).close();
  }
});

test('a file, or a folder of other things, is refused and left alone', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'data.mdb'), 'of another program');
  await fails(Editor.open(folder), 'invalid_argument', /not a groovelog project/);
  await fails(Editor.open(join(folder, 'data.mdb')), 'invalid_argument', /not a folder/);
  assert.equal(readdirSync(folder), ['data.mdb']);
});

test('a newer format is refused by name and left untouched', async () => {
  const path = await withEditor((editor) => editor.path);
  writeFileSync(join(path, 'groovelog.json'), '{"format": 99}');
  const contents = () => readdirSync(path).map((name) => readFileSync(join(path, name), 'hex'));
  const before = contents();
  await fails(Editor.open(path), 'unsupported', /format 99/);
  assert.equal(contents(), before);
});

test('a second writer is refused, by any path, until the first closes; readers are not', () =>
  withEditor(async (editor) => {
    await editor.notes.add(tap(1));
    const link = scratch('link');
    symlinkSync(editor.path, link);
    await fails(Editor.open(editor.path), 'io_error', /locked by another writer/);
    await fails(Editor.open(link), 'io_error', /locked by another writer/);
    const reader = await Editor.open(link, { readOnly: true });
    assert.equal(beatsOf(reader.notes.rows()), [1]);
    await fails(reader.notes.add(tap(2)), 'unsupported', /read-only/);
    await fails(reader.destroy(), 'unsupported', /read-only/);

    await editor.close();
    const next = await Editor.open(link);
    await reader.close();
    await next.notes.add(tap(2));
    await next.close();
  }));

test("a dead writer's lock frees itself", async () => {
  const path = scratch('project');
  const writer = startProgram(
    `import { Editor } from 'groovelog';
     await (await Editor.open(process.argv[1])).kv.set('k', 1);
     console.log('holding');
     process.stdin.resume();`,
    [path],
  );
  await writer.nextLine();
  await fails(Editor.open(path), 'io_error', /locked/).finally(writer.kill);
  const editor = await Editor.open(path);
  assert.is(editor.kv.get('k'), 1);
  await editor.close();
});

if (process.platform === 'linux') {
  test('the lock for systems without the addon also has one holder', async () => {
    const fd = openSync(scratch('lock'), 'a');
    assert.is(await isNameLocked(fd), false);
    const unlock = await tryLockName(fd);
    assert.is(await isNameLocked(fd), true);
    assert.is(await tryLockName(fd), undefined);
    unlock();
    (await tryLockName(fd))();
    closeSync(fd);
  });
}

test("destroy deletes the project's own files and nothing else", async () => {
  const editor = await Editor.open(scratch('project'));
  const path = await wavFile(10, undefined, join(editor.path, 'song.wav'));
  mkdirSync(join(editor.path, 'notes'));
  writeFileSync(join(editor.path, 'notes/data.mdb'), 'mine');
  await editor.addMusic({ title: 'A', path, bpm: 120 });
  await editor.destroy();
  const left = readdirSync(editor.path, { recursive: true });
  assert.equal(new Set(left), new Set(['notes', 'notes/data.mdb', 'song.wav']));
  await fails(editor.destroy(), 'closed', /closed/);

  const bare = await Editor.open(scratch('project'));
  await bare.destroy();
  assert.not.ok(existsSync(bare.path));
});

test.run();
