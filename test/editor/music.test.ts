import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { beatsOf, wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const path = await wavFile(4800);

test('a music has a tempo map and metadata in one history', () =>
  withEditor(async (editor) => {
    void editor.addMusic({ title: 'A', composer: 'X', path, bpm: 128, firstBeat: 480 });
    const music = editor.music('A');
    await music.add({ at: 64, bpm: 132 });
    await music.updateInfo({ bpm: 127 });
    assert.equal([music.info.bpm, music.info.firstBeat, music.info.audio.frames], [127, 480, 4800]);
    await music.undo();
    assert.is(music.info.bpm, 128);

    await editor.removeMusic('A');
    assert.equal(editor.listMusic(), []);
    await fails(music.add({ at: 1, bpm: 1 }), 'not_found', /no music titled "A"/);
    await editor.undo();
    assert.equal(beatsOf(editor.listMusic()[0].rows), [64]);
  }));

test('title and composer together name a music', () =>
  withEditor(async (editor) => {
    for (const [title, composer] of [
      ['A', 'X'],
      ['A', 'Y'],
      ['A/X', ''],
    ]) {
      await editor.addMusic({ title, composer, path, bpm: 120 });
    }
    await fails(
      editor.addMusic({ title: 'A', composer: 'X', path, bpm: 1 }),
      'invalid_argument',
      /already/,
    );
    await fails(() => editor.music('A'), 'invalid_argument', /composer: "X", "Y"/);
    await fails(() => editor.music('B'), 'not_found', /"B"/);
    assert.is(editor.music('A', 'Y').info.composer, 'Y');
    assert.equal(
      editor
        .timelines()
        .map(({ name }) => name)
        .slice(3),
      ['music:A/X', 'music:A/Y', 'music:A%2FX'],
    );
  }));

test('a missing, empty or non-audio file is refused, and changes nothing', () =>
  withEditor(async (editor) => {
    const [empty, text] = [scratch('empty.wav'), scratch('text.mp3')];
    writeFileSync(empty, '');
    writeFileSync(text, 'not music');
    const add = (path) => editor.addMusic({ title: 'A', path, bpm: 120 });
    await fails(add(scratch('gone.ogg')), 'not_found', /gone\.ogg/);
    await fails(add(empty), 'invalid_argument', /empty\.wav.*empty/);
    await fails(add(text), 'unsupported', /text\.mp3/);
    await fails(add(scratch()), 'invalid_argument', /not a regular file/);
    assert.equal([editor.sequence, editor.timelines().length], [0, 3]);
  }));

test('a project that is moved with its audio still finds it', async () => {
  const [before, after] = [scratch('a'), scratch('b')];
  const editor = await Editor.open(join(before, 'project'));
  const path = await wavFile(10, undefined, join(before, 'audio/a.wav'));
  await editor.addMusic({ title: 'A', path, bpm: 120 });
  await editor.mix.add({ type: 'tempo', at: 0, bpm: 120 });
  await editor.close();
  renameSync(before, after);
  const moved = await Editor.open(join(after, 'project'));
  assert.equal([moved.music('A').info.path, await moved.lint()], ['../audio/a.wav', []]);
  await moved.close();
});

test.run();
