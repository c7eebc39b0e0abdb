import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'groovelog-test-')));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** A new empty folder that goes when the test process ends, or a path inside one. */
export function scratch(name = '') {
  return join(mkdtempSync(join(root, 'd')), name);
}
