// What every walk of users' folders shares.
import type { Stats } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export interface FolderEntry {
  name: string;
  path: string;
  /** Of a link, that of its target; `missing` if it has none. */
  kind: 'file' | 'folder' | 'missing';
  isLink: boolean;
}

/** By UTF-16 code unit, which is the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const statOf = (path: string): Promise<Stats | undefined> =>
  stat(path).catch(() => undefined);

/** A folder's entries in order of name, without hidden ones, pipes, sockets and devices. */
export async function* entriesOf(folder: string): AsyncGenerator<FolderEntry, void> {
  const entries = await readdir(folder, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
    if (entry.name.startsWith('.')) continue;
    const [path, isLink] = [join(folder, entry.name), entry.isSymbolicLink()];
    const target = isLink ? await statOf(path) : entry;
    if (target && !target.isDirectory() && !target.isFile()) continue;
    const kind = !target ? 'missing' : target.isFile() ? 'file' : 'folder';
    yield { name: entry.name, path, kind, isLink };
  }
}
