import { Editor } from 'groovelog';
import { open } from 'lmdb';
import { scratch } from '../test/support/scratch.ts';
import { rowAt } from './history/trial.js';
import { figure, heading, line, median, time, verdict } from './measure.ts';

heading('One awaited edit or undo, synced to the disk');
const [ROUNDS, CALLS] = [15, 200];

async function projectWith(rows) {
  const editor = await Editor.open(scratch('project'));
  for (let start = 0; start < rows; start += 10_000) {
    await editor.notes.addAll(
      Array.from({ length: Math.min(rows, 10_000) }, (_, i) => rowAt(start + i)),
    );
  }
  await editor.close();
  return Editor.open(editor.path);
}

const [small, large] = [await projectWith(100), await projectWith(1_000_000)];
const db = open({ path: scratch('bare'), overlappingSync: false, keyEncoding: 'uint32' });
let key = 0;
const contenders = {
  'bare LMDB transactionSync': (i) => db.transactionSync(() => db.putSync(++key, rowAt(i))),
  'edit, 100 rows': (i) => small.notes.add(rowAt(i)),
  'undo, 100 rows': () => small.undo(),
  'edit, 1,000,000 rows': (i) => large.notes.add(rowAt(i)),
  'undo, 1,000,000 rows': () => large.undo(),
};

// They take turns, because the disk's own speed drifts.
const rounds = Object.values(contenders).map(() => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, call] of Object.values(contenders).entries()) {
    const calls = async () => {
      for (let i = 0; i < CALLS; i++) await call(i);
    };
    rounds[index].push((await time(calls)) / CALLS);
  }
}
await Promise.all([small.close(), large.close(), db.close()]);

const [bare, edit, undo, largeEdit, largeUndo] = rounds.map(median);
for (const [i, label] of Object.keys(contenders).entries())
  line(label, figure(1000 / median(rounds[i]), '/s'));
verdict("the slower one's rate, against LMDB's", bare / Math.max(edit, undo), '×', {
  atLeast: 0.5,
});
verdict('time at 1,000,000 rows, against 100', Math.max(largeEdit / edit, largeUndo / undo), '×', {
  atMost: 1.3,
});
