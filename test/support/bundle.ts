import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from './processes.ts';
import { scratch } from './scratch.ts';

/** A module finds its addons and workers from its own URL, and so must keep it. */
const keepUrl = ({ path }) => ({
  contents: readFileSync(path, 'utf8').replaceAll(
    'import.meta.url',
    JSON.stringify(pathToFileURL(path).href),
  ),
});

/**
 * Gives a program that does what `source` does, with its imports joined into one file. This is for a
 * program that is started hundreds of times: most of a start goes into finding and linking modules.
 */
export async function bundled(source) {
  const outdir = scratch();
  await build({
    stdin: { contents: source, resolveDir: ROOT },
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    logLevel: 'error',
    banner: {
      js: `import { createRequire as requireAt } from 'node:module'; const require = requireAt(${JSON.stringify(ROOT)});`,
    },
    plugins: [{ name: 'keep-url', setup: (on) => on.onLoad({ filter: /\.m?js$/ }, keepUrl) }],
  });
  return `import ${JSON.stringify(pathToFileURL(`${outdir}/stdin.mjs`).href)};`;
}
