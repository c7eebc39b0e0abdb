// Checks everything that LMDB would follow in a file whose keys are bytes. Values are not read.
import { DataFile } from './data-file.js';
import { hasSoundFreeList, trackPages } from './inspect.js';
import { BRANCH, LEAF, type Meta, PAGE_BYTES } from './pages.js';

/** No process may write to the file meanwhile. */
export function isSoundKeyedFile(path: string): boolean {
  const file = new DataFile(path, 'keyed');
  try {
    const meta = file.stat().size >= 2 * PAGE_BYTES ? file.readMeta() : undefined;
    if (!meta) return false;
    const used = trackPages(file);
    return hasSoundRecords(file, meta, used) && hasSoundFreeList(file, meta, used);
  } finally {
    file.close();
  }
}

function hasSoundRecords(file: DataFile, meta: Meta, used: Uint8Array): boolean {
  let entries = 0;
  let last: Buffer = Buffer.alloc(0);

  function walk(number: number, depth: number): boolean {
    const page = used[number] ? undefined : file.readPage(number, depth > 1 ? BRANCH : LEAF, meta);
    // LMDB asserts that a branch has two children.
    if (!page?.isTiled() || (depth > 1 && page.length < 2)) return false;
    for (let i = 0; i < page.length; i++) {
      const key = page.keyBytesAt(i);
      if (depth > 1) {
        if ((i > 0 && key.compare(last) <= 0) || !walk(page.childAt(i), depth - 1)) return false;
        if (i > 0 && key.compare(last) > 0) return false;
        continue;
      }
      const value = page.valueAt(i);
      if (!value || key.compare(last) <= 0) return false;
      if (
        value.overflow &&
        (used[value.overflow.first] || !file.readOverflow(page, value.overflow, 0))
      )
        return false;
      [entries, last] = [entries + 1, key];
    }
    return true;
  }

  const { depth, root } = meta.records;
  return (depth === 0 || walk(root, depth)) && entries === meta.records.entries;
}
