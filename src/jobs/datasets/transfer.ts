// Brings a file from a server, going on from what an earlier try left.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, readFile, rm, writeFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobOptions } from '../../actors/job-pool.js';
import { GroovelogError, reasonOf } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { statOf } from '../folders.js';
import { bodyOf, downloadError, get } from './http.js';
import type { DatasetArchive } from './info.js';

interface TransferOptions extends JobOptions {
  maxBytes: number;
  retries: number;
  timeoutMs: number;
}

/** Doubled at each try that brings nothing new. */
const [FIRST_PAUSE_MS, MAX_PAUSE_MS] = [250, 30_000];
const PASSING_STATUSES = new Set([408, 429, 500, 502, 503, 504]);

/** What tells one version of a file from another. If-Range cannot take a weak tag. */
const validatorOf = ({ headers: { etag, 'last-modified': modified } }: IncomingMessage) =>
  (etag?.startsWith('"') ? etag : modified) ?? '';

/** One download into a file. A GroovelogError in it is final; any other failure is the network's, and is tried again. */
export class Transfer {
  readonly #archive: DatasetArchive;
  readonly #path: string;
  readonly #options: TransferOptions;
  readonly #hasChecksum: boolean;
  #wasResumed = false;

  constructor(archive: DatasetArchive, path: string, options: TransferOptions) {
    this.#archive = archive;
    this.#path = path;
    this.#options = options;
    this.#hasChecksum = (archive.sha256 ?? archive.md5) !== undefined;
  }

  /** When it resolves, the file is whole and matches all that is stated of it. One that does not is removed. */
  async run(): Promise<void> {
    await this.#fetchWithRetries();
    let mismatch = await this.#mismatch();
    if (mismatch && this.#wasResumed) {
      // The fault may lie in the part that was kept.
      await this.discard();
      await this.#fetchWithRetries();
      mismatch = await this.#mismatch();
    }
    if (mismatch) await this.#refuse(mismatch);
  }

  async discard(): Promise<void> {
    await this.#onDisk(rm(this.#path, { force: true }));
    await this.#onDisk(rm(`${this.#path}.version`, { force: true }));
  }

  async #fetchWithRetries(): Promise<void> {
    const { signal, retries } = this.#options;
    let [furthest, failures] = [await this.#size(), 0];
    for (;;) {
      try {
        return await this.#fetch();
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof GroovelogError) throw error;
        const size = await this.#size();
        if (size > furthest) [furthest, failures] = [size, 0];
        if (failures >= retries) throw downloadError(this.#archive.url, causeOf(error));
        const pause = Math.min(FIRST_PAUSE_MS * 2 ** failures++, MAX_PAUSE_MS);
        await sleep(pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
      }
    }
  }

  async #fetch(): Promise<void> {
    const { url, size } = this.#archive;
    const version = await readFile(`${this.#path}.version`, 'latin1').catch(() => '');
    const validator = /^[ -~]+$/.test(version) ? version : '';
    // With neither of these, nothing would show that the two halves are of different files.
    const kept = validator || this.#hasChecksum ? await this.#size() : 0;
    if (kept > 0) this.#wasResumed = true;
    if (kept === size && this.#hasChecksum) return;

    const range = { range: `bytes=${kept}-`, ...(validator && { 'if-range': validator }) };
    const headers = kept > 0 ? range : {};
    const response = await get(url, { ...this.#options, headers, mayDowngrade: this.#hasChecksum });
    try {
      const status = response.statusCode!;
      if (status === 200)
        return await this.#receive(response, 0, response.headers['content-length']);
      if (kept > 0 && (status === 206 || status === 416)) {
        const [, start, total] =
          /^bytes (\d+)-\d+\/(\d+)$/.exec(response.headers['content-range'] ?? '') ?? [];
        const isSameFile = !validator || [validator, ''].includes(validatorOf(response));
        if (status === 206 && Number(start) === kept && isSameFile)
          return await this.#receive(response, kept, total);
        response.destroy();
        await this.discard();
        return await this.#fetch();
      }
      const cause = `the server answered ${status}`;
      if (PASSING_STATUSES.has(status)) throw new Error(cause);
      throw downloadError(url, cause, status === 404 || status === 410 ? 'not_found' : 'io_error');
    } finally {
      response.destroy();
    }
  }

  async #receive(response: IncomingMessage, start: number, length?: string): Promise<void> {
    const { size } = this.#archive;
    const { signal, onProgress } = this.#options;
    const total = length === undefined ? size : Number(length);
    // What was kept stays: a page from a proxy or a sign-in form says nothing against it.
    if (size !== undefined && total !== size)
      throw downloadError(this.#archive.url, `it has ${total} bytes, not ${size}`);
    await this.#checkLimit(total ?? 0);

    const file = await this.#onDisk(open(this.#path, start > 0 ? 'a' : 'w'));
    let done = start;
    try {
      if (start === 0)
        await this.#onDisk(writeFile(`${this.#path}.version`, validatorOf(response), 'latin1'));
      for await (const chunk of bodyOf(response)) {
        done += chunk.length;
        if (done > (total ?? Infinity)) await this.#refuse(`it has more than ${total} bytes`);
        await this.#checkLimit(done);
        await this.#onDisk(file.appendFile(chunk));
        onProgress?.({ done, total: total ?? done + 1 });
        signal?.throwIfAborted();
      }
    } finally {
      await file.close();
    }
    if (done < (total ?? 0)) throw new Error(`it ended after ${done} of ${total} bytes`);
    if (total === undefined) onProgress?.({ done, total: done });
  }

  async #checkLimit(bytes: number): Promise<void> {
    const { maxBytes } = this.#options;
    if (bytes > maxBytes)
      await this.#refuse(`it is larger than the limit of ${maxBytes} bytes`, 'out_of_range');
  }

  async #mismatch(): Promise<string | undefined> {
    const kinds = (['sha256', 'md5'] as const).filter((kind) => this.#archive[kind]);
    if (kinds.length === 0) return undefined;
    const hashes = kinds.map((kind) => createHash(kind));
    for await (const chunk of createReadStream(this.#path, { highWaterMark: 2 ** 20 })) {
      this.#options.signal?.throwIfAborted();
      for (const hash of hashes) hash.update(chunk as Buffer);
    }
    for (const [i, kind] of kinds.entries()) {
      const [actual, stated] = [hashes[i]!.digest('hex'), this.#archive[kind]];
      if (actual !== stated) return `its ${kind} checksum is ${actual}, not ${stated}`;
    }
    return undefined;
  }

  async #refuse(cause: string, code?: 'out_of_range'): Promise<never> {
    await this.discard();
    throw downloadError(this.#archive.url, cause, code);
  }

  async #size(): Promise<number> {
    return (await statOf(this.#path))?.size ?? 0;
  }

  #onDisk<T>(work: Promise<T>): Promise<T> {
    return work.catch((error) => Promise.reject(fileError(error, 'write', this.#path)));
  }
}

function causeOf(error: unknown): string {
  // A host with several addresses fails once for each, and Node calls a lost connection "aborted".
  const reason = reasonOf(error instanceof AggregateError ? error.errors[0] : error);
  return reason === 'aborted' ? 'the connection was lost' : reason;
}
