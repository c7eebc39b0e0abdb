import { readFileSync, writeFileSync } from 'node:fs';
import { LoroDoc } from 'loro-crdt';
import { EDITS, rowAt, runTrial, timed } from './trial.js';

const load = (path) => LoroDoc.fromSnapshot(readFileSync(path));
const rowsOf = (doc) => doc.getList('notes').toJSON();
/** The version after that many edits. */
const after = (edits) => [{ peer: '1', counter: edits - 1 }];
const inserted = ([[, { diff }]]) => diff.flatMap(({ insert = [] }) => insert);

/** Its state is decoded first, as groovelog's is once it is open. */
const opened = (trial) => (path) => {
  const doc = load(path);
  rowsOf(doc);
  return trial(doc);
};

await runTrial({
  async edit(path) {
    const doc = new LoroDoc();
    doc.setPeerId('1');
    const list = doc.getList('notes');
    const edit = () => {
      for (let i = 0; i < EDITS; i++) {
        list.push(rowAt(i));
        doc.commit();
      }
    };
    const result = await timed(edit, () => rowsOf(doc));
    writeFileSync(path, doc.export({ mode: 'snapshot' }));
    return result;
  },
  open: (path) => timed(() => rowsOf(load(path))),
  go: opened((doc) =>
    timed(
      () => doc.checkout(after(EDITS / 2)),
      () => rowsOf(doc),
    ),
  ),
  diffHalf: opened((doc) => timed(() => doc.diff(after(EDITS / 2), after(EDITS)), inserted)),
  diffStep: opened((doc) => timed(() => doc.diff(after(EDITS - 1), after(EDITS)), inserted)),
});
