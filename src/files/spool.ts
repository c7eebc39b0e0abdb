import { closeSync, openSync, read, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fileError } from './file-error.js';

const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** With this, any thread can write to a spool until its owner closes it. */
export interface SpoolHandle {
  readonly fd: number;
  readonly folder: string;
}

/** Samples kept on disk to be read again. The file is unlinked at once, so none is left behind. */
export class Spool {
  readonly handle: SpoolHandle;
  #length = 0;

  constructor(folder = tmpdir()) {
    const path = join(folder, `.groovelog-${process.pid}-${Math.random().toString(36).slice(2)}`);
    this.handle = { fd: attempt(folder, () => openSync(path, 'wx+', 0o600)), folder };
    attempt(folder, () => unlinkSync(path));
  }

  append(samples: Float32Array): void {
    writeSpool(this.handle, samples, this.#length);
    this.#length += samples.length;
  }

  /** Fills `target` from sample `offset` on, as far as there are samples. */
  read(target: Float32Array, offset: number): void {
    const { fd, folder } = this.handle;
    attempt(folder, () => readSync(fd, target, 0, target.byteLength, offset * SAMPLE_BYTES));
  }

  /** The same, without blocking the thread. */
  async load(target: Float32Array, offset: number): Promise<void> {
    const { fd, folder } = this.handle;
    await promisify(read)(fd, target, 0, target.byteLength, offset * SAMPLE_BYTES).catch(
      (error) => {
        throw failure(error, folder);
      },
    );
  }

  close(): void {
    closeSync(this.handle.fd);
  }
}

export function writeSpool(
  { fd, folder }: SpoolHandle,
  samples: Float32Array,
  offset: number,
): void {
  const { byteLength } = samples;
  for (let done = 0; done < byteLength;) {
    const position = offset * SAMPLE_BYTES + done;
    done += attempt(folder, () => writeSync(fd, samples, done, byteLength - done, position));
  }
}

const failure = (error: unknown, folder: string) => fileError(error, 'keep audio in', folder);

function attempt<T>(folder: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw failure(error, folder);
  }
}
