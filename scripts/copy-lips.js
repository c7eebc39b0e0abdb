// The Scheme interpreter is one file that requires no package. Depending on `lips` would install
// some 30 MB beside it, for its own command line, so the build copies that file, unchanged.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Of LIPS, and of the packages that are compiled into its file. */
const LICENCES = [
  'lips/LICENSE',
  '@babel/runtime-corejs3/LICENSE',
  'cbor-x/LICENSE',
  'lzjb-pack/LICENSE',
  'unfetch/LICENSE.md',
];

export function copyLips(modules, folder) {
  mkdirSync(folder, { recursive: true });
  copyFileSync(join(modules, 'lips/dist/lips.cjs'), join(folder, 'lips.cjs'));
  const texts = LICENCES.map((path) => `${path}\n\n${readFileSync(join(modules, path), 'utf8')}`);
  writeFileSync(join(folder, 'lips.licenses.txt'), texts.join('\n\n'));
}
