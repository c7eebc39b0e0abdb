import { Editor } from 'groovelog';
import { EDITS, rowAt, runTrial, timed } from './trial.js';

const opened = (trial) => async (path) => {
  const editor = await Editor.open(path);
  return trial(editor.notes).finally(() => editor.close());
};
const added = ({ added }) => added;

await runTrial({
  edit: opened((notes) =>
    timed(
      () => {
        let last;
        for (let i = 0; i < EDITS; i++) last = notes.add(rowAt(i));
        return last;
      },
      () => notes.rows(),
    ),
  ),
  open: (path) => timed(async () => (await Editor.open(path)).notes.rows()),
  go: opened((notes) =>
    timed(
      () => notes.go(EDITS / 2),
      () => notes.rows(),
    ),
  ),
  diffHalf: opened((notes) => timed(() => notes.diff(EDITS / 2, EDITS), added)),
  diffStep: opened((notes) => timed(() => notes.diff(EDITS - 1, EDITS), added)),
});
