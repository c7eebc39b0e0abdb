// Compiles src/ and workers/ into dist/. The viewer's page is a project of its own, with the DOM's types.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const PAGE = 'src/view/page';
const dist = join(root, 'dist');

try {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  for (const project of ['.', PAGE]) {
    execFileSync(process.execPath, [tsc, '-p', project], { cwd: root, stdio: ['ignore', 2, 2] });
  }
} catch {
  process.exit(1);
}

// The compiler leaves the output of deleted sources behind, and it must not be packed.
for (const name of readdirSync(dist, { recursive: true })) {
  const source = name.replace(/\.(d\.ts|js)$/, '.ts');
  if (source !== name && !existsSync(join(root, source))) rmSync(join(dist, name));
}
for (const name of readdirSync(join(root, PAGE))) {
  if (/\.(html|css|svg)$/.test(name)) copyFileSync(join(root, PAGE, name), join(dist, PAGE, name));
}

chmodSync(join(dist, 'src/cli/main.js'), 0o755);
