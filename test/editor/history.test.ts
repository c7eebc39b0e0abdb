import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { beatsOf, tap, wavFile, withEditor } from '../support/project.ts';

/** Makes two lines from one commit with rows 1, 2 and 3, and leaves the head on ours. */
async function fork(editor, ours, theirs) {
  const { commit: base } = await editor.notes.addAll([tap(1), tap(2), tap(3)]);
  await editor.transaction(({ notes }) => theirs(notes));
  await editor.notes.tag('theirs');
  await editor.notes.go(base);
  await editor.transaction(({ notes }) => ours(notes));
}

test('an edit after an undo starts a line, and redo follows the line last visited', () =>
  withEditor(async ({ notes }) => {
    const first = await notes.add(tap(1));
    await notes.undo();
    const second = await notes.add(tap(2));
    assert.equal(notes.log().lines, [second.commit, first.commit]);
    for (const { commit } of [first, second]) {
      await notes.go(commit);
      await notes.undo();
      await notes.redo();
      assert.is(notes.head, commit);
    }
    assert.equal(notes.diff(first.commit), {
      added: [{ id: 2, ...tap(2) }],
      removed: [{ id: 1, ...tap(1) }],
    });
  }));

test("a music's diff covers its metadata and its tempo map", () =>
  withEditor(async (editor) => {
    const { commit } = await editor.addMusic({ title: 'A', path: await wavFile(1), bpm: 120 });
    const music = editor.music('A');
    await music.add({ at: 8, bpm: 90 });
    await music.updateInfo({ firstBeat: 5 });
    const { added, removed } = music.diff(commit);
    assert.equal(
      [added, removed],
      [[music.info, { id: 1, at: 8, bpm: 90 }], [{ ...music.info, firstBeat: 0 }]],
    );
  }));

test("a merge takes both sides' changes, and one undo takes it back", () =>
  withEditor(async (editor) => {
    const { notes } = editor;
    await fork(
      editor,
      (ours) => [ours.update(1, { at: 10 }), ours.update(3, { at: 30 }), ours.add(tap(5))],
      (theirs) => [theirs.remove(2), theirs.update(3, { at: 30 }), theirs.add(tap(6))],
    );
    const before = notes.head;
    assert.equal(await notes.merge('theirs'), { merged: true, commit: notes.head, conflicts: [] });
    assert.equal(beatsOf(notes.rows()), [5, 6, 10, 30]);
    const { commits, tags } = notes.log();
    assert.equal(commits[0].parents, [before, tags.theirs]);
    assert.is((await notes.merge('theirs')).merged, false);
    await notes.undo();
    assert.is(notes.head, before);
  }));

test('conflicts are listed and change nothing, unless a side is preferred', () =>
  withEditor(async (editor) => {
    const { notes } = editor;
    await fork(
      editor,
      (ours) => [ours.update(1, { at: 10 }), ours.update(2, { at: 20 })],
      (theirs) => [theirs.update(1, { at: 11 }), theirs.remove(2), theirs.remove(3)],
    );
    const [commit, sequence] = [notes.head, editor.sequence];
    const row = (id, at) => ({ id, ...tap(at) });
    const conflicts = [
      { base: row(1, 1), ours: row(1, 10), theirs: row(1, 11) },
      { base: row(2, 2), ours: row(2, 20) },
    ];
    assert.equal(await notes.merge('theirs'), { merged: false, commit, conflicts });
    assert.is(editor.sequence, sequence);
    for (const [prefer, beats] of [
      ['ours', [10, 20]],
      ['theirs', [11]],
    ]) {
      await notes.merge('theirs', { prefer });
      assert.equal(beatsOf(notes.rows()), beats);
      await notes.undo();
    }
  }));

test('a second merge does not bring back what was removed after the first', () =>
  withEditor(async (editor) => {
    const { notes } = editor;
    await fork(
      editor,
      (ours) => ours.add(tap(5)),
      (theirs) => theirs.add(tap(6)),
    );
    await notes.merge('theirs');
    await notes.remove({ at: 6 });
    const ours = notes.head;
    await notes.go('theirs');
    const { commit } = await notes.add(tap(7));
    await notes.go(ours);
    await notes.merge(commit);
    assert.equal(beatsOf(notes.rows()), [1, 2, 3, 5, 7]);
  }));

test('a commit that is unknown, ambiguous or of another timeline is named, and nothing changes', () =>
  withEditor(async (editor) => {
    const { notes, kv } = editor;
    const { commit: foreign } = await kv.set('k', 1);
    // Among so many, some ids share their first four digits.
    const added = await Promise.all(Array.from({ length: 2000 }, (_, at) => notes.add(tap(at))));
    const starts = added.map(({ commit }) => String(commit).slice(0, 4)).sort();
    const shared = starts.find((start, i) => start === starts[i + 1]);
    await notes.tag('v1', added[0].commit.slice(0, 12).toUpperCase());
    const { sequence } = editor;

    for (const use of [
      (ref) => notes.go(ref),
      (ref) => notes.diff(ref),
      (ref) => notes.merge(ref),
      (ref) => notes.tag('t', ref),
    ]) {
      await fails(() => use('nothing'), 'not_found', /"notes" has no commit or tag "nothing"$/);
      await fails(() => use(foreign), 'not_found', `"${foreign}"; it belongs to "kv"`);
      await fails(() => use(shared), 'invalid_argument', `"${shared}" is ambiguous`);
      await fails(() => use(null), 'invalid_argument', /not null/);
    }
    await fails(kv.go('v1'), 'not_found', /belongs to "notes"/);
    await fails(notes.tag('v1'), 'invalid_argument', /"v1" already names/);
    await fails(notes.tag(''), 'invalid_argument', /a tag must be/);
    assert.is(editor.sequence, sequence);
  }));

test.run();
