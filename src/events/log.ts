// The event log. Invariants:
// 1. Events are only appended, under the keys 1, 2, 3… with no gap.
// 2. When `commit` returns, the staged events are on the disk. When it throws, none of them is.
// 3. No event is given out before its checksum has been checked.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { GroovelogError, quote } from '../errors.js';
import { fileError } from '../files/file-error.js';
import { decodeEvent, encodeEvent, isIntact } from './codec.js';
import { DATA_FILE, type Database, openDatabase, requireRoom } from './database.js';
import type { LogEvent, Sequence } from './events.js';

const MAX_SEQUENCE = 2 ** 31 - 1;
const MAX_EVENT_BYTES = 2 ** 30;
/** What LMDB adds to each record: a node header, a key and a pointer. */
const RECORD_OVERHEAD_BYTES = 16;
/** LMDB refuses an append whose key is not past the last, so even two writers cannot fork the log. */
const APPEND = { append: true };

export class EventLog {
  readonly #folder: string;
  readonly #db: Database;
  #committed: Sequence = 0;
  #staged: LogEvent[] = [];
  #records: Uint8Array[] = [];

  constructor(folder: string, readOnly: boolean) {
    this.#folder = folder;
    if (!existsSync(join(folder, DATA_FILE))) throw this.#damaged(`${DATA_FILE} is missing`);
    try {
      this.#db = openDatabase(folder, readOnly);
    } catch (error) {
      throw fileError(error, 'open the log of', folder);
    }
    this.refresh();
  }

  /** The sequence of the last event, staged ones included. */
  get last(): Sequence {
    return this.#committed + this.#staged.length;
  }

  /** Takes in what another writer has committed since. */
  refresh(): void {
    this.#db.resetReadTxn();
    const [last = 0] = this.#db.getKeys({ reverse: true, limit: 1 });
    this.#committed = last;
  }

  readonly read = (sequence: Sequence): LogEvent => {
    const staged = sequence > this.#committed && this.#staged[sequence - this.#committed - 1];
    if (staged) return staged;
    const record = this.#db.getBinaryFast(sequence);
    if (!record) throw this.#damaged(`event ${sequence} is missing`);
    if (!isIntact(sequence, record)) throw this.#damaged(`event ${sequence} fails its checksum`);
    return decodeEvent(sequence, record);
  };

  /** Adds an event to the next commit. Until then only this object can read it. */
  stage(event: LogEvent): void {
    if (event.sequence !== this.last + 1) {
      throw new GroovelogError('internal_error', `event ${event.sequence} follows ${this.last}`);
    }
    if (event.sequence > MAX_SEQUENCE) {
      throw new GroovelogError('out_of_range', `a log holds at most ${MAX_SEQUENCE} events`);
    }
    const record = encodeEvent(event);
    if (record.length > MAX_EVENT_BYTES) {
      throw new GroovelogError('out_of_range', 'one edit may take at most 1 GiB; split it');
    }
    this.#staged.push(event);
    this.#records.push(record);
  }

  /** Takes back the event that was staged last. */
  unstage(): void {
    this.#staged.pop();
    this.#records.pop();
  }

  /** Writes the staged events in one transaction with one sync. They are dropped if it fails. */
  commit(): void {
    const records = this.#records;
    if (records.length === 0) return;
    this.#staged = [];
    this.#records = [];
    try {
      let bytes = 0;
      for (const record of records) bytes += record.length + RECORD_OVERHEAD_BYTES;
      requireRoom(this.#folder, bytes);
      this.#db.transactionSync(() => {
        let sequence = this.#committed;
        for (const record of records) {
          // lmdb's types say void, but it gives false for an append that it refused.
          const appended: unknown = this.#db.putSync(++sequence, record, APPEND);
          if (appended === false) throw new Error('another writer has changed it');
        }
      });
    } catch (error) {
      throw fileError(error, 'write the log of', this.#folder);
    }
    this.#committed += records.length;
  }

  close(): Promise<void> {
    return this.#db.close();
  }

  #damaged(detail: string): GroovelogError {
    return new GroovelogError(
      'io_error',
      `the log of ${quote(this.#folder)} is damaged: ${detail}`,
    );
  }
}
