// Finds the intact records of a damaged file, even those that no tree leads to any more.
import { isIntact, type Slice } from '../codec.js';
import type { Sequence } from '../events.js';
import type { DataFile } from './data-file.js';
import { LEAF, Page, PAGE_BYTES } from './pages.js';
import { RecordReader } from './record-reader.js';

export interface Salvage {
  /** How many events the file says that it had; undefined if it cannot say. */
  readonly events: number | undefined;
  /** How many are intact. */
  readonly count: number;
  /** In order. Each record lasts until the next is asked for. */
  readonly records: Iterable<[Sequence, Slice]>;
}

export function salvage(file: DataFile): Salvage {
  const reader = new RecordReader(file);
  const events = reader.meta?.records.entries;
  const leaf = new Page();
  const load = (page: number) => leaf.bytes.fill(0, file.read(leaf.bytes, page * PAGE_BYTES));

  // A commit that failed may have left other records under the same keys. The newest page wins.
  const places = new Map<Sequence, { page: number; index: number; transaction: number }>();
  const pages = Math.ceil(file.stat().size / PAGE_BYTES);
  for (let page = 0; page < pages; page++) {
    load(page);
    for (let index = 0; leaf.kind === LEAF && index < leaf.length; index++) {
      const sequence = leaf.keyAt(index, 4);
      const { transaction } = leaf;
      if (!sequence || sequence > (events ?? Infinity)) continue;
      if (transaction < (places.get(sequence)?.transaction ?? 0)) continue;
      const record = file.readValue(leaf, index);
      if (record && isIntact(sequence, record)) places.set(sequence, { page, index, transaction });
    }
  }

  function* records(): Iterable<[Sequence, Slice]> {
    for (const sequence of Float64Array.from(places.keys()).sort()) {
      let record = reader.find(sequence);
      if (!record) {
        const { page, index } = places.get(sequence)!;
        load(page);
        record = file.readValue(leaf, index);
      }
      if (record && isIntact(sequence, record)) yield [sequence, record];
    }
  }
  return { events, count: places.size, records: records() };
}
