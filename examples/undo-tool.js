// Steps a project back or forward, and shows each row that comes or goes.
//
//   node examples/undo-tool.js                        a tour, on a project that it makes itself
//   node examples/undo-tool.js my-project undo 3      takes back three edits
//   node examples/undo-tool.js my-project redo        restores one
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Editor, GroovelogError } from 'groovelog';

/** `changes$` tells what an undo did just as it does for an edit, so one printer serves both. */
function show({ sequence, type, changes }) {
  for (const { timeline, added, removed } of changes) {
    console.log(`${sequence}: ${type} in ${timeline}`);
    for (const row of removed) console.log(`  - ${JSON.stringify(row)}`);
    for (const row of added) console.log(`  + ${JSON.stringify(row)}`);
  }
}

async function step(project, direction, count) {
  const editor = await Editor.open(project, { createIfMissing: false });
  try {
    editor.changes$.subscribe(show);
    let done = 0;
    while (done < count && (await editor[direction]())) done++;
    if (done < count) console.log(`There is nothing more to ${direction}`);
  } finally {
    await editor.close();
  }
}

async function tour() {
  const project = await mkdtemp(join(tmpdir(), 'groovelog-undo-'));
  try {
    const editor = await Editor.open(project);
    editor.changes$.subscribe(show);
    const { id } = await editor.notes.add({ type: 'tap', rail: 0, at: 4 });
    await editor.notes.update(id, { at: 4.5 });
    await editor.close();
    // The history is in the project's log, so it outlasts the editor that made it.
    await step(project, 'undo', 3);
    await step(project, 'redo', 1);
  } finally {
    await rm(project, { recursive: true });
  }
}

const [project, direction, count = '1'] = process.argv.slice(2);
try {
  if (project === undefined) {
    await tour();
  } else if (['undo', 'redo'].includes(direction) && /^\d+$/.test(count)) {
    await step(project, direction, Number(count));
  } else {
    console.error('usage: node examples/undo-tool.js [<project> undo|redo [count]]');
    process.exitCode = 2;
  }
} catch (error) {
  if (!(error instanceof GroovelogError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
