// A timeline's content as files, one entry to a line. A row's file depends on the row alone, so no
// edit moves other rows; and a file is small, so a commit costs little however large the timeline is.
import type { Diff } from '../../events/events.js';
import type { Entry } from '../../events/rows.js';
import { crc32OfText } from '../../files/crc32.js';
import { byOrder } from '../order.js';
import { type GitObject, gitObject, type PackWriter } from './pack.js';

const BEATS_IN_FOLDER = 64;
/** Later beats are a level deeper, so that no folder gets long. */
const BEATS_IN_GROUP = 4096;
const IDS_IN_FILE = 1024;

function pathOf(entry: Entry): string[] {
  if ('key' in entry)
    return [`${(crc32OfText(entry.key) & 255).toString(16).padStart(2, '0')}.jsonl`];
  if (!('id' in entry)) return ['music.json'];
  const floor = (step: number) => String(entry.at - (entry.at % step)).padStart(8, '0');
  const path = [
    `beat-${floor(BEATS_IN_FOLDER)}`,
    `rows-${Math.floor(entry.id / IDS_IN_FILE)}.jsonl`,
  ];
  return entry.at < BEATS_IN_GROUP ? path : [`from-${floor(BEATS_IN_GROUP)}`, ...path];
}

export interface TreeEntry {
  readonly name: string;
  readonly oid: string;
  readonly isFolder: boolean;
}

export function treeOf(entries: readonly TreeEntry[]): GitObject {
  // Names are ASCII, and git sorts a folder as if its name ended with a slash.
  const keyOf = ({ name, isFolder }: TreeEntry) => (isFolder ? `${name}/` : name);
  const content = Buffer.allocUnsafe(entries.reduce((sum, { name }) => sum + name.length + 28, 0));
  let at = 0;
  for (const { name, oid, isFolder } of entries.toSorted((a, b) =>
    keyOf(a) < keyOf(b) ? -1 : 1,
  )) {
    at += content.write(`${isFolder ? '40000' : '100644'} ${name}\0`, at, 'latin1');
    at += content.write(oid, at, 'hex');
  }
  return gitObject('tree', content.subarray(0, at));
}

abstract class Item {
  /** As it was last sealed. */
  object: GitObject | undefined;
  isChanged = true;

  /** Brings `object` up to date. With no `pack`, the repository is known to have it already. */
  seal(pack?: PackWriter): GitObject {
    if (this.isChanged) {
      const object = this.make(pack);
      pack?.add(this instanceof FileTree ? 'tree' : 'blob', object, this.object);
      [this.object, this.isChanged] = [object, false];
    }
    return this.object!;
  }

  abstract get isEmpty(): boolean;
  abstract set(path: string[], entry: Entry, isPresent: boolean): void;
  protected abstract make(pack?: PackWriter): GitObject;
}

class File extends Item {
  readonly #entries: Entry[] = [];
  readonly #lines: string[] = [];

  get isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  set(_: string[], entry: Entry, isPresent: boolean): void {
    let low = 0;
    for (let high = this.#entries.length; low < high;) {
      const middle = (low + high) >> 1;
      if (byOrder(entry, this.#entries[middle]!) > 0) low = middle + 1;
      else high = middle;
    }
    this.#entries.splice(low, +!isPresent, ...(isPresent ? [entry] : []));
    this.#lines.splice(low, +!isPresent, ...(isPresent ? [`${JSON.stringify(entry)}\n`] : []));
    this.isChanged = true;
  }

  protected make(): GitObject {
    return gitObject('blob', Buffer.from(this.#lines.join('')));
  }
}

export class FileTree extends Item {
  readonly #items = new Map<string, Item>();

  get isEmpty(): boolean {
    return this.#items.size === 0;
  }

  apply({ added, removed }: Diff): void {
    for (const entry of removed) this.set(pathOf(entry), entry, false);
    for (const entry of added) this.set(pathOf(entry), entry, true);
  }

  set([name, ...rest]: string[], entry: Entry, isPresent: boolean): void {
    const item = this.#items.get(name!) ?? (rest.length > 0 ? new FileTree() : new File());
    item.set(rest, entry, isPresent);
    if (item.isEmpty) this.#items.delete(name!);
    else this.#items.set(name!, item);
    this.isChanged = true;
  }

  protected make(pack?: PackWriter): GitObject {
    return treeOf(
      Array.from(this.#items, ([name, item]) => ({
        name,
        oid: item.seal(pack).oid,
        isFolder: item instanceof FileTree,
      })),
    );
  }
}
