import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Editor, recoverProject, verifyProject } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { encodeEvent } from '#src/events/codec.js';
import { EventLog } from '#src/events/log.js';
import { fails } from '../support/fails.ts';
import { runProgram } from '../support/processes.ts';
import { beatsOf, tap, wavFile, withEditor } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

const [COUNT, PAGE] = [600, 4096];

/** Event n adds a note at beat n. Every hundredth is too large for one page. */
const [ORIGINAL, EVENTS] = await withEditor(async (editor) => {
  for (let at = 1; at <= COUNT; at++) {
    await editor.notes.add(at % 100 === 0 ? { ...tap(at), args: ['x'.repeat(9000)] } : tap(at));
  }
  return [editor.path, [...editor.events()]];
});
const BYTES = readFileSync(join(ORIGINAL, 'data.mdb'));

function copyWith(change, from = ORIGINAL) {
  const path = scratch('project');
  cpSync(from, path, { recursive: true });
  writeFileSync(join(path, 'data.mdb'), change(readFileSync(join(path, 'data.mdb'))));
  return path;
}

function recordOf(event) {
  const { bytes, start, end } = encodeEvent(event);
  return bytes.subarray(start, end);
}

/** Changes a byte in every copy of each event's record. */
const spoiling = (events) => (bytes) => {
  for (const start of events.map((event) => recordOf(event))) {
    for (let at; (at = bytes.indexOf(start)) >= 0;) bytes[at + 12] ^= 1;
  }
  return bytes;
};

async function recovered(path, look) {
  const report = await recoverProject(path, join(path, '../new'));
  const editor = await Editor.open(join(path, '../new'));
  assert.equal((await verifyProject(editor.path)).problems, []);
  await look(editor, report);
  await editor.close();
}

const inRanges = (ranges, n) => ranges.some(({ from, to }) => n >= from && n <= to);

for (const [fate, change] of Object.entries({
  emptied: () => '',
  'cut within its head': (bytes) => bytes.subarray(0, 4100),
  'cut in half': (bytes) => bytes.subarray(0, bytes.length / 2),
  'overwritten in the middle': (bytes) =>
    bytes.fill(0xa5, bytes.length / 2, bytes.length / 2 + 5 * PAGE),
  'overwritten after its head': (bytes) => bytes.fill(0xff, 2 * PAGE),
  'robbed of its first meta page': (bytes) => bytes.fill(0, 0, PAGE),
  'robbed of its second meta page': (bytes) => bytes.fill(0, PAGE, 2 * PAGE),
})) {
  test(`a log that is ${fate} is an error, is left as it is, and gives up what it has`, async () => {
    const path = copyWith(change);
    const before = readFileSync(join(path, 'data.mdb'));
    for (const readOnly of [true, false])
      await fails(Editor.open(path, { readOnly }), 'io_error', /is damaged/);
    assert.is((await verifyProject(path)).ok, false);

    const intact = EVENTS.filter((event) => before.includes(recordOf(event)));
    if (intact.length === 0) {
      await fails(recoverProject(path, join(path, '../new')), 'io_error', /all are lost/);
      assert.not.ok(existsSync(join(path, '../new')));
    } else {
      await recovered(path, ({ notes }, { recovered, lost, isEndKnown }) => {
        assert.equal(
          beatsOf(notes.rows()),
          EVENTS.map((_, i) => i + 1).filter((n) => !inRanges(lost, n)),
        );
        assert.is(isEndKnown, !fate.includes('meta'));
        // Bytes can outlive the index of their page, so a page's worth may be missed at each edge.
        assert.ok(recovered === notes.rows().length && recovered >= intact.length - 60);
      });
    }
    assert.ok(readFileSync(join(path, 'data.mdb')).equals(before));
  });
}

test('damage is found in a long log too, which is opened by its seal', () =>
  withEditor(async (editor) => {
    await Promise.all(Array.from({ length: 10_000 }, (_, at) => editor.notes.add(tap(at))));
    const events = [...editor.events({ from: 5000, to: 5000 })];
    await editor.close();
    assert.ok(existsSync(join(editor.path, 'snapshots/seal.snapshot')));
    await fails(
      Editor.open(copyWith(spoiling(events), editor.path)),
      'io_error',
      /event 5000 cannot/,
    );

    // Nor does a writer seal what was damaged behind its back.
    const [writer, file] = [await Editor.open(editor.path), join(editor.path, 'data.mdb')];
    await writer.undo();
    await sleep(20);
    writeFileSync(file, spoiling(events)(readFileSync(file)));
    await writer.close();
    await fails(Editor.open(editor.path), 'io_error', /event 5000 cannot/);
  }));

