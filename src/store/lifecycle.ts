// What all stores share: how one comes to be, is opened, is closed and goes.
import { mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import * as v from 'valibot';
import { GroovelogError, quote } from '../errors.js';
import { restated } from '../files/file-error.js';
import { filePath, flag, parse } from '../validate.js';

/** Where a store is, and how to open it. */
export interface StoreOptions {
  path: string;
  /** Without it, a store that is not there is `not_found`. */
  createIfMissing?: boolean;
  /** Empties the store. A path that holds anything else is refused. */
  truncateIfExists?: boolean;
  /** Writes are then refused as `unsupported`, and nothing is created. */
  readOnly?: boolean;
}

export const storeFields = {
  path: filePath,
  createIfMissing: v.optional(flag, false),
  truncateIfExists: v.optional(flag, false),
  readOnly: v.optional(flag, false),
};

export interface StoreKind {
  /** What messages call it. */
  readonly noun: string;
  /** Whether such a store is at the path. Throws `notA` if something else is. */
  exists(path: string, toRemove: boolean): Promise<boolean>;
  remove(path: string): Promise<void>;
}

export function notA({ noun }: Pick<StoreKind, 'noun'>, path: string, why: string): GroovelogError {
  return new GroovelogError('invalid_argument', `${quote(path)} is not a ${noun}: ${why}`);
}

/** Applies the options. Gives the absolute path, and whether the caller must now make the store. */
export async function prepareStore(
  kind: StoreKind,
  { createIfMissing, truncateIfExists, readOnly, ...options }: StoreOptions,
): Promise<{ path: string; isNew: boolean }> {
  if (truncateIfExists && readOnly) {
    throw new GroovelogError(
      'invalid_argument',
      `the ${kind.noun}: truncateIfExists cannot go with readOnly`,
    );
  }
  const path = resolve(options.path);
  try {
    if (await kind.exists(path, truncateIfExists ?? false)) {
      if (truncateIfExists) await kind.remove(path);
      return { path, isNew: truncateIfExists ?? false };
    }
    if (readOnly || !createIfMissing) {
      throw new GroovelogError('not_found', `there is no ${kind.noun} at ${quote(options.path)}`);
    }
    await mkdir(dirname(path), { recursive: true });
    return { path, isNew: true };
  } catch (error) {
    throw restated(error, 'open', path);
  }
}

/** It takes the options that opened the store, and looks only at their path. */
export async function destroyStore(kind: StoreKind, options: { path: string }): Promise<void> {
  const path = resolve(
    parse(v.object({ path: filePath }, 'an object'), options, `the ${kind.noun}`).path,
  );
  try {
    if (await kind.exists(path, true)) await kind.remove(path);
  } catch (error) {
    throw restated(error, 'destroy', path);
  }
}

/** An open store. Its calls take effect in the order in which they are made, awaited or not. */
export abstract class Store implements AsyncDisposable {
  /** Absolute. */
  readonly path: string;
  /** Whether changes are refused. */
  readonly readOnly: boolean;
  readonly #kind: StoreKind;
  #closing: Promise<void> | undefined;

  /** @internal */
  protected constructor(kind: StoreKind, path: string, readOnly: boolean) {
    this.#kind = kind;
    this.path = path;
    this.readOnly = readOnly;
  }

  /** False once it is closed or destroyed. */
  get isOpen(): boolean {
    return !this.#closing;
  }

  /** Finishes the calls already made. Later ones are refused as `closed`. */
  close(): Promise<void> {
    return (this.#closing ??= this.release());
  }

  /** Closes the store, and deletes its files. */
  async destroy(): Promise<void> {
    this.#refuseIfReadOnly();
    await this.close();
    await destroyStore(this.#kind, this);
  }

  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  protected abstract release(): Promise<void>;

  /** @internal */
  protected require(access: 'read' | 'write'): void {
    if (this.#closing) {
      throw new GroovelogError('closed', `the ${this.#kind.noun} ${quote(this.path)} is closed`);
    }
    if (access === 'write') this.#refuseIfReadOnly();
  }

  #refuseIfReadOnly(): void {
    if (!this.readOnly) return;
    throw new GroovelogError(
      'unsupported',
      `the ${this.#kind.noun} ${quote(this.path)} is open read-only`,
    );
  }
}
