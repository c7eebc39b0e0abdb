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

/** Names are ASCII, and git sorts a folder as if its name ended with a slash. */
function inTreeOrder<T extends Omit<TreeEntry, 'oid'>>(entries: Iterable<T>): T[] {
  const keyOf = ({ name, isFolder }: T) => (isFolder ? `${name}/` : name);
  return [...entries].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

function bytesOf({ name, oid, isFolder }: TreeEntry): Buffer {
  return Buffer.concat([
    Buffer.from(`${isFolder ? '40000' : '100644'} ${name}\0`),
    Buffer.from(oid, 'hex'),
  ]);
}

export function treeOf(entries: readonly TreeEntry[]): GitObject {
  return gitObject('tree', Buffer.concat(inTreeOrder(entries).map(bytesOf)));
}

abstract class Item {
  readonly name: string;
  abstract readonly isFolder: boolean;
  /** As it was last sealed. */
  object: GitObject | undefined;
  /** Its entry in the tree above; undefined once it has changed. */
  protected entry: Buffer | undefined;

  constructor(name = '') {
    this.name = name;
  }

  /** Brings `object` up to date. With no `pack`, the repository is known to have it already. */
  seal(pack?: PackWriter): Buffer {
    if (this.entry) return this.entry;
    const { name, isFolder } = this;
    const type = isFolder ? 'tree' : 'blob';
    const object = gitObject(type, this.content(pack));
    pack?.add(type, object, this.object);
    this.object = object;
    return (this.entry = bytesOf({ name, isFolder, oid: object.oid }));
  }

  abstract get isEmpty(): boolean;
  abstract set(path: string[], entry: Entry, isPresent: boolean): void;
  protected abstract content(pack?: PackWriter): Buffer;
}

class File extends Item {
  readonly isFolder = false;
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
    this.entry = undefined;
  }

  protected content(): Buffer {
    return Buffer.from(this.#lines.join(''));
  }
}

export class FileTree extends Item {
  readonly isFolder = true;
  readonly #items = new Map<string, Item>();
  #ordered: Item[] | undefined;

  get isEmpty(): boolean {
    return this.#items.size === 0;
  }

  apply({ added, removed }: Diff): void {
    for (const entry of removed) this.set(pathOf(entry), entry, false);
    for (const entry of added) this.set(pathOf(entry), entry, true);
  }

  set([name, ...rest]: string[], entry: Entry, isPresent: boolean): void {
    const item = this.#items.get(name!) ?? (rest.length > 0 ? new FileTree(name) : new File(name));
    item.set(rest, entry, isPresent);
    if (item.isEmpty || !this.#items.has(name!)) this.#ordered = undefined;
    if (item.isEmpty) this.#items.delete(name!);
    else this.#items.set(name!, item);
    this.entry = undefined;
  }

  protected content(pack?: PackWriter): Buffer {
    this.#ordered ??= inTreeOrder(this.#items.values());
    return Buffer.concat(this.#ordered.map((item) => item.seal(pack)));
  }
}
