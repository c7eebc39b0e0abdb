import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/processes.ts';
import { tap, withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';
import { times } from './support.ts';

test('an export to git writes more files than the process may have open', async () => {
  const folder = scratch('git');
  await withEditor(async ({ notes, path }) => {
    await notes.addAll(times(600, (i) => tap(64 * i)));
    const main = join(ROOT, 'dist/src/cli/main.js');
    const command = [process.execPath, main, 'export', path, '--to', 'git', '-o', folder];
    const script = 'ulimit -n 256 && exec "$@"';
    const { status, stderr } = spawnSync('sh', ['-c', script, 'sh', ...command], {
      encoding: 'utf8',
    });
    assert.is(status, 0, stderr.slice(0, 500));
  });
  const names = readdirSync(join(folder, 'notes'), { recursive: true, encoding: 'utf8' });
  assert.is(names.filter((name) => name.endsWith('.jsonl')).length, 600);
});

test.run();
