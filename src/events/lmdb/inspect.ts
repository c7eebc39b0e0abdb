// Checks every record, and everything that LMDB would follow or reuse to append the next one.
import type { Sequence } from '../events.js';
import type { DataFile } from './data-file.js';
import { BRANCH, LEAF, type Meta, PAGE_BYTES, type Tree } from './pages.js';
import { RecordReader } from './record-reader.js';

/** Pages that are neither used nor free do no harm, unless their number is itself garbage. */
const MAX_LEAKED_PAGES = 1024;

/** Events from one to another, both included. */
export interface EventRange {
  from: Sequence;
  to: Sequence;
}

export interface Inspection {
  /** How many events the file says that it has; 0 if it cannot say. */
  events: number;
  damaged: EventRange[];
  /** What is wrong apart from those events. */
  fault?: string;
}

export function addToRanges(ranges: EventRange[], from: Sequence, to = from): void {
  const last = ranges.at(-1);
  if (last?.to === from - 1) last.to = to;
  else ranges.push({ from, to });
}

export function nameRanges(ranges: readonly EventRange[]): string {
  const names = ranges.slice(0, 10).map(({ from, to }) => (from === to ? from : `${from}–${to}`));
  const more = ranges.length > names.length ? ` and ${ranges.length - names.length} more runs` : '';
  return `event${typeof names[0] === 'number' && names.length === 1 ? '' : 's'} ${names.join(', ')}${more}`;
}

export function inspect(file: DataFile): Inspection {
  const reader = new RecordReader(file);
  const { meta } = reader;
  const { size } = file.stat();
  if (!meta) {
    return {
      events: 0,
      damaged: [],
      fault: size === 0 ? 'it is empty' : 'its first pages are spoilt',
    };
  }
  const events = meta.records.entries;
  const damaged: EventRange[] = [];
  const used = trackPages(file);
  try {
    for (let sequence = 1; sequence <= events; sequence++) {
      if (reader.find(sequence)) continue;
      // No record is this small, so the rest cannot be in the file, whatever its head claims.
      if (sequence * 16 > size) {
        addToRanges(damaged, sequence, events);
        break;
      }
      addToRanges(damaged, sequence);
    }
    if (damaged.length > 0) return { events, damaged };
    const isSound = endsAtLastRecord(file, meta) && hasSoundFreeList(file, meta, used);
    // Pages that a busy writer has moved since are no fault.
    if (isSound || file.readMeta() !== meta) return { events, damaged };
    return { events, damaged, fault: 'its index of pages is spoilt' };
  } finally {
    file.onPages = undefined;
  }
}

/** Gives a flag for each page of the file, which is set once the page has been read. */
export function trackPages(file: DataFile): Uint8Array {
  const used = new Uint8Array(Math.ceil(file.stat().size / PAGE_BYTES)).fill(1, 0, 2);
  file.onPages = (first, count) => used.fill(1, first, first + count);
  return used;
}

function endsAtLastRecord(file: DataFile, meta: Meta): boolean {
  let { root: number, depth } = meta.records;
  for (; depth > 0; depth--) {
    const page = file.readPage(number, depth > 1 ? BRANCH : LEAF, meta);
    if (!page) return false;
    if (depth === 1) return page.keyAt(page.length - 1, 4) === meta.records.entries;
    number = page.childAt(page.length - 1);
  }
  return true;
}

/** A page that was wrongly listed as free would be overwritten, with the events on it. */
export function hasSoundFreeList(file: DataFile, meta: Meta, used: Uint8Array): boolean {
  const runs: [first: number, count: number][] = [];
  let [lists, lastKey] = [0, 0];

  function walk({ root, depth }: Omit<Tree, 'entries'>): boolean {
    const page = used[root] ? undefined : file.readPage(root, depth > 1 ? BRANCH : LEAF, meta);
    for (let i = 0; page && i < page.length; i++) {
      if (depth > 1) {
        if (i > 0 && !(page.keyAt(i, 8)! > lastKey)) return false;
        if (!walk({ root: page.childAt(i), depth: depth - 1 })) return false;
        continue;
      }
      const [key, list] = [page.keyAt(i, 8), file.readValue(page, i)];
      if (!list || key === undefined || key <= lastKey || key > meta.transaction) return false;
      [lists, lastKey] = [lists + 1, key];
      if (!addRuns(list.bytes.subarray(list.start, list.end), runs)) return false;
    }
    return page !== undefined;
  }

  if ((meta.free.depth > 0 && !walk(meta.free)) || lists !== meta.free.entries) return false;
  // The file may end before its last page, where the pages between were never written.
  let unwritten = meta.lastPage + 1 - used.length;
  for (const [first, count] of runs) {
    if (first < 2 || first + count > meta.lastPage + 1) return false;
    if (used.subarray(first, first + count).includes(1)) return false;
    used.fill(1, first, first + count);
    unwritten -= Math.max(0, first + count - Math.max(first, used.length));
  }
  return unwritten <= MAX_LEAKED_PAGES;
}

/** A list is its length, and then page numbers. 0 is a gap; −n makes the next number a run of n. */
function addRuns(list: Buffer, runs: [first: number, count: number][]): boolean {
  const words = Math.floor(list.length / 8);
  const word = (index: number) => (index < words ? Number(list.readBigInt64LE(8 * index)) : -1);
  const length = word(0);
  if (length < 0 || length >= words) return false;
  for (let i = 1; i <= length; i++) {
    const value = word(i);
    if (value !== 0) runs.push(value > 0 ? [value, 1] : [word(++i), -value]);
  }
  return true;
}
