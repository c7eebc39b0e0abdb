import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from '../test/support/scratch.ts';
import { EDITS } from './history/trial.js';
import { figure, heading, line, median, verdict } from './measure.ts';

const RUNS = 5;

function trial(library, name, path) {
  const script = fileURLToPath(new URL(`history/${library}.js`, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, name, path], { encoding: 'utf8' }));
}

/** Runs the libraries in turn, checks that they agree, and gives each one's medians. */
function compare(name, libraries, pathFor) {
  const runs = Array.from({ length: RUNS }, () =>
    libraries.map((library) => trial(library, name, pathFor(library))),
  );
  assert.equal(new Set(runs.flat().map(({ rows }) => rows)).size, 1, `${name}: the rows differ`);
  return libraries.map((_, i) => ({
    ms: median(runs.map((run) => run[i].ms)),
    megabytes: median(runs.map((run) => run[i].megabytes)),
  }));
}

heading(`${figure(EDITS)} one-row edits, each its own commit, not awaited singly`);
const made = {};
const [ours, yjs, loro] = compare(
  'edit',
  ['groovelog', 'yjs', 'loro'],
  (library) => (made[library] = scratch('data')),
);
const describe = ({ ms, megabytes }) =>
  `${figure((1000 * EDITS) / ms, '/s')}, peak RSS ${figure(megabytes, ' MB')}`;
line('groovelog, on disk', describe(ours));
line('Yjs, in memory, each edit undoable', describe(yjs));
line('Yjs, in memory, with no undo', describe(compare('editWithoutUndo', ['yjs'], () => '')[0]));
line('Loro, in memory', describe(loro));
verdict('speed, against Yjs with undo', yjs.ms / ours.ms, '×', { atLeast: 1 });
verdict('memory, against Yjs with undo', ours.megabytes / yjs.megabytes, '×', { atMost: 1 });
const files = readdirSync(made.groovelog, { recursive: true }).map((name) =>
  statSync(join(made.groovelog, name)),
);
const bytes = files.reduce((sum, { size }) => sum + size, 0);
verdict('bytes an edit, snapshots included', bytes / EDITS, '', { atMost: 250 });

for (const [name, label, atLeast] of [
  ['open', 'Open them, and read all rows', 2],
  ['go', 'Go to the middle', 1],
  ['diffHalf', 'Diff the middle against the head', 5],
  ['diffStep', 'Diff one step', 100],
]) {
  heading(label);
  const [mine, peer] = compare(name, ['groovelog', 'loro'], (library) => {
    const copy = scratch('data');
    cpSync(made[library], copy, { recursive: true });
    return copy;
  });
  line('groovelog; Loro', `${figure(mine.ms, ' ms')}; ${figure(peer.ms, ' ms')}`);
  verdict('times faster', peer.ms / mine.ms, '×', { atLeast });
}
