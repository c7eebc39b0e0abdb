// An event on disk is a MessagePack array followed by its checksum; docs/format.md has the layout.
// Every record stands alone, with no shared dictionary, so one damaged record costs only itself.
import crc32 from 'crc-32';
import { Packr } from 'msgpackr';
import { GroovelogError, quote } from '../errors.js';
import type { Change, EventType, LogEvent, Move, Sequence } from './events.js';
import { deepFreeze, type Entry, type Json, type KeyValue } from './rows.js';
import type { TimelineName } from './timeline-name.js';

/** Rewrites a stored body of one version as the next version's. */
type Upcast = (body: unknown[]) => unknown[];

/** For each type, the steps from version 1 to the current one. Changing a shape means adding one. */
export type Upcasts = Readonly<Record<EventType, readonly Upcast[]>>;

const UPCASTS: Upcasts = { edit: [], undo: [], redo: [] };

export const versionOf = (type: EventType, upcasts = UPCASTS) => upcasts[type].length + 1;

type Stored = [type: string, version: number, time: number, name: string, email: string, unknown[]];
type StoredChange = [TimelineName, parent: Sequence, added: unknown[], removed: unknown[]];
type StoredMove = [TimelineName, from: Sequence, to: Sequence];

const CHECKSUM_BYTES = 4;

export const messagePack = new Packr({ useRecords: false, variableMapSize: true });

export function encodeEvent(event: LogEvent): Buffer {
  const { type, version, time, author } = event;
  const stored: Stored = [type, version, time, author.name, author.email, encodeBody(event)];
  const packed = messagePack.pack(stored);
  const record = Buffer.allocUnsafe(packed.length + CHECKSUM_BYTES);
  record.set(packed);
  record.writeInt32LE(crc32.buf(packed, event.sequence), packed.length);
  return record;
}

function encodeBody(event: LogEvent): unknown[] {
  if (event.type !== 'edit') {
    return event.moves.map(({ timeline, from, to }): StoredMove => [timeline, from, to]);
  }
  const changes = event.changes.map(({ timeline, parent, added, removed }): StoredChange => [
    timeline,
    parent,
    encodeEntries(timeline, added),
    encodeEntries(timeline, removed),
  ]);
  return [event.message ?? null, changes];
}

/** The checksum is seeded with the sequence, so a record under the wrong key fails it too. */
export function isIntact(sequence: Sequence, record: Uint8Array): boolean {
  const end = record.length - CHECKSUM_BYTES;
  if (end <= 0) return false;
  const stored =
    record[end]! | (record[end + 1]! << 8) | (record[end + 2]! << 16) | (record[end + 3]! << 24);
  return crc32.buf(record.subarray(0, end), sequence) === stored;
}

/** `record` must be intact. An older version is upcast; a newer one is `unsupported`. */
export function decodeEvent(sequence: Sequence, record: Uint8Array, upcasts = UPCASTS): LogEvent {
  const stored = messagePack.unpack(record, record.length - CHECKSUM_BYTES) as Stored;
  const [, storedVersion, time, name, email] = stored;
  const type = stored[0] as EventType;
  if (!Object.hasOwn(upcasts, type) || storedVersion > versionOf(type, upcasts)) {
    throw new GroovelogError(
      'unsupported',
      `event ${sequence} is ${quote(type)} version ${storedVersion}, which needs a newer groovelog`,
    );
  }
  const version = versionOf(type, upcasts);
  let body = stored[5];
  for (let step = storedVersion; step < version; step++) body = upcasts[type][step - 1]!(body);

  const author = { name, email };
  if (type !== 'edit') {
    const moves = (body as StoredMove[]).map(([timeline, from, to]): Move => ({
      timeline,
      from,
      to,
    }));
    return { sequence, type, version, time, author, moves };
  }
  const [message, storedChanges] = body as [string | null, StoredChange[]];
  const changes = storedChanges.map(([timeline, parent, added, removed]): Change => ({
    timeline,
    parent,
    added: decodeEntries(timeline, added),
    removed: decodeEntries(timeline, removed),
  }));
  return message === null
    ? { sequence, type, version, time, author, changes }
    : { sequence, type, version, time, author, message, changes };
}

/** Values go as JSON text: MessagePack would change a `__proto__` key or half a surrogate pair. */
export function encodeEntries(timeline: TimelineName, entries: readonly Entry[]): unknown[] {
  if (timeline !== 'kv') return entries as unknown[];
  return (entries as KeyValue[]).map(({ key, value }) => [key, JSON.stringify(value)]);
}

export function decodeEntries(timeline: TimelineName, stored: unknown[]): Entry[] {
  if (timeline !== 'kv') {
    for (const entry of stored) deepFreeze(entry);
    return stored as Entry[];
  }
  return (stored as [string, string][]).map(([key, json]) =>
    deepFreeze({ key, value: JSON.parse(json) as Json }),
  );
}
