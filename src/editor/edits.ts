// The edits that timelines and transactions share. Each checks and copies its arguments at once, and
// gives a step to be run on a draft later. A step that throws has left the draft as it was.
import { isDeepStrictEqual } from 'node:util';
import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import type { Change } from '../events/events.js';
import { isPlainObject, parseKey, parseKeyValue } from '../events/key-value-schema.js';
import type { RowKind } from '../events/row-schemas.js';
import {
  type AnyRow,
  deepFreeze,
  INFO_KEY,
  type MusicInfo,
  type RowId,
  type Stored,
} from '../events/rows.js';
import { musicOf, musicTimelineName, type TimelineName } from '../events/timeline-name.js';
import { musicNotFound } from '../mix/track.js';
import { Draft, MAX_ENTRIES, requireRoomFor } from '../projections/draft.js';
import type { RowRange } from '../projections/row-table.js';
import type { Command } from '../actors/editor-actor.js';
import type { ProjectState } from '../projections/project.js';
import { snapBeat } from '../time/beat.js';
import { describe, fields, parse, satisfying } from '../validate.js';

export type Step<T> = (draft: Draft) => T;

/** Fields to set. `undefined` or `null` takes an optional field away. */
export type RowPatch<T> = T extends unknown ? { [K in keyof T]?: T[K] | null | undefined } : never;

/** A row's id, some fields that rows must have, or a test. */
export type RowSelector<T> = RowId | Partial<Stored<T>> | ((row: Stored<T>) => unknown);

/** Makes a command that commits a step, unless it changed nothing, and then gives `finish`'s value. */
export function committing<T, R>(
  step: Step<T>,
  finish: (result: T, state: ProjectState, changes: readonly Change[]) => R,
  message?: string,
): Command<R> {
  return (state, record) => {
    const draft = new Draft(state);
    const result = step(draft);
    const changes = draft.finish();
    if (changes.length > 0) record({ type: 'edit', message, changes });
    return finish(result, state, changes);
  };
}

export class RowEdits<T extends { at: number }> {
  readonly #timeline: TimelineName;
  readonly #kind: RowKind<T>;
  readonly #isMusic: boolean;

  constructor(timeline: TimelineName, kind: RowKind<T>) {
    this.#timeline = timeline;
    this.#kind = kind;
    this.#isMusic = musicOf(timeline) !== undefined;
  }

  add(input: unknown): Step<RowId> {
    const row = this.#kind.parse(input);
    return (draft) => this.#put(draft, row, draft.newRowId());
  }

