import { Editor, mixdown } from 'groovelog';
import { readNpy, readScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseEvent } from '#src/events/event-schema.js';
import { EventLog } from '#src/events/log.js';
import { requireRoomFor } from '#src/projections/draft.js';
import { trackOf } from '../support/mixing.ts';
import { tap, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';
import { chars, doubling, holes, invalid, over, sparseFile, times } from './support.ts';

test('the last event that a log can number', async () => {
  const full = { last: 2 ** 31 - 1 };
  const stage = () => EventLog.prototype.stage.call(full, { sequence: 2 ** 31 });
  await over(stage, /at most 2147483647 events/);
});

test('an edit that is too large leaves no trace, and the next is taken', () =>
  withEditor(async (editor) => {
    const value = chars(2 ** 24 - 1);
    const edit = editor.transaction((tx) => void times(9, (i) => tx.kv.set(`k${i}`, value)));
    await over(edit, /at most 128 MiB/);
    await editor.notes.add(tap(0));
    assert.equal([editor.sequence, editor.kv.entries()], [1, []]);
  }));

test('rows in a timeline', async () => {
  await withEditor(({ notes }) => over(notes.addAll(holes(10_000_001)), /at most 10000000 rows/));
  const full = { table: { size: 10_000_000 } };
  requireRoomFor(full, { added: [tap(0)], removed: [tap(1)] });
  await over(() => requireRoomFor(full, { added: [tap(0)], removed: [] }), /10000000 rows/);
});

test('timelines in one event', async () => {
  const head = { sequence: 1, version: 1, time: 0, author: { name: '', email: '' } };
  const many = holes(1_000_001);
  await invalid(() => parseEvent({ ...head, type: 'edit', changes: many }), /1 to 1000000 items/);
  await invalid(() => parseEvent({ ...head, type: 'undo', moves: many }), /1 to 1000000 items/);
});

test('the fields of rows, music and commits', () =>
  withEditor(async (editor) => {
    const { mix, notes, kv } = editor;
    const [long, deck] = [chars(1001), { at: 0, deck: 1 }];
    const music = { title: 'A', path: 'a.wav', bpm: 120 };
    const gain = { shape: 'linear', points: holes(10_001) };
    await invalid(notes.add(tap(10_000_001)), /at must be .* to 10000000/);
    await invalid(mix.add({ ...deck, type: 'cue', frame: 4_147_200_001 }), /to 4147200000/);
    await invalid(mix.add({ type: 'tempo', at: 0, bpm: 10_001 }), /from 1 to 10000/);
    await invalid(mix.add({ ...deck, type: 'volume', gain }), /1 to 10000 items/);
    await invalid(notes.add({ ...tap(0), type: long }), /type .* to 1000 whole/);
    await invalid(notes.add({ ...tap(0), args: [chars(10_001)] }), /args\[0\] .* to 10000 whole/);
    await invalid(editor.addMusic({ ...music, title: long }), /title .* to 1000 whole/);
    await invalid(editor.addMusic({ ...music, composer: long }), /composer .* to 1000 whole/);
    await invalid(kv.set(long, 1), /key .* to 1000 whole/);
    await invalid(notes.tag(long), /to 1000 whole/);
    await invalid(
      editor.transaction(() => {}, { message: chars(100_001) }),
      /to 100000 whole/,
    );
    await invalid(
      Editor.open(scratch('p'), { author: { name: long, email: '' } }),
      /to 1000 whole/,
    );
    assert.is(editor.sequence, 0);
  }));

test("a key's value", () =>
  withEditor(async ({ kv }) => {
    const nested = (depth) => times(depth, () => 0).reduce((inner) => [inner], 1);
    await kv.set('k', nested(100));
    await over(kv.set('k', nested(101)), /deeper than 100 levels/);
    await over(kv.set('k', chars(2 ** 24)), /larger than 16777216/);
    await over(kv.set('k', [chars(2 ** 24 - 1000), doubling(60)]), /larger than 16777216/);
  }));

test('a file, and a line of events', async () => {
  const path = sparseFile('large', 2 ** 28 + 1, '{}');
  for (const read of [readScore, readNpy]) await over(read(path), /large" is larger than 256 MiB/);
  await withEditor((editor) => over(editor.importEvents(path), /a line of .* larger than 256 MiB/));
});

test("a mix's decks, and its length in memory", async () => {
  const loads = times(1024, (i) => [
    { type: 'load', at: 0, deck: i + 2, title: 'A' },
    { type: 'unload', at: 1, deck: i + 2 },
  ]);
  await over(mixdown(trackOf('/gone.wav', loads.flat())), /1025 decks, and the limit is 1024/);
  await over(mixdown(trackOf('/gone.wav', [], { beats: 23_000 })), /4 GiB.*mixdownToFile/);
});

test.run();
