// Two packages are shipped as unchanged copies of their one file, where depending on them would do harm.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';

const COPIES = {
  // Its package installs over 25 MB that only its own command line uses.
  'lips.cjs': {
    source: 'lips/dist/lips.cjs',
    // Its own, and those of the packages that are compiled into the file.
    licences: [
      'lips/LICENSE',
      '@babel/runtime-corejs3/LICENSE',
      'cbor-x/LICENSE',
      'lzjb-pack/LICENSE',
      'unfetch/LICENSE.md',
    ],
  },
  // Its package asks for `stb-vorbis@latest`, so each release of that could break the synth, and would
  // fail `npm ci` on a lock file that omits addresses. The copy imports the one that package.json pins.
  'spessasynth_core.js': {
    source: 'spessasynth_core/dist/index.js',
    licences: ['spessasynth_core/LICENSE'],
  },
};

export function copyPackages(modules, folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, { source, licences }] of Object.entries(COPIES)) {
    copyFileSync(join(modules, source), join(folder, name));
    const texts = licences.map((path) => `${path}\n\n${readFileSync(join(modules, path), 'utf8')}`);
    writeFileSync(join(folder, `${parse(name).name}.licenses.txt`), texts.join('\n\n'));
  }
}
