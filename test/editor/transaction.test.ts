import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { beatsOf, tap, withEditor } from '../support/project.ts';

const TEMPO = { type: 'tempo', at: 0, bpm: 120 };

test('a transaction is one event, sees its own changes, and is undone as one', () =>
  withEditor(async (editor) => {
    const body = (tx) => {
      tx.mix.add(TEMPO);
      const { ids } = tx.notes.addAll([tap(1), tap(2)]);
      tx.notes.update(ids[0], { at: 3 });
      tx.notes.remove(ids[1]);
      tx.kv.set('beats', beatsOf(tx.notes.rows()));
    };
    const { commits } = await editor.transaction(body, { message: 'Set up' });
    assert.equal(commits, { mix: editor.mix.head, notes: editor.notes.head, kv: editor.kv.head });
    assert.equal([editor.sequence, editor.kv.get('beats')], [1, [3]]);
    assert.is(editor.notes.log().commits[0].message, 'Set up');
    await editor.undo();
    assert.equal([editor.mix.rows(), editor.notes.rows(), editor.kv.entries()], [[], [], []]);
  }));

test('one that throws, is asynchronous or cancels itself out leaves no trace', () =>
  withEditor(async (editor) => {
    const bad = (tx) => [tx.mix.add(TEMPO), tx.notes.add(tap(NaN))];
    await fails(editor.transaction(bad), 'invalid_argument', /at must be/);
    const late = async (tx) => {
      tx.mix.add(TEMPO);
      await Promise.resolve();
      tx.notes.add(tap(1));
    };
    await fails(editor.transaction(late), 'invalid_argument', /synchronous/);
    await editor.transaction((tx) => tx.mix.remove(tx.mix.add(TEMPO).id));
    assert.equal([editor.sequence, editor.mix.rows()], [0, []]);
  }));

test('a transaction is of no use once it has ended', () =>
  withEditor(async (editor) => {
    let kept;
    await editor.transaction((tx) => (kept = tx));
    await fails(() => kept.notes.add(tap(1)), 'closed', /has ended/);
  }));

test.run();
