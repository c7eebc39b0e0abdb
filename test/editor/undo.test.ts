import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { beatsOf, reopen, tap, withEditor } from '../support/project.ts';

test('a timeline undoes its own edits, whatever came later elsewhere', () =>
  withEditor(async ({ notes, kv }) => {
    const root = notes.head;
    assert.equal([await notes.undo(), await notes.redo()], [false, false]);
    const { commit } = await notes.add(tap(1));
    await kv.set('k', 1);
    assert.is(await notes.undo(), true);
    assert.equal([notes.head, notes.rows(), kv.get('k')], [root, [], 1]);
    assert.is(await notes.redo(), true);
    assert.equal([notes.head, await notes.redo()], [commit, false]);
  }));

test('the project undoes the latest edit first, and redoes in the reverse order', () =>
  withEditor(async (editor) => {
    const state = () => [beatsOf(editor.notes.rows()), editor.kv.get('k')];
    const states = [state()];
    for (const edit of [
      () => editor.notes.add(tap(1)),
      () => editor.kv.set('k', 1),
      () => editor.notes.add(tap(2)),
    ]) {
      await edit();
      states.push(state());
    }
    for (const index of [2, 1, 0])
      assert.equal([await editor.undo(), state()], [true, states[index]]);
    assert.is(await editor.undo(), false);
    for (const index of [1, 2, 3])
      assert.equal([await editor.redo(), state()], [true, states[index]]);
    assert.is(await editor.redo(), false);
  }));

test("an edit ends the project's redo, but the timeline keeps its own", () =>
  withEditor(async (editor) => {
    await editor.notes.add(tap(1));
    await editor.undo();
    await editor.kv.set('k', 1);
    assert.equal([await editor.redo(), await editor.notes.redo()], [false, true]);
  }));

test('the state, the history and the undo position survive a reopening', () =>
  withEditor(
    async (editor) => {
      for (const at of [1, 2, 3]) await editor.notes.add(tap(at));
      await editor.undo();
      await editor.undo();
      const log = editor.notes.log();
      assert.equal(
        log.commits.map(({ id }) => id === log.head),
        [false, false, true, false],
      );
      assert.equal(log.commits[0].author, { name: 'Ré', email: 're@example.com' });
      assert.is(log.commits[0].message, 'add "tap" at 3 on rail 1');

      const again = await reopen(editor);
      assert.equal(again.notes.log(), log);
      await again.redo();
      assert.equal(beatsOf(again.notes.rows()), [1, 2]);
      await again.close();
    },
    { author: { name: 'Ré', email: 're@example.com' } },
  ));

test.run();
