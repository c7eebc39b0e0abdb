// The event log. Invariants:
// 1. Events are only appended, under the keys 1, 2, 3… with no gap.
// 2. When `commit` returns, the staged events are on the disk. When it throws, none of them is.
// 3. No event is given out before its checksum has been checked.
// 4. LMDB is given the file only after an inspection, and again after any change that was not ours.
import { accessSync, constants, type Stats } from 'node:fs';
import { join } from 'node:path';
import { GroovelogError, quote } from '../errors.js';
import { errnoOf, fileError } from '../files/file-error.js';
import { checksumOf, decodeEvent, encodeEvent, type Slice } from './codec.js';
import { type LogEvent, MAX_SEQUENCE, type Sequence } from './events.js';
import { Appender } from './lmdb/appender.js';
import { DATA_FILE, DataFile } from './lmdb/data-file.js';
import { inspect, nameRanges } from './lmdb/inspect.js';
import type { Meta } from './lmdb/pages.js';
import { RecordReader } from './lmdb/record-reader.js';
import { isSealed, seal } from './seal.js';
import { SnapshotFolder } from './snapshot-folder.js';

/** As a line of JSON, an event must still fit in one string. */
const MAX_EVENT_BYTES = 2 ** 27;

export function openDataFile(folder: string): DataFile {
  try {
    return new DataFile(join(folder, DATA_FILE));
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') throw damage(folder, `${DATA_FILE} is missing`);
    throw fileError(error, 'open the log of', folder);
  }
}

function damage(folder: string, detail: string): GroovelogError {
  const message = `the log of ${quote(folder)} is damaged: ${detail}; \`groovelog recover\` copies what is intact`;
  return new GroovelogError('io_error', message);
}

export class EventLog {
  readonly snapshots: SnapshotFolder;
  readonly #folder: string;
  readonly #file: DataFile;
  readonly #reader: RecordReader;
  readonly #appender: Appender | undefined;
  /** Of the last event that was there at opening, or that this object has committed. */
  lastChecksum: number;
  #committed: Sequence;
  #staged: Slice[] = [];
  /** The file as we last left it. */
  #stats: Stats;

  constructor(folder: string, readOnly: boolean) {
    this.#folder = folder;
    this.snapshots = new SnapshotFolder(folder);
    this.#file = openDataFile(folder);
    try {
      const sealed = isSealed(this.#file, this.snapshots) && this.#file.readMeta();
      this.#committed = sealed ? sealed.records.entries : this.#inspect();
      this.#reader = new RecordReader(this.#file);
      this.lastChecksum = this.checksum(this.#committed);
      const path = join(folder, DATA_FILE);
      if (!readOnly) accessSync(path, constants.W_OK);
      this.#appender = readOnly ? undefined : new Appender(path);
      this.#stats = this.#file.stat();
    } catch (error) {
      this.#file.close();
      throw fileError(error, 'open the log of', folder);
    }
  }

  /** The sequence of the last event, staged ones included. */
  get last(): Sequence {
    return this.#committed + this.#staged.length;
  }

  get hasStaged(): boolean {
    return this.#staged.length > 0;
  }

  /** Takes in what the writer has committed since. */
  refresh(): void {
    this.#reader.refresh();
    const last = this.#reader.meta?.records.entries ?? -1;
    if (last < this.#committed)
      throw damage(this.#folder, 'it has lost events since it was opened');
    if (last === this.#committed) this.#requireLinked(this.#file.stat());
    this.#committed = last;
  }

  readonly read = (sequence: Sequence): LogEvent => decodeEvent(sequence, this.#record(sequence));

  /** Tells this log from another that has an event of the same number. */
  checksum(sequence: Sequence): number {
    return sequence === 0 ? 0 : checksumOf(this.#record(sequence));
  }

  /** Adds an event to the next commit. Until then only this object can read it. */
  stage(event: LogEvent): void {
    if (event.sequence !== this.last + 1) {
      throw new GroovelogError('internal_error', `event ${event.sequence} follows ${this.last}`);
    }
    if (event.sequence > MAX_SEQUENCE) {
      throw new GroovelogError('out_of_range', `a log holds at most ${MAX_SEQUENCE} events`);
    }
    const record = encodeEvent(event);
    if (record.end - record.start > MAX_EVENT_BYTES) {
      throw new GroovelogError('out_of_range', 'one edit may take at most 128 MiB; split it');
    }
    this.#staged.push(record);
  }

  /** Takes back the staged events that come after `sequence`. */
  unstageAfter(sequence: Sequence): void {
    this.#staged.length = sequence - this.#committed;
  }

  /** Writes the staged events in one transaction with one sync. They are dropped if it fails. */
  commit(): void {
    const records = this.#staged;
    if (records.length === 0) return;
    this.#staged = [];
    try {
      this.#appender!.append(this.#checkedMeta(), records);
      this.#committed += records.length;
      this.lastChecksum = checksumOf(records.at(-1)!);
      this.#stats = this.#file.stat();
    } catch (error) {
      throw fileError(error, 'write the log of', this.#folder);
    }
  }

  async close(): Promise<void> {
    await this.#appender?.close();
    // Without a seal, the next opening only takes longer.
    if (this.#appender && this.#isAsLeft(this.#file.stat()))
      await seal(this.#file, this.snapshots).catch(() => {});
    this.#file.close();
  }

  #record(sequence: Sequence): Slice {
    if (sequence > this.#committed) return this.#staged[sequence - this.#committed - 1]!;
    let record: Slice | undefined;
    try {
      record = this.#reader.find(sequence);
    } catch (error) {
      throw fileError(error, 'read the log of', this.#folder);
    }
    if (!record) throw damage(this.#folder, `event ${sequence} cannot be read`);
    return record;
  }

  #inspect(): Sequence {
    const { events, damaged, fault } = inspect(this.#file);
    if (fault) throw damage(this.#folder, fault);
    if (damaged.length > 0) throw damage(this.#folder, `${nameRanges(damaged)} cannot be read`);
    return events;
  }

  #isAsLeft({ size, ctimeMs }: Stats): boolean {
    return size === this.#stats.size && ctimeMs === this.#stats.ctimeMs;
  }

  #checkedMeta(): Meta {
    const stats = this.#file.stat();
    this.#requireLinked(stats);
    const meta = this.#file.readMeta();
    if (!meta || !this.#isAsLeft(stats)) this.#inspect();
    if (meta?.records.entries !== this.#committed) throw new Error('another writer has changed it');
    return meta;
  }

  #requireLinked({ nlink }: Stats): void {
    if (nlink > 0) return;
    const message = `the log of ${quote(this.#folder)} was deleted or replaced while it was open`;
    throw new GroovelogError('io_error', message);
  }
}
