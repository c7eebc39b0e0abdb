import * as Y from 'yjs';
import { EDITS, rowAt, runTrial, timed } from './trial.js';

/** Each `set` is a transaction of its own. Nothing is written to the disk. */
function edit(withUndo) {
  const map = new Y.Doc().getMap('notes');
  if (withUndo) new Y.UndoManager(map, { captureTimeout: 0 });
  const work = () => {
    for (let i = 0; i < EDITS; i++) map.set(String(i), rowAt(i));
  };
  return timed(work, () => [...map.values()]);
}

await runTrial({ edit: () => edit(true), editWithoutUndo: () => edit(false) });
