// Builds the native kernels. A failure is no error: the TypeScript twins give the same results.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const args = ['rebuild', '--jobs=max'];
const env = { ...process.env };

// Most Node installations carry their headers, which saves node-gyp a download.
const prefix = dirname(dirname(process.execPath));
if (!env.npm_config_target && existsSync(join(prefix, 'include/node/common.gypi'))) {
  env.npm_config_nodedir ??= prefix;
}

const options = { cwd: fileURLToPath(new URL('.', import.meta.url)), env, encoding: 'utf8' };
const script = env.npm_config_node_gyp;
const build = script?.endsWith('.js')
  ? spawnSync(process.execPath, [script, ...args], options)
  : spawnSync(`node-gyp ${args.join(' ')}`, { ...options, shell: true });

if (build.status !== 0) {
  const lines = `${build.error?.message ?? build.stderr}`.split('\n');
  const cause = lines.find((line) => /error|not found|no such file/i.test(line)) ?? lines[0];
  console.error(`groovelog: the native kernels were not built (${cause.trim()}).`);
  console.error('groovelog: it will use its slower TypeScript kernels. To build them, install a');
  console.error('groovelog: C++ compiler, make and Python 3, then run `npm rebuild groovelog`.');
}
