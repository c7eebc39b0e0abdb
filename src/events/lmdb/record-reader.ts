// Finds records by key, with no lock and beside a writer in any process. That is safe because:
// 1. A record never changes, and its checksum covers its key. So one that passes is the right one.
// 2. The writer reuses a page only after newer commits. So a failure is tried again if there has been
//    a commit since, and is damage if there has not.
import { isIntact, type Slice } from '../codec.js';
import type { Sequence } from '../events.js';
import type { DataFile } from './data-file.js';
import { BRANCH, LEAF, type Meta, Page } from './pages.js';

export class RecordReader {
  readonly #file: DataFile;
  #meta: Meta | undefined;
  readonly #branches = new Map<number, Page>();
  readonly #leaf = new Page();
  /** The keys that `#leaf` holds. */
  #first = 0;
  #length = 0;

  constructor(file: DataFile) {
    this.#file = file;
    this.refresh();
  }

  /** Undefined where the file's head is damaged. */
  get meta(): Meta | undefined {
    return this.#meta;
  }

  /** Takes in new commits, and tells whether there were any. */
  refresh(): boolean {
    const meta = this.#file.readMeta();
    if (meta === this.#meta) return false;
    this.#meta = meta;
    this.#branches.clear();
    this.#length = 0;
    return true;
  }

  /** An intact record, which lasts until the next call; or undefined. */
  find(sequence: Sequence): Slice | undefined {
    do {
      const record = this.#look(sequence);
      if (record && isIntact(sequence, record)) return record;
    } while (this.refresh());
    return undefined;
  }

  #look(sequence: Sequence): Slice | undefined {
    const isHeld = sequence >= this.#first && sequence < this.#first + this.#length;
    if (!isHeld && !this.#loadLeaf(sequence)) return undefined;
    const index = sequence - this.#first;
    if (index < 0 || index >= this.#length || this.#leaf.keyAt(index, 4) !== sequence)
      return undefined;
    return this.#file.readValue(this.#leaf, index);
  }

  #loadLeaf(sequence: Sequence): boolean {
    const meta = this.#meta;
    this.#length = 0;
    if (!meta || sequence > meta.records.entries) return false;
    let number = meta.records.root;
    let first = 1;
    for (let depth = meta.records.depth; depth > 1; depth--) {
      const branch = this.#branches.get(number) ?? this.#file.readPage(number, BRANCH, meta);
      if (!branch) return false;
      this.#branches.set(number, branch);
      const index = childFor(branch, sequence);
      if (index > 0) first = branch.keyAt(index, 4)!;
      number = branch.childAt(index);
    }
    if (!this.#file.readPage(number, LEAF, meta, this.#leaf)) return false;
    this.#first = first;
    // A leaf may have been replaced by a longer copy, whose last records are not committed yet.
    this.#length = Math.min(this.#leaf.length, meta.records.entries + 1 - first);
    return true;
  }
}

function childFor(branch: Page, sequence: Sequence): number {
  let low = 1;
  for (let high = branch.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((branch.keyAt(middle, 4) ?? Infinity) <= sequence) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