  /** `add` as a command of its own. It is the commonest edit by far, and needs no draft. */
  addAlone(input: unknown): Command<{ id: RowId; commit: string }> {
    const row = this.#kind.parse(input);
    return (state, record) => {
      const timeline = state.timeline(this.#timeline);
      if (this.#isMusic) infoOf(new Draft(state), this.#timeline);
      row.id = state.nextRowId;
      const added = [deepFreeze(row) as unknown as AnyRow];
      const change = {
        timeline: this.#timeline,
        parent: timeline.history.headSequence,
        added,
        removed: [],
      };
      requireRoomFor(timeline, change);
      record({ type: 'edit', message: undefined, changes: [change] });
      return { id: row.id, commit: timeline.idOf() };
    };
  }

  addAll(inputs: Iterable<unknown>): Step<RowId[]> {
    if (typeof inputs !== 'object' || inputs === null || !(Symbol.iterator in inputs)) {
      throw invalid(`addAll takes a list of rows, not ${describe(inputs)}`);
    }
    const rows: (T & { id: RowId })[] = [];
    const stated = Array.isArray(inputs) ? inputs.length : 0;
    for (const input of inputs) {
      if (stated > MAX_ENTRIES || rows.length === MAX_ENTRIES) {
        throw new GroovelogError('out_of_range', `a timeline holds at most ${MAX_ENTRIES} rows`);
      }
      rows.push(this.#kind.parse(input, `${this.#kind.noun} ${rows.length + 1}`));
    }
    return (draft) => rows.map((row) => this.#put(draft, row, draft.newRowId()));
  }

  update(id: unknown, input: unknown): Step<void> {
    const patch = this.#copyFields(input, 'the patch');
    if (patch.id !== undefined && patch.id !== Number(id))
      throw invalid("a row's id cannot change");
    return (draft) => {
      const row = this.#find(draft, id);
      if (!row) {
        throw new GroovelogError(
          'not_found',
          `${quote(this.#timeline)} has no row ${describe(id)}`,
        );
      }
      const merged = Object.entries({ ...row, ...patch }).filter(
        ([, value]) => (value ?? null) !== null,
      );
      const what = `${this.#kind.noun} ${row.id}`;
      this.#put(draft, this.#kind.parse(Object.fromEntries(merged), what), row.id);
    };
  }

  remove(selector: unknown): Step<number> {
    const select = this.#selection(selector);
    return (draft) => select(draft).filter(({ id }) => draft.delete(this.#timeline, id)).length;
  }

  #selection(selector: unknown): Step<AnyRow[]> {
    const byId = (draft: Draft, id: unknown) => [this.#find(draft, id) ?? []].flat();
    if (typeof selector === 'number' || typeof selector === 'string') {
      return (draft) => byId(draft, selector);
    }
    if (typeof selector === 'function') {
      return (draft) => draft.rows(this.#timeline).filter((row) => selector(row));
    }
    const wanted = this.#copyFields(selector, 'the rows to remove');
    if (Object.keys(wanted).length === 0) {
      throw invalid('remove({}) would remove every row; pass () => true if that is meant');
    }
    for (const key of ['at', 'until']) {
      if (typeof wanted[key] === 'number') wanted[key] = snapBeat(wanted[key]);
    }
    const { id, at } = wanted;
    const range = typeof at === 'number' ? { from: at, to: at + 1e-6 } : {};
    const matches = (row: Record<string, unknown>) =>
      Object.entries(wanted).every(([key, value]) => isDeepStrictEqual(row[key], value));
    return (draft) =>
      (id === undefined ? draft.rows(this.#timeline, range) : byId(draft, id)).filter(matches);
  }

  /** An id may come as text, as it does from a command line or an address. */
  #find(draft: Draft, id: unknown): AnyRow | undefined {
    const key = typeof id === 'string' ? Number(id) : id;
    if (typeof key !== 'number' || key === INFO_KEY) return undefined;
    return draft.get(this.#timeline, key) as AnyRow | undefined;
  }

  #put(draft: Draft, row: T & { id: RowId }, id: RowId): RowId {
    if (this.#isMusic) infoOf(draft, this.#timeline);
    row.id = id;
    draft.put(this.#timeline, deepFreeze(row) as unknown as AnyRow);
    return id;
  }

  #copyFields(input: unknown, what: string): Record<string, unknown> {
    if (!isPlainObject(input)) throw invalid(`${what} must be an object, not ${describe(input)}`);
    const unknown = Object.keys(input).find((key) => !this.#kind.fields.has(key));
    if (unknown !== undefined) throw invalid(`${what}: unknown field ${quote(unknown)}`);
    try {
      return structuredClone({ ...input });
    } catch {
      throw invalid(`${what} must hold only plain data`);
    }
  }
}

export function addMusic(info: MusicInfo): Step<void> {
  const name = musicTimelineName(info.title, info.composer);
  return (draft) => {
    if (draft.get(name, INFO_KEY)) {
      throw invalid(
        `the project already has music ${quote(info.title)}; change it with updateInfo`,
      );
    }
    draft.put(name, deepFreeze({ ...info, firstBeat: info.firstBeat + 0 }));
  };
}

/** Throws if the music has been removed, or its adding undone. */
export function infoOf(draft: Draft, timeline: TimelineName): MusicInfo {
  const info = draft.get(timeline, INFO_KEY);
  if (!info) throw musicNotFound(musicOf(timeline)!, []);
  return info as MusicInfo;
}

export function setKey(key: unknown, value: unknown): Step<void> {
  const entry = parseKeyValue(key, value);
  return (draft) => draft.put('kv', entry);
}

export function deleteKey(key: unknown): Step<boolean> {
  const name = parseKey(key);
  return (draft) => draft.delete('kv', name);
}

const bound = v.optional(
  v.pipe(
    satisfying<number>('a number', (value) => typeof value === 'number' && !Number.isNaN(value)),
    v.transform((position) => (Number.isFinite(position) ? snapBeat(position) : position)),
  ),
);
const RANGE = v.optional(fields({ from: bound, to: bound }));

export function parseRange(range: unknown): RowRange | undefined {
  return parse(RANGE, range, 'the range');
}

const invalid = (message: string) => new GroovelogError('invalid_argument', message);
