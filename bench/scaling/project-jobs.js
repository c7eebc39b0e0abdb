import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Editor, mixdownToFile, verifyProject } from 'groovelog';
import { times, writeSong } from './inputs.js';

export async function withEditor(folder, work) {
  const editor = await Editor.open(join(folder, 'project'));
  await work(editor);
  await editor.close();
}

/** A hundred calls share each sync, so that the disk's speed does not set the length of the run. */
async function repeat(count, call) {
  for (let done = 0; done < count; done += 100)
    await Promise.all(times(Math.min(100, count - done), (i) => call(done + i)));
}

/** Each note is its own commit, at a scattered place. */
const edit = (edits, folder) =>
  withEditor(folder, ({ notes }) =>
    repeat(edits, (i) => notes.add({ type: 'tap', at: ((i * 7919) % edits) / 4, rail: i % 4 })),
  );

const history = (run) => ({ size: 3000, unit: 'edits', prepare: edit, run });

/** Two decks that take turns. Each turn is a load, two effects, a change of tempo and an unload. */
function mixOf(rows) {
  return times(Math.ceil(rows / 5), (turn) => {
    const [at, deck] = [turn / 4, turn % 2];
    return [
      { type: 'tempo', at, bpm: 120 + (turn % 3) },
      { type: 'load', at, deck, title: 'A' },
      { type: 'distortion', at, until: at + 0.125, deck, drive: 0.5 },
      { type: 'filter', at, until: at + 0.25, deck, mode: 'lowpass', hz: 2000 },
      { type: 'unload', at: at + 0.25, deck },
    ];
  }).flat();
}

const mixing = (size, finish) => ({
  size,
  unit: 'rows',
  prepare: (_rows, folder) => writeSong(join(folder, 'a.wav'), 2),
  run: (rows, folder) =>
    withEditor(folder, async (editor) => {
      await editor.addMusic({ title: 'A', path: join(folder, 'a.wav'), bpm: 120 });
      await editor.mix.addAll(mixOf(rows));
      await finish(await editor.render('Set'), folder);
    }),
});

export const jobs = {
  edit: { size: 3000, unit: 'edits', run: edit },
  'export to git': history((_edits, folder) =>
    withEditor(folder, (editor) => editor.exportGit(join(folder, 'git'))),
  ),
  verify: history(async (_edits, folder) => {
    assert((await verifyProject(join(folder, 'project'))).ok);
  }),
  'undo all, redo all': history((edits, folder) =>
    withEditor(folder, async (editor) => {
      await repeat(edits, async () => assert(await editor.undo()));
      await repeat(edits, async () => assert(await editor.redo()));
    }),
  ),
  'lint and render': mixing(3000, () => {}),
  'mixdown of rows': mixing(300, (track, folder) => mixdownToFile(track, join(folder, 'set.wav'))),
};
