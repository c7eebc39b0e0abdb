import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { runProgram } from '../support/processes.ts';
import { beatsOf, reopen, tap, wavFile, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

test('changes$ tells of each event once it is on the disk, and completes on close', () =>
  withEditor(async (editor) => {
    const seen = [];
    editor.changes$.subscribe({
      next: ({ sequence, type, changes: [{ timeline, commit, added, removed }] }) =>
        seen.push([sequence, type, timeline, commit, beatsOf(added), beatsOf(removed)]),
      complete: () => seen.push('complete'),
    });
    const root = editor.notes.head;
    const [{ commit }] = await Promise.all([
      editor.notes.add(tap(1)),
      editor.undo(),
      editor.undo(),
    ]);
    await editor.close();
    assert.equal(seen, [
      [1, 'edit', 'notes', commit, [1], []],
      [2, 'undo', 'notes', root, [], [1]],
      'complete',
    ]);
  }));

test('a subscriber may edit', () =>
  withEditor(async (editor) => {
    const echoed = new Promise((resolve) =>
      editor.changes$.subscribe(
        ({ sequence }) => sequence === 1 && resolve(editor.notes.add(tap(2))),
      ),
    );
    await editor.notes.add(tap(1));
    await echoed;
    assert.equal(beatsOf(editor.notes.rows()), [1, 2]);
  }));

test('close finishes the edits already made, and then refuses everything', async () => {
  const editor = await Editor.open(scratch('project'));
  const edits = [
    editor.addMusic({ title: 'A', path: await wavFile(1), bpm: 1 }),
    editor.notes.add(tap(1)),
  ];
  const closing = editor[Symbol.asyncDispose]();
  await fails(editor.notes.add(tap(2)), 'closed', /is closed/);
  await Promise.all([closing, ...edits]);
  for (const use of [
    () => editor.notes.rows(),
    () => editor.mix.head,
    () => editor.kv.get('k'),
    () => editor.mix.log(),
    () => editor.undo(),
    () => editor.lint(),
    () => editor.render('x'),
  ]) {
    await fails(use, 'closed', /is closed/);
  }
  const again = await reopen(editor);
  assert.is(again.sequence, 2);
  await again.close();
});

test('bad options are refused by name', async () => {
  await fails(Editor.open(''), 'invalid_argument', /must be a path/);
  await fails(Editor.open(scratch(), { readonly: true }), 'invalid_argument', /"readonly"/);
  await fails(Editor.open(scratch(), { author: 'me' }), 'invalid_argument', /author/);
});

const PROGRAM = `
  import { Editor } from 'groovelog';
  const editor = await Editor.open(process.argv[1]);
  await editor.addMusic({ title: 'A', path: process.argv[2], bpm: 120 });
  const threads = () => process.report.getReport().workers.length;`;

test('close leaves no thread running, and the library prints nothing', async () => {
  const source = `${PROGRAM} const before = threads(); await editor.close(); console.log(before, threads());`;
  const { status, stdout, stderr } = runProgram(source, [scratch('project'), await wavFile(1)]);
  assert.equal([status, stdout, stderr], [0, '1 0\n', '']);
});

test('a program that forgets to close still ends', async () => {
  const { status, stderr } = runProgram(PROGRAM, [scratch('project'), await wavFile(1)]);
  assert.equal([status, stderr], [0, '']);
});

test.run();
