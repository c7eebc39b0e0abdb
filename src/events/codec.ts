// An event on disk is a MessagePack array followed by its checksum; docs/format.md has the layout.
// Every record stands alone, with no shared dictionary, so one damaged record costs only itself.
import { GroovelogError, quote } from '../errors.js';
import { crc32 } from '../files/crc32.js';
import type { Change, EventType, LogEvent, Move, Sequence } from './events.js';
import { PackReader } from './pack-reader.js';
import { PackWriter, type Slice } from './pack-writer.js';
import { deepFreeze, type Entry, type Json, type KeyValue } from './rows.js';
import type { TimelineName } from './timeline-name.js';

export type { Slice };

/** Rewrites a stored body of one version as the next version's. */
type Upcast = (body: readonly unknown[]) => unknown[];

/** For each type, the steps from version 1 to the current one. Changing a shape means adding one. */
export type Upcasts = Readonly<Record<EventType, readonly Upcast[]>>;

export const UPCASTS: Upcasts = { edit: [], undo: [], redo: [], go: [], tag: [] };

export const versionOf = (type: EventType, upcasts = UPCASTS) => upcasts[type].length + 1;

const CHECKSUM_BYTES = 4;

const out = new PackWriter();

export function encodeEvent(event: LogEvent): Slice {
  out.begin();
  out.array(6);
  out.text(event.type);
  out.number(event.version);
  out.number(event.time);
  out.text(event.author.name);
  out.text(event.author.email);
  if (event.type === 'edit') {
    out.array(1 + event.changes.length);
    out.value(event.message);
    for (const change of event.changes) encodeChange(change);
  } else if (event.type === 'tag') {
    out.value([event.timeline, event.name, event.commit]);
  } else {
    out.value(event.moves.map(({ timeline, from, to }) => [timeline, from, to]));
  }
  const record = out.finish(CHECKSUM_BYTES);
  const end = record.end - CHECKSUM_BYTES;
  record.bytes.writeInt32LE(crc32(record.bytes, event.sequence, record.start, end), end);
  return record;
}

function encodeChange({ timeline, parent, added, removed, merged }: Change): void {
  out.array(merged === undefined ? 4 : 5);
  out.text(timeline);
  out.number(parent);
  out.value(storedEntries(timeline, added));
  out.value(storedEntries(timeline, removed));
  if (merged !== undefined) out.number(merged);
}

export const checksumOf = ({ bytes, end }: Slice) => bytes.readInt32LE(end - CHECKSUM_BYTES);

/** The checksum is seeded with the sequence, so a record under the wrong key fails it too. */
export function isIntact(sequence: Sequence, record: Slice): boolean {
  const end = record.end - CHECKSUM_BYTES;
  return (
    end > record.start && crc32(record.bytes, sequence, record.start, end) === checksumOf(record)
  );
}

/** `record` must be intact. An older version is upcast; a newer one is `unsupported`. */
export function decodeEvent(sequence: Sequence, record: Slice, upcasts = UPCASTS): LogEvent {
  let input = new PackReader(record.bytes, record.start);
  input.array();
  const type = input.value() as EventType;
  const stored = input.value() as number;
  const version = requireKnown(sequence, type, stored, upcasts);
  const time = input.value() as number;
  const author = { name: input.value() as string, email: input.value() as string };
  if (stored < version) input = upcast(input, upcasts[type].slice(stored - 1));

  if (type === 'tag') {
    const [timeline, name, commit] = input.value() as [TimelineName, string, Sequence | null];
    return { sequence, type, version, time, author, timeline, name, commit };
  }
  if (type !== 'edit') {
    const moves = (input.value() as [TimelineName, Sequence, Sequence][]).map(
      ([timeline, from, to]): Move => ({ timeline, from, to }),
    );
    return { sequence, type, version, time, author, moves };
  }
  const count = input.array() - 1;
  const message = input.value() as string | null;
  const changes = [decodeChange(input)];
  while (changes.length < count) changes.push(decodeChange(input));
  return message === null
    ? { sequence, type, version, time, author, changes }
    : { sequence, type, version, time, author, message, changes };
}

/** Gives the current version of a type, unless the one given is newer. */
export function requireKnown(sequence: Sequence, type: string, version: number, upcasts = UPCASTS) {
  const current = Object.hasOwn(upcasts, type) ? versionOf(type as EventType, upcasts) : 0;
  if (version <= current) return current;
  const message = `event ${sequence} is ${quote(type)} version ${version}, which needs a newer groovelog`;
  throw new GroovelogError('unsupported', message);
}

function upcast(input: PackReader, steps: readonly Upcast[]): PackReader {
  out.begin();
  out.value(steps.reduce((body, step) => step(body), input.value() as readonly unknown[]));
  const { bytes, start } = out.finish(0);
  return new PackReader(bytes, start);
}

function decodeChange(input: PackReader): Change {
  const length = input.array();
  const timeline = input.value() as TimelineName;
  const parent = input.value() as Sequence;
  const added = decodeEntries(input, timeline);
  const removed = decodeEntries(input, timeline);
  return length === 4
    ? { timeline, parent, added, removed }
    : { timeline, parent, merged: input.value() as Sequence, added, removed };
}

function decodeEntries(input: PackReader, timeline: TimelineName): Entry[] {
  const entries: Entry[] = [];
  for (let left = input.array(); left > 0; left--) entries.push(entryFrom(timeline, input.value()));
  return entries;
}

/** Values go as JSON text: MessagePack would change a `__proto__` key or half a surrogate pair. */
export function storedEntries(
  timeline: TimelineName,
  entries: readonly Entry[],
): readonly unknown[] {
  if (timeline !== 'kv') return entries;
  return (entries as KeyValue[]).map(({ key, value }) => [key, JSON.stringify(value)]);
}

export function entryFrom(timeline: TimelineName, stored: unknown): Entry {
  if (timeline !== 'kv') return stored as Entry;
  const [key, json] = stored as [string, string];
  return deepFreeze({ key, value: JSON.parse(json) as Json });
}
