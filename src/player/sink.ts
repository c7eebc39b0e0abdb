import type { Writable } from 'node:stream';
import { GroovelogError, reasonOf } from '../errors.js';

/** Writes the worker's blocks to a user's stream, whose failures never reach the host unhandled. */
export class Sink {
  readonly #stream: Writable;
  readonly #onFailure: (error: GroovelogError) => void;
  #writing = 0;
  #isClosed = false;

  constructor(stream: Writable, onFailure: (error: GroovelogError) => void) {
    this.#stream = stream.on('error', this.#fail);
    this.#onFailure = onFailure;
  }

  /** Calls back once, whether the stream took the block or failed. */
  write({ buffer, byteLength }: Float32Array, onTaken: () => void): void {
    let isTaken = false;
    const finish = (error?: unknown) => {
      if (isTaken) return;
      isTaken = true;
      this.#writing--;
      if (error) this.#fail(error);
      onTaken();
      if (this.#isClosed) this.close();
    };
    this.#writing++;
    try {
      this.#stream.write(Buffer.from(buffer, 0, byteLength), finish);
    } catch (error) {
      finish(error);
    }
  }

  /** It listens on until the writes under way are over, and a failed one's event has followed. */
  close(): void {
    this.#isClosed = true;
    if (this.#writing === 0 && !this.#stream.errored) this.#stream.off('error', this.#fail);
  }

  readonly #fail = (cause: unknown): void => {
    const message = `cannot write to the output stream: ${reasonOf(cause)}`;
    this.#onFailure(new GroovelogError('io_error', message, { cause }));
  };
}
