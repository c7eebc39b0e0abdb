import type { TimelineName } from '../events/timeline-name.js';
import { crc32OfText } from '../files/crc32.js';
import { commitId, sequenceIn } from './commit-id.js';
import { History, type Node } from './history.js';
import { KeyValueTable } from './key-value-table.js';
import { MusicTable } from './music-table.js';
import { RowTable } from './row-table.js';
import type { Table } from './table.js';

/** A timeline's history, and its content at the head. */
export class TimelineState {
  readonly name: TimelineName;
  readonly seed: number;
  history = new History();
  tags = new Map<string, Node>();
  table: Table;

  constructor(name: TimelineName) {
    this.name = name;
    this.seed = crc32OfText(name);
    this.table = emptyTable(name);
  }

  idOf(node: Node = this.history.head): string {
    return commitId(this.seed, this.history.sequenceOf(node), this.history.timeOf(node));
  }

  /** The commit that has this whole id. */
  find(id: string): Node | undefined {
    const node = this.history.find(sequenceIn(id));
    return node !== undefined && this.idOf(node) === id ? node : undefined;
  }
}

export function emptyTable(name: TimelineName): Table {
  if (name === 'mix' || name === 'notes') return new RowTable();
  return name === 'kv' ? new KeyValueTable() : new MusicTable();
}