test('a missing log is damage too, not a new project', async () => {
  const path = copyWith((bytes) => bytes);
  rmSync(join(path, 'data.mdb'));
  await fails(Editor.open(path), 'io_error', /data\.mdb is missing/);
  assert.equal((await verifyProject(path)).problems, ['data.mdb is missing']);
});

test('verify and recover name exactly the events that were changed', async () => {
  const path = copyWith(spoiling([1, 57, 58, 300, 600].map((n) => EVENTS[n - 1])));
  const ranges = [
    [1, 1],
    [57, 58],
    [300, 300],
    [600, 600],
  ].map(([from, to]) => ({ from, to }));
  await fails(Editor.open(path), 'io_error', /events 1, 57–58, 300, 600 cannot be read/);
  assert.equal((await verifyProject(path)).damaged, ranges);
  await recovered(path, (_, report) =>
    assert.equal(report, { recovered: 595, lost: ranges, isEndKnown: true }),
  );
  await fails(recoverProject(path, ORIGINAL), 'invalid_argument', /already a project/);
});

test('verify finds an event that is intact but does not fit', async () => {
  const path = copyWith((bytes) => bytes);
  const log = new EventLog(path, false);
  log.stage({ ...EVENTS[0], sequence: COUNT + 1 });
  log.commit();
  await log.close();
  assert.match((await verifyProject(path)).problems.join(), /event 601 does not fit/);
});

test('whichever event of a branching history is lost, the rest make a sound project', () =>
  withEditor(async (editor) => {
    const { notes } = editor;
    await editor.addMusic({ title: 'A', path: await wavFile(1), bpm: 120 });
    await notes.addAll([tap(1), tap(2)]);
    await editor.transaction((tx) => [
      tx.notes.update(1, { at: 3 }),
      tx.music('A').add({ at: 4, bpm: 90 }),
    ]);
    await notes.tag('side');
    await editor.undo();
    await notes.add(tap(4));
    await notes.merge('side');
    await editor.music('A').redo();
    await notes.go('side');
    await notes.add(tap(99));
    const events = [...editor.events()];
    for (const event of events.slice(0, -1)) {
      await recovered(copyWith(spoiling([event]), editor.path), (copy, { lost }) => {
        assert.equal(lost, [{ from: event.sequence, to: event.sequence }]);
        assert.is(copy.notes.rows().at(-1).at, 99);
        if (event.type !== 'edit') assert.equal(copy.notes.rows(), notes.rows());
      });
    }
    await recovered(
      copyWith((bytes) => bytes, editor.path),
      async (copy) => {
        assert.equal(copy.notes.log(), notes.log());
        assert.not.match(JSON.stringify(await copy.lint()), /-file/);
      },
    );
  }));

test('no damage to any byte of the structure gives a signal, a print or a wrong project', () => {
  const random = seeded(6);
  const cases = Array.from({ length: Number(process.env.GROOVELOG_TEST_RUNS ?? 700) }, () => {
    const page = random() < 0.2 ? random.below(2) : random.below(BYTES.length / PAGE);
    const at = random.pick([random.below(170), random.below(40), PAGE - 1 - random.below(200)]);
    return [
      page * PAGE + at,
      random.pick([1, 1, 2, 8, 64]),
      random.pick([0, 1, 255, random.below(256)]),
    ];
  });
  const path = copyWith((bytes) => bytes);
  writeFileSync(join(path, 'cases'), JSON.stringify(cases));
  const source = `
    import { readFileSync, writeFileSync, writeSync } from 'node:fs';
    import { Editor } from 'groovelog';
    const path = process.argv[1];
    const original = readFileSync(path + '/data.mdb');
    for (const [at, length, value] of JSON.parse(readFileSync(path + '/cases'))) {
      writeSync(1, at + ' ' + length + ' ' + value + ' ');
      writeFileSync(path + '/data.mdb', Buffer.from(original).fill(value, at, Math.min(at + length, original.length)));
      let editor = await Editor.open(path).catch((error) => void writeSync(1, error.code + '\\n'));
      if (!editor) continue;
      for (const size of [1, 9000, 1]) await editor.kv.set('k', 'x'.repeat(size));
      await editor.close();
      editor = await Editor.open(path, { readOnly: true });
      writeSync(1, editor.sequence + ':' + editor.notes.rows().length + '\\n');
      await editor.close();
    }`;
  const { status, stdout, stderr } = runProgram(source, [path]);
  const lines = stdout.trim().split('\n');
  assert.equal([status, stderr], [0, ''], `${lines.at(-1)}: ${status} ${stderr}`);
  assert.equal(new Set(lines.map((line) => line.split(' ')[3])), new Set(['io_error', '603:600']));
});

test.run();
