import type { EditorActor } from '../actors/editor-actor.js';
import type { RowKind } from '../events/row-schemas.js';
import type { RowId, Stored } from '../events/rows.js';
import type { TimelineName } from '../events/timeline-name.js';
import type { RowRange, RowTable } from '../projections/row-table.js';
import { parseRange, RowEdits, type RowPatch, type RowSelector } from './edits.js';
import { Versioned } from './versioned.js';

/**
 * Rows in time, with their history. Each edit is one commit, and resolves once it is on the disk.
 * An edit that changes nothing makes no commit, and gives the head as its `commit`.
 */
export class Timeline<T extends { at: number }, E = Stored<T>> extends Versioned<E> {
  readonly #actor: EditorActor;
  readonly #edits: RowEdits<T>;

  /** @internal */
  constructor(actor: EditorActor, name: TimelineName, kind: RowKind<T>) {
    super(actor, name);
    this.#actor = actor;
    this.#edits = new RowEdits(name, kind);
  }

  /** The rows in order of `at`; with a range, those from `from` up to but not including `to`. */
  rows(range?: RowRange): Stored<T>[] {
    return (this.state.table as RowTable).rows(parseRange(range)) as unknown as Stored<T>[];
  }

  /** Adds a row. A malformed one is refused with `invalid_argument`. */
  add(row: T): Promise<{ id: RowId; commit: string }> {
    return this.#actor.submit(() => this.#edits.addAlone(row));
  }

  /** Adds all the rows in one commit, or none of them. */
  addAll(rows: Iterable<T>): Promise<{ ids: RowId[]; commit: string }> {
    return this.edit(
      () => this.#edits.addAll(rows),
      (ids, commit) => ({ ids, commit }),
    );
  }

  /** Changes some fields of a row, which keeps its id. */
  update(id: RowId, patch: RowPatch<T>): Promise<{ id: RowId; commit: string }> {
    return this.edit(
      () => this.#edits.update(id, patch),
      (_, commit) => ({ id: Number(id), commit }),
    );
  }

  /** Removes the rows that match, in one commit, and gives their number. */
  remove(selector: RowSelector<T>): Promise<number> {
    return this.edit(
      () => this.#edits.remove(selector),
      (count) => count,
    );
  }
}
