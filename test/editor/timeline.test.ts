import { beat } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { beatsOf, reopen, tap, withEditor } from '../support/project.ts';

test('rows come in order of beat, then of adding; a range leaves out its end', () =>
  withEditor(async ({ notes }) => {
    await notes.addAll([tap(4, 1), tap(1), tap(4, 2), tap(2)]);
    assert.equal(beatsOf(notes.rows({ from: 2, to: 4 })), [2]);
    await notes.add(tap(4, 0));
    assert.equal(
      notes.rows({ from: 4 }).map(({ rail }) => rail),
      [1, 2, 0],
    );
    assert.equal(beatsOf(notes.rows()), [1, 2, 4, 4, 4]);
    assert.equal(notes.rows({ from: 3, to: 1 }), []);
    await fails(() => notes.rows({ from: NaN }), 'invalid_argument', /from/);
  }));

test('neither the row that was given nor one that was read can change the project', () =>
  withEditor(async ({ notes }) => {
    const row = { ...tap(1), args: ['a'] };
    const added = notes.add(row);
    row.at = 9;
    row.args.push('b');
    await added;
    assert.throws(() => notes.rows()[0].args.push('c'), /not extensible/);
    notes.rows().pop();
    assert.equal(notes.rows(), [{ id: 1, ...tap(1), args: ['a'] }]);
  }));

test('update keeps the id, checks the result, and can take a field away', () =>
  withEditor(async ({ notes }) => {
    const { id } = await notes.add({ ...tap(1), until: 2 });
    await fails(notes.update(id, { at: 3 }), 'invalid_argument', /until \(2\) is before/);
    await fails(notes.update(id, { id: 9 }), 'invalid_argument', /id cannot change/);
    await fails(notes.update(99, { at: 3 }), 'not_found', /no row 99/);
    const { commit } = await notes.update(id, { at: 3, until: undefined });
    assert.equal(notes.rows(), [{ id, ...tap(3) }]);
    assert.is(notes.head, commit);
    assert.is((await notes.update(id, { at: 3 })).commit, commit);
  }));

test('remove takes an id, some fields or a test, and counts', () =>
  withEditor(async (editor) => {
    const { notes } = editor;
    const { ids } = await notes.addAll([
      tap(0),
      tap(0.1 + 0.2),
      tap(16 + 1 / 3),
      tap(20, 2),
      tap(21, 2),
      tap(30),
    ]);
    assert.is(await notes.remove(ids[0]), 1);
    assert.is(await notes.remove({ at: 0.3 }), 1);
    assert.is(await notes.remove({ at: beat(16, 2, 6), type: 'tap' }), 1);
    assert.is(await notes.remove(({ rail }) => rail === 2), 2);
    const { sequence } = editor;
    assert.is(await notes.remove(ids[0]), 0);
    await fails(notes.remove({}), 'invalid_argument', /every row/);
    await fails(notes.remove({ rial: 1 }), 'invalid_argument', /unknown field "rial"/);
    assert.equal([beatsOf(notes.rows()), editor.sequence], [[30], sequence]);
  }));

test('edits that are not awaited apply in order, and a bad one leaves no trace', () =>
  withEditor(async (editor) => {
    const { notes } = editor;
    const edits = [
      notes.add(tap(1)),
      notes.update(7, { at: 0 }),
      notes.update(1, { at: 2 }),
      notes.add(tap(3)),
      notes.undo(),
    ];
    assert.equal(notes.rows(), [], 'nothing shows before it is on the disk');
    const outcomes = await Promise.allSettled(edits);
    assert.equal(
      outcomes.map(({ status }) => status === 'fulfilled'),
      [true, false, true, true, true],
    );
    assert.equal([beatsOf(notes.rows()), editor.sequence], [[2], 4]);
  }));

test('an id is never given twice, even after an undo and a reopening', () =>
  withEditor(async (editor) => {
    const { id } = await editor.notes.add(tap(1));
    await editor.undo();
    const again = await reopen(editor);
    assert.is.not((await again.notes.add(tap(1))).id, id);
    await again.close();
  }));

test('keys hold any JSON, whatever they are called, and nothing else', () =>
  withEditor(async (editor) => {
    const odd = JSON.parse('{"__proto__": {"a": [1, null, "\\ud800"]}}');
    await editor.kv.set('__proto__', odd);
    await editor.kv.set('gone', 1);
    assert.equal([await editor.kv.delete('gone'), await editor.kv.delete('gone')], [true, false]);
    const cycle = [];
    cycle.push(cycle);
    await fails(editor.kv.set('k', cycle), 'out_of_range', /contains itself/);
    await fails(editor.kv.set('k', { a: [NaN] }), 'invalid_argument', /NaN at "a.0"/);
    await fails(editor.kv.set('k', new Date()), 'invalid_argument', /a Date/);
    await fails(editor.kv.set('k', undefined), 'invalid_argument', /undefined/);
    const again = await reopen(editor);
    assert.is(JSON.stringify(again.kv.entries()), JSON.stringify([['__proto__', odd]]));
    assert.is(again.kv.get('toString'), undefined);
    await again.close();
  }));

test.run();
