import type { TimelineName } from '../events/timeline-name.js';
import { commitId, seedOf } from './commit-id.js';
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
  table: Table;

  constructor(name: TimelineName) {
    this.name = name;
    this.seed = seedOf(name);
    this.table = emptyTable(name);
  }

  idOf(node: Node = this.history.head): string {
    return commitId(this.seed, this.history.sequenceOf(node), this.history.timeOf(node));
  }
}

export function emptyTable(name: TimelineName): Table {
  if (name === 'mix' || name === 'notes') return new RowTable();
  return name === 'kv' ? new KeyValueTable() : new MusicTable();
}
