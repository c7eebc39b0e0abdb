import { cpSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Editor } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EventLog } from '#src/events/log.js';
import { Snapshots } from '#src/projections/snapshots.js';
import { contentAt } from '#src/projections/state-at.js';
import { beatsOf, reopen, tap, withEditor } from '../support/project.ts';

const EDITS = 40_000;

/** One row, moved again and again in a single batch: a long log, and a small content. */
const longLog = () =>
  withEditor(async ({ notes, path }) => {
    await notes.add(tap(1));
    await Promise.all(Array.from({ length: EDITS - 1 }, (_, i) => notes.update(1, { at: i + 2 })));
    return path;
  });

/** How many events are read to open a project, and then to see each of some past states. */
async function readsFor(path, sequences) {
  const log = new EventLog(path, true);
  const { read } = log;
  let count = 0;
  log.read = (sequence) => (count++, read(sequence));
  const snapshots = new Snapshots(log);
  const state = snapshots.load();
  const counts = [count];
  for (const sequence of sequences) {
    count = 0;
    assert.equal(beatsOf(contentAt(state, sequence, snapshots).notes), [sequence]);
    counts.push(count);
  }
  await log.close();
  return counts;
}

test('opening and time travel read only a little of a long log', async () => {
  const path = await longLog();
  const [opening, ...travels] = await readsFor(path, [1, 7777, 20_000, 31_234, EDITS]);
  assert.ok(opening < 200 && Math.max(...travels) < 2000, `${opening} and ${travels.join()}`);

  rmSync(join(path, 'snapshots'), { recursive: true });
  assert.ok((await readsFor(path, [20_000]))[0] >= EDITS);
  await (await Editor.open(path)).close();
  assert.ok((await readsFor(path, []))[0] < 200, 'a writer makes them again');
});

test("another project's snapshots are passed over", async () => {
  const other = await longLog();
  await withEditor(async (editor) => {
    await Promise.all(Array.from({ length: EDITS + 1 }, (_, i) => editor.kv.set('k', i)));
    await editor.close();
    cpSync(join(other, 'snapshots'), join(editor.path, 'snapshots'), { recursive: true });
    const again = await reopen(editor);
    assert.equal([again.kv.get('k'), again.notes.rows()], [EDITS, []]);
    await again.close();
  });
});

test('rows from a snapshot are frozen like any others', () =>
  withEditor(async (editor) => {
    const row = { type: 'volume', deck: 1, at: 0, gain: { shape: 'linear', points: [0, 1] } };
    await editor.mix.addAll(Array(9000).fill(row));
    const again = await reopen(editor);
    assert.ok(readdirSync(join(again.path, 'snapshots')).some((name) => name.includes('-9000')));
    assert.ok(
      again.mix.rows().every((row) => [row, row.gain, row.gain.points].every(Object.isFrozen)),
    );
    await again.close();
  }));

test('closing often does not pile up snapshots', () =>
  withEditor(async (editor) => {
    for (let round = 0; round < 30; round++) {
      await editor.notes.addAll(Array.from({ length: 1000 }, (_, at) => tap(at)));
      editor = await reopen(editor);
    }
    await editor.close();
    const sizeOf = (name) => statSync(join(editor.path, name)).size;
    const sizes = readdirSync(join(editor.path, 'snapshots')).map((name) =>
      sizeOf(`snapshots/${name}`),
    );
    assert.ok(
      sizes.length > 0 && sizes.reduce((a, b) => a + b) < 1.5 * sizeOf('data.mdb'),
      sizes.join(),
    );
  }));

test("snapshots that cannot be written do no harm, and destroy leaves the user's files", async () => {
  await withEditor(async (editor) => {
    writeFileSync(join(editor.path, 'snapshots'), 'mine');
    await editor.notes.addAll(Array.from({ length: 9000 }, (_, at) => tap(at)));
    await editor.destroy();
    assert.equal(readdirSync(editor.path), ['snapshots']);
  });
  await withEditor(async (editor) => {
    mkdirSync(join(editor.path, 'snapshots'));
    writeFileSync(join(editor.path, 'snapshots/stage.png'), 'mine');
    await editor.notes.addAll(Array.from({ length: 9000 }, (_, at) => tap(at)));
    await editor.destroy();
    assert.equal(readdirSync(editor.path, { recursive: true }), [
      'snapshots',
      'snapshots/stage.png',
    ]);
  });
});

test.run();
