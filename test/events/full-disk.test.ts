import { spawnSync } from 'node:child_process';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing, runs } from '../support/needs.ts';
import { ROOT } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

/** `fill` and `free` take away the room, and give it back. */
const program = (fill, free) => `
  import assert from 'node:assert/strict';
  import { execFileSync } from 'node:child_process';
  import { rmSync, writeFileSync } from 'node:fs';
  import { Editor, verifyProject } from 'groovelog';
  const folder = process.argv[1];
  let editor = await Editor.open(folder + '/project');
  const rows = Array(300).fill({ type: 'tap', rail: 1, at: 0 });
  let [kept, told] = [0, 0];
  editor.changes$.subscribe(() => told++);
  for (let round = 0; round < 3; round++) {
    await editor.notes.addAll(rows).then(() => kept++);
    ${fill};
    const errors = [];
    while (errors.length < 4) {
      const edits = [1, 2].map(() => editor.notes.addAll(rows).then(() => kept++, (error) => errors.push(error)));
      await Promise.all(edits);
    }
    assert.deepEqual([editor.sequence, told, editor.notes.rows().length], [kept, kept, 300 * kept]);
    console.log(errors[0].code, errors[0].message);
    ${free};
  }
  await editor.undo();
  await editor.close();
  editor = await Editor.open(folder + '/project');
  assert.equal(editor.notes.rows().length, 300 * (kept - 1));
  assert.deepEqual((await verifyProject(editor.path)).problems, []);`;

function run(command, args, source, folder) {
  const node = [process.execPath, '--input-type=module', '-e', source, folder];
  return spawnSync(command, [...args, ...node], { cwd: ROOT, encoding: 'utf8', timeout: 60_000 });
}

needing(test, 'prlimit')(
  'a write that fails rejects its edits, and work goes on afterwards',
  () => {
    const limit = (size) =>
      `execFileSync('prlimit', ['--pid', process.pid, '--fsize=' + ${size} + ':'])`;
    const source = program(limit('100_000 * (round + 1)'), limit('"unlimited"'));
    const { status, stdout, stderr } = run('env', [], source, scratch());
    assert.is(status, 0, stderr);
    assert.match(stdout, /^(io_error cannot write the log of .*\n){3}$/);
  },
);

// Where the system allows no mounts, the test above is as near to a full disk as one can come.
const mount = ['-rm', 'sh', '-c', 'mount -t tmpfs -o size=4m tmpfs "$0" && exec "$@"'];
if (runs('unshare', ...mount, scratch(), 'true')) {
  test('a full disk does too, in silence, and no project can be begun on it', () => {
    const fill = `assert.throws(() => writeFileSync(folder + '/filler', Buffer.alloc(2 ** 23)));
      await assert.rejects(Editor.open(folder + '/new'), /disk is full/)`;
    const folder = scratch();
    const source = program(
      fill,
      `rmSync(folder + '/filler'); await (await Editor.open(folder + '/new')).destroy()`,
    );
    const { status, stdout, stderr } = run('unshare', [...mount, folder], source, folder);
    assert.equal([status, stderr], [0, '']);
    assert.match(stdout, /^(io_error cannot write the log of .*: the disk is full\n){3}$/);
  });
}

test.run();
