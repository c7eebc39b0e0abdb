// A pipe can be read only once, and only by the process that holds it. A copy on the disk can be
// given to a worker, to the worker's replacement, to ffmpeg or to another machine.
import { createReadStream } from 'node:fs';
import { open, rm, stat } from 'node:fs/promises';
import { addAbortSignal, Readable } from 'node:stream';
import { GroovelogError, quote } from '../errors.js';
import { fileError } from './file-error.js';

/** 64 GiB is four days of CD audio. Past that, the stream is most likely endless. */
const MAX_BYTES = 2 ** 36;

export function isStream(value: unknown): value is AsyncIterable<Uint8Array> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

interface Copying {
  /** What messages call the input. */
  name: string;
  /** Where to keep a copy; that file is gone again once `work` has ended. */
  draft: string;
  signal?: AbortSignal;
}

/** Gives `work` the path of a regular file: the input itself, or a copy of a stream or a pipe. */
export async function withRereadable<T>(
  input: string | AsyncIterable<Uint8Array>,
  copying: Copying,
  work: (path: string) => Promise<T>,
): Promise<T> {
  if (typeof input === 'string' && !(await isPipe(input))) return work(input);
  try {
    await copy(typeof input === 'string' ? createReadStream(input) : input, copying);
    return await work(copying.draft);
  } finally {
    await rm(copying.draft, { force: true });
  }
}

export const isPipe = (path: string) =>
  stat(path).then(
    (stats) => stats.isFIFO(),
    () => false,
  );

async function copy(
  input: AsyncIterable<unknown>,
  { name, draft, signal }: Copying,
): Promise<void> {
  const cannotKeep = (error: unknown) => Promise.reject(fileError(error, 'keep a copy of', name));
  const file = await open(draft, 'w').catch(cannotKeep);
  const stream = input instanceof Readable ? input : Readable.from(input);
  let size = 0;
  try {
    for await (const bytes of signal ? addAbortSignal(signal, stream) : stream) {
      if (!(bytes instanceof Uint8Array)) {
        throw new GroovelogError(
          'invalid_argument',
          `the stream of ${quote(name)} must give bytes`,
        );
      }
      if ((size += bytes.length) > MAX_BYTES) {
        throw new GroovelogError(
          'out_of_range',
          `${quote(name)} is longer than the 64 GiB that a stream may be`,
        );
      }
      await file.appendFile(bytes).catch(cannotKeep);
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw fileError(error, 'read', name);
  } finally {
    await file.close();
  }
}
