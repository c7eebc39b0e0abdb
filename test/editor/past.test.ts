import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { trackOf } from '../support/mixing.ts';
import { startProgram } from '../support/processes.ts';
import { tap, wavFile, withEditor } from '../support/project.ts';

test('pages of the log join up to the whole of it', () =>
  withEditor(async ({ notes }) => {
    for (let at = 0; at < 7; at++) await notes.add(tap(at));
    const pages = [0, 3, 6, 9].flatMap((offset) => notes.log({ offset, limit: 3 }).commits);
    assert.equal(pages, notes.log().commits);
    await fails(() => notes.log({ offset: -1 }), 'invalid_argument', /offset/);
  }));

test('lint and render of a past event give what they gave then', () =>
  withEditor(async (editor) => {
    const path = await wavFile(48_000);
    const steps = [
      () => editor.addMusic({ title: 'A', path, bpm: 120 }),
      () => editor.mix.addAll(trackOf(path, []).mix),
      () => editor.notes.addAll([tap(1), tap(1)]),
      () => editor.music('A').updateInfo({ bpm: 100 }),
      () => editor.undo(),
      () => editor.removeMusic('A'),
    ];
    const look = async (options) => [
      await editor.lint(options),
      await editor.render('x', options).catch(String),
    ];
    const seen = [await look({})];
    for (const step of steps) seen.push(await step().then(() => look({})));
    for (const [sequence, then] of seen.entries()) assert.equal(await look({ sequence }), then);
    await fails(editor.lint({ sequence: 7 }), 'out_of_range', /no event 7/);
  }));

test('a reader can tell whether there is a writer, and its asking never keeps one out', async () => {
  const path = await withEditor(
    async (editor) => (assert.is(await editor.hasWriter(), true), editor.path),
  );
  const asker = startProgram(
    `import { Editor } from 'groovelog';
     const editor = await Editor.open(process.argv[1], { readOnly: true });
     for (let last; ; ) if (last !== (last = await editor.hasWriter())) console.log(last);`,
    [path],
  );
  try {
    assert.is(await asker.nextLine(), 'false');
    for (let i = 0; i < 60; i++) {
      const writer = await Editor.open(path);
      assert.is(await asker.nextLine(), 'true');
      await writer.close();
      assert.is(await asker.nextLine(), 'false');
    }
  } finally {
    await asker.kill();
  }
});

test.run();
