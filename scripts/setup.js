// Brings a checkout up to date: dependencies, the native kernels and dist/.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const installed =
  modified('node_modules/typescript') && modified('node_modules/.package-lock.json');
if (installed < modified('package-lock.json')) {
  // This package's own install and prepare scripts build everything else.
  node(process.env.npm_execpath, 'ci', '--include=dev');
} else {
  const built = modified('native/build/Release/groovelog.node');
  const sources = readdirSync(join(root, 'native'), { recursive: true, encoding: 'utf8' }).filter(
    (name) => /^(?!build).*\.(cc|h|gyp)$/.test(name),
  );
  if (sources.some((name) => modified(`native/${name}`) > built)) node('native/install.js');
  node('scripts/build.js');
}
