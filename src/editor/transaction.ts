import { GroovelogError, isThenable } from '../errors.js';
import { parseKey } from '../events/key-value-schema.js';
import { mixRows, noteRows, type RowKind, tempoRows } from '../events/row-schemas.js';
import type { Json, KeyValue, MixRow, NoteRow, RowId, Stored, TempoRow } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import type { RowRange } from '../projections/row-table.js';
import {
  deleteKey,
  parseRange,
  RowEdits,
  type RowPatch,
  type RowSelector,
  setKey,
  type Step,
} from './edits.js';
import type { MusicShelf } from './music.js';

/** A timeline inside a transaction. Its methods are synchronous, and see each other's changes. */
export interface TransactionTimeline<T> {
  /** In order of `at`. */
  rows(range?: RowRange): Stored<T>[];
  /** Gives the new row's id. */
  add(row: T): { id: RowId };
  /** Gives the ids in the order of the rows. */
  addAll(rows: Iterable<T>): { ids: RowId[] };
  /** Changes some fields of a row; `null` removes one. */
  update(id: RowId, patch: RowPatch<T>): void;
  /** Gives the number removed. */
  remove(selector: RowSelector<T>): number;
}

/** What a transaction's function is given. It is of no use once that function has returned. */
export interface Transaction {
  readonly mix: TransactionTimeline<MixRow>;
  readonly notes: TransactionTimeline<NoteRow>;
  /** A music's tempo map. */
  music(title: string, composer?: string): TransactionTimeline<TempoRow>;
  readonly kv: {
    get(key: string): Json | undefined;
    set(key: string, value: unknown): void;
    delete(key: string): boolean;
  };
}

export function transactionStep(body: (tx: Transaction) => unknown, shelf: MusicShelf): Step<void> {
  return (draft) => {
    let isOpen = true;
    const run = <T>(step: Step<T>): T => {
      if (!isOpen) throw new GroovelogError('closed', 'the transaction has ended');
      return step(draft);
    };
    const timeline = <T extends { at: number }>(
      name: TimelineName,
      kind: RowKind<T>,
    ): TransactionTimeline<T> => {
      const edits = new RowEdits(name, kind);
      return {
        rows: (range) => run(() => draft.rows(name, parseRange(range))) as unknown as Stored<T>[],
        add: (row) => ({ id: run(edits.add(row)) }),
        addAll: (rows) => ({ ids: run(edits.addAll(rows)) }),
        update: (id, patch) => run(edits.update(id, patch)),
        remove: (selector) => run(edits.remove(selector)),
      };
    };

    try {
      const returned = body({
        mix: timeline('mix', mixRows),
        notes: timeline('notes', noteRows),
        music: (title, composer) => timeline(shelf.find(title, composer), tempoRows),
        kv: {
          get: (key) => run(() => draft.get('kv', parseKey(key)) as KeyValue | undefined)?.value,
          set: (key, value) => run(setKey(key, value)),
          delete: (key) => run(deleteKey(key)),
        },
      });
      if (isThenable(returned)) {
        // It will fail at its next use of the transaction; the caller hears of the cause instead.
        returned.then(undefined, () => {});
        const message = "a transaction's function must be synchronous; await what it needs first";
        throw new GroovelogError('invalid_argument', message);
      }
    } finally {
      isOpen = false;
    }
  };
}
