import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from './file-error.js';

/** Samples kept on disk to be read again. The file is unlinked at once, so none is left behind. */
export class Spool {
  readonly #fd: number;

  constructor() {
    const path = join(tmpdir(), `groovelog-${process.pid}-${Math.random().toString(36).slice(2)}`);
    this.#fd = attempt(() => openSync(path, 'wx+', 0o600));
    attempt(() => unlinkSync(path));
  }

  append(samples: Float32Array): void {
    attempt(() => writeFileSync(this.#fd, samples));
  }

  /** Fills `target` from sample `offset` on, as far as there are samples. */
  read(target: Float32Array, offset: number): void {
    const position = offset * Float32Array.BYTES_PER_ELEMENT;
    attempt(() => readSync(this.#fd, target, 0, target.byteLength, position));
  }

  close(): void {
    closeSync(this.#fd);
  }
}

function attempt<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(error, 'keep decoded audio in', tmpdir());
  }
}
