import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

test('with no compiler the install succeeds, and the TypeScript kernels run', () => {
  const cwd = scratch();
  for (const name of ['package.json', 'dist', 'native']) {
    const filter = (path) => path !== join(ROOT, 'native/build');
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true, filter });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  const env = { ...process.env, CXX: 'no-such-compiler', GROOVELOG_BACKEND: '' };
  const node = (...args) => spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });

  const install = node('native/install.js');
  assert.is(install.status, 0);
  assert.match(install.stderr, /native kernels were not built/);
  const { ok, backend } = JSON.parse(node('dist/src/cli/main.js', 'doctor', '--json').stdout);
  assert.equal([ok, backend], [true, 'js']);
});

test.run();
