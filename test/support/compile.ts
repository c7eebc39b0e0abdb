// Compiles test/ once for a whole run. Under tsx, each test process would pay a second for a loader
// thread through which every module of the product and of its dependencies then has to pass.
import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from './processes.ts';
import { scratch } from './scratch.ts';

const TESTS = join(ROOT, 'test');
const folder = scratch();
const asTs = (path) => path.replace(/\.js$/, '.ts');
const asJs = (path) => path.replace(/\.ts$/, '.js');

/** Where a file of test/ is compiled to. */
export const compiled = (name) => join(folder, 'test', asJs(name));

/** Keeps one module a file, so that modules run in the same order as under tsx. */
function redirect({ path, kind, resolveDir }) {
  if (kind === 'entry-point') return undefined;
  if (!path.startsWith('.')) return { path, external: true };
  const target = resolve(resolveDir, path);
  const source = asTs(target);
  if (!source.endsWith('.ts') || !existsSync(source)) {
    return { path: pathToFileURL(target).href, external: true };
  }
  // TypeScript from outside test/ has no compiled file, and so joins the one that imports it.
  if (!source.startsWith(TESTS)) return { path: source };
  return { path: pathToFileURL(compiled(source.slice(TESTS.length))).href, external: true };
}

/** Compiles the named test files and every module of test/ that is no test file. */
export async function compile(names) {
  // With these, `groovelog`, `#src/` and packages resolve to the checkout's own files.
  copyFileSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  for (const name of ['dist', 'node_modules']) {
    symlinkSync(join(ROOT, name), join(folder, name), 'junction');
  }
  const modules = readdirSync(TESTS, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /(?<!\.test|\.d)\.ts$/.test(name),
  );
  const compileOne = (name) =>
    build({
      entryPoints: [join(TESTS, name)],
      outfile: compiled(name),
      bundle: true,
      treeShaking: false,
      format: 'esm',
      platform: 'node',
      target: `node${process.versions.node}`,
      sourcemap: 'external',
      logLevel: 'error',
      define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(TESTS, name)).href) },
      plugins: [{ name: 'redirect', setup: (on) => on.onResolve({ filter: /./ }, redirect) }],
    });
  // esbuild prints what it cannot compile, and the tests that need the file then fail.
  await Promise.allSettled([...names, ...modules].map(compileOne));
}

/** Makes the stack traces in a test's output point at the sources. */
export function withSourcePlaces(output) {
  const place = /file:\S+?\/test\/(\S+\.js):(\d+):(\d+)/g;
  return output.replace(place, (whole, name, line, column) => {
    const path = `${compiled(name)}.map`;
    if (!whole.startsWith(pathToFileURL(folder).href) || !existsSync(path)) return whole;
    const map = new SourceMap(JSON.parse(readFileSync(path, 'utf8')));
    const { originalLine, originalColumn } = map.findEntry(line - 1, column - 1);
    return `${join(TESTS, asTs(name))}:${originalLine + 1}:${originalColumn + 1}`;
  });
}
