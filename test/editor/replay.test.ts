import { rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from 'groovelog';
import { lastValueFrom, toArray } from 'rxjs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { startProgram } from '../support/processes.ts';
import { beatsOf, tap, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const EVENTS = await withEditor(
  async (editor) => {
    await editor.notes.addAll([tap(1), tap(2)]);
    await editor.notes.update(1, { at: 3 });
    await editor.undo();
    await editor.notes.tag('café');
    return [...editor.events()];
  },
  { author: { name: 'Ré' } },
);
const LINES = EVENTS.map((event) => JSON.stringify(event));

function fileOf(content) {
  const path = scratch('events.jsonl');
  writeFileSync(path, content);
  return path;
}

test('events has both ends of its range, and stateAt refuses the future', () =>
  withEditor(async (editor) => {
    await editor.importEvents(EVENTS);
    assert.equal(
      [...editor.events({ from: 2, to: 3 })].map(({ type }) => type),
      ['edit', 'undo'],
    );
    assert.equal([...editor.events({ from: 9 })], []);
    assert.equal(await editor.stateAt(0), { mix: [], notes: [], music: [], kv: {} });
    assert.equal(beatsOf((await editor.stateAt(2)).notes), [2, 3]);
    await fails(editor.stateAt(5), 'out_of_range', /no event 5; the last is 4/);
    await fails(() => editor.events({ from: -1 }), 'invalid_argument', /from/);
  }));

test('a file of events reads alike however it was saved', async () => {
  const text = `${LINES.join('\r\n')}\r\n\r\n`;
  const wide = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const content of [
    `\ufeff${text}`,
    LINES.join('\r'),
    wide,
    Buffer.from(wide).swap16(),
    Buffer.from(text, 'latin1'),
  ]) {
    await withEditor(async (editor) => {
      await editor.importEvents(fileOf(content));
      assert.equal([...editor.events()], EVENTS);
    });
  }
});

test('an import goes on where the project ends, and refuses another past', () =>
  withEditor(async (editor) => {
    assert.is(await editor.importEvents(EVENTS.slice(0, 2)), 2);
    assert.is(await editor.importEvents(EVENTS.slice(0, 3)), 1);
    await editor.kv.set('mine', true);
    await fails(editor.importEvents(EVENTS), 'invalid_argument', /item 4 .* a different event/);
  }));

test('a broken line is named, and none of the import stays', () =>
  withEditor(async (editor) => {
    const seen = [];
    editor.changes$.subscribe((change) => seen.push(change));
    for (const [line, from, to, code, pattern] of [
      [2, /.{9}$/, '', 'invalid_argument', /not valid JSON/],
      [2, '"at":3', '"at":-3', 'invalid_argument', /at must be/],
      [2, '"at":1', '"at":9', 'invalid_argument', /removes "tap" at 9.*not there/],
      [2, '"added":[{"id":1', '"added":[{"id":2', 'invalid_argument', /is taken/],
      [2, '"parent":1', '"parent":0', 'invalid_argument', /starts from commit 0/],
      [2, '"parent":1', '"parent":1,"merged":7', 'invalid_argument', /no commit 7/],
      [2, '"notes"', '"music:"', 'invalid_argument', /timeline must be/],
      [3, '"to":1', '"to":0', 'invalid_argument', /undo does not lead to commit 0/],
      [3, '"sequence":3', '"sequence":4', 'invalid_argument', /does not follow event 2/],
      [4, '"commit":1', '"commit":3', 'invalid_argument', /no commit 3/],
      [4, '"version":1', '"version":2', 'unsupported', /newer groovelog/],
    ]) {
      const path = fileOf(LINES.with(line - 1, LINES[line - 1].replace(from, to)).join('\r\n'));
      const { message } = await fails(editor.importEvents(path), code, pattern);
      assert.match(message, `line ${line} of "${path}"`);
      assert.equal(
        [editor.sequence, editor.notes.rows(), editor.notes.log().commits.length, seen],
        [0, [], 1, []],
      );
    }
  }));

test('a reader in another process follows a busy writer, event by event', () =>
  withEditor(async (editor) => {
    const follower = startProgram(
      `import { Editor } from 'groovelog';
       const editor = await Editor.open(process.argv[1], { readOnly: true });
       const seen = [];
       editor.changes$.subscribe(({ sequence, type }) => {
         seen.push(sequence);
         if (type !== 'tag') return;
         console.log(JSON.stringify([seen, editor.notes.rows(), editor.notes.log()]));
         editor.close();
       });
       console.log('following');`,
      [editor.path],
    );
    await follower.nextLine();
    for (let i = 1; i <= 3000; i++) {
      await (i % 500 === 0
        ? editor.notes.go(1)
        : i % 7 === 0
          ? editor.undo()
          : editor.notes.add(tap(i)));
    }
    await editor.notes.tag('end');
    const every = Array.from({ length: editor.sequence }, (_, i) => i + 1);
    assert.equal(JSON.parse(await follower.nextLine()), [
      every,
      editor.notes.rows(),
      editor.notes.log(),
    ]);
    assert.equal(await follower.ended, [0, null]);
  }));

for (const [fate, spoil] of Object.entries({ emptied: truncateSync, deleted: rmSync })) {
  test(`when the log is ${fate} under them, the writer and a follower both say so`, () =>
    withEditor(async (editor) => {
      await editor.notes.add(tap(1));
      const follower = await Editor.open(editor.path, { readOnly: true });
      spoil(join(editor.path, 'data.mdb'));
      await fails(editor.notes.add(tap(2)), 'io_error', /damaged|deleted/);
      assert.equal(await lastValueFrom(follower.changes$.pipe(toArray())), []);
      await fails(() => follower.notes.rows(), 'io_error', /damaged|deleted/);
      await follower.close();
    }));
}

test.run();
