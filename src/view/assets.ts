// The page's files. They are read once and looked up by name, so no request ever names a path.
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export type Assets = ReadonlyMap<string, { type: string; bytes: Buffer }>;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export async function loadAssets(): Promise<Assets> {
  const folder = fileURLToPath(new URL('page', import.meta.url));
  const names = (await readdir(folder, { recursive: true })).filter(
    (name) => extname(name) in TYPES,
  );
  const load = async (name: string) => {
    const path = name === 'index.html' ? '/' : `/${name.replaceAll(sep, '/')}`;
    return [
      path,
      { type: TYPES[extname(name)]!, bytes: await readFile(join(folder, name)) },
    ] as const;
  };
  return new Map(await Promise.all(names.map(load)));
}
