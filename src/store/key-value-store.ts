// A record's key is `k` and the user's key in UTF-8. Its value is a type byte, a CRC-32 of the key and
// all the rest, and the content. One more record, `v`, holds the format's version.
import { mkdir, readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { GroovelogError, quote } from '../errors.js';
import { crc32 } from '../files/crc32.js';
import { errnoOf, fileError } from '../files/file-error.js';
import { fields, parse, satisfying, text } from '../validate.js';
import { CallQueue } from './call-queue.js';
import { type Database, GuardedDatabase } from './guarded-database.js';
import {
  destroyStore,
  notA,
  prepareStore,
  Store,
  type StoreKind,
  storeFields,
  type StoreOptions,
} from './lifecycle.js';
import { bytes as bytesSchema, MAX_VALUE_BYTES } from './values.js';

const FILE = 'key-value.mdb';
const OWN_FILES = [`${FILE}-lock`, `${FILE}-turn`, FILE];
const VERSION_KEY = Buffer.from('v');
const VERSION = 1;
const MAX_KEY_BYTES = 1900;
const TYPES = ['text', 'bytes'] as const;
const HEADER_BYTES = 5;

type Type = (typeof TYPES)[number];

const OPTIONS = fields(storeFields);
const TEXT = text(0, MAX_VALUE_BYTES);
const KEY = satisfying<string>(
  `text of up to ${MAX_KEY_BYTES} bytes`,
  (key) => typeof key === 'string' && key.isWellFormed() && Buffer.byteLength(key) <= MAX_KEY_BYTES,
);

const KIND: StoreKind = {
  noun: 'key-value store',
  async exists(path) {
    const names = await readdir(path).catch((error): string[] => {
      if (errnoOf(error) === 'ENOENT') return [];
      throw errnoOf(error) === 'ENOTDIR' ? notA(KIND, path, 'it is not a folder') : error;
    });
    if (names.includes(FILE)) return true;
    const other = names.find((name) => !OWN_FILES.includes(name) && name !== '.DS_Store');
    if (other !== undefined) throw notA(KIND, path, `it holds ${quote(other)}`);
    return false;
  },
  async remove(path) {
    for (const name of OWN_FILES) await rm(join(path, name), { force: true });
    // What else has been put in the folder stays.
    await rmdir(path).catch(() => {});
  },
};

const keyOf = (key: string, what = 'the key') => Buffer.from(`k${parse(KEY, key, what)}`);

const checksumOf = (key: Buffer, record: Uint8Array) =>
  crc32(record, crc32(record, crc32(key), 0, 1), HEADER_BYTES);

/** Text and bytes by key, in LMDB. A write resolves once it is on the disk. Processes may share a store. */
export class KeyValueStore extends Store {
  readonly #database: GuardedDatabase<Buffer>;
  readonly #calls = new CallQueue<Database<Buffer>>((work, bytes) =>
    this.#database.transact(work, bytes),
  );

  /** Opens the store in a folder. */
  static async open(options: StoreOptions): Promise<KeyValueStore> {
    const checked = parse(OPTIONS, options, 'the key-value store');
    const { path, isNew } = await prepareStore(KIND, checked);
    const store = new KeyValueStore(path, checked.readOnly);
    try {
      if (isNew) await store.#create();
      const version = await store.#calls.run((db) => db.getBinary(VERSION_KEY)?.[0] ?? VERSION);
      if (version > VERSION) {
        throw new GroovelogError(
          'unsupported',
          `${quote(path)} has format ${version}; upgrade groovelog`,
        );
      }
    } catch (error) {
      await store.close();
      throw error;
    }
    return store;
  }

  /** Opens the store, and first makes it if it is missing. It holds nothing open until it is used. */
  static async create(options: StoreOptions): Promise<KeyValueStore> {
    const store = await KeyValueStore.open({ ...options, createIfMissing: true });
    await store.#database.close();
    return store;
  }

  /** Deletes the store, if there is one. A path that holds anything else is refused. */
  static destroy(options: StoreOptions): Promise<void> {
    return destroyStore(KIND, options);
  }

  private constructor(path: string, readOnly: boolean) {
    super(KIND, path, readOnly);
    this.#database = new GuardedDatabase(join(path, FILE), 'store');
  }

  /** Stores text, in place of whatever the key had. */
  async putText(key: string, value: string): Promise<void> {
    return this.#put(key, 'text', Buffer.from(parse(TEXT, value, 'the text')));
  }

  /** Stores a copy of the bytes, in place of whatever the key had. */
  async putBytes(key: string, value: Uint8Array): Promise<void> {
    return this.#put(key, 'bytes', parse(bytesSchema, value, 'the bytes'));
  }

  /** A missing key is `not_found`, and one that holds bytes is a `type_mismatch`. */
  async getText(key: string): Promise<string> {
    return (await this.#get(key, 'text')).toString();
  }

  /** A missing key is `not_found`, and one that holds text is a `type_mismatch`. */
  async getBytes(key: string): Promise<Uint8Array> {
    return new Uint8Array(await this.#get(key, 'bytes'));
  }

  /** Whether the key has a value of either kind. */
  async contains(key: string): Promise<boolean> {
    this.require('read');
    const stored = keyOf(key);
    return this.#calls.run((db) => db.doesExist(stored));
  }

  /** Gives whether the key was there. */
  async erase(key: string): Promise<boolean> {
    this.require('write');
    const stored = keyOf(key);
    return this.#calls.run((db) => db.removeSync(stored), 1);
  }

  /** In the order of their code points. */
  async listKeys(prefix = ''): Promise<string[]> {
    this.require('read');
    const start = keyOf(prefix, 'the prefix');
    // No UTF-8 holds this byte.
    const end = Buffer.concat([start, Buffer.of(0xff)]);
    return this.#calls.run((db) =>
      Array.from(db.getKeys({ start, end }), (key) => key.toString('utf8', 1)),
    );
  }

  /** @internal */
  protected async release(): Promise<void> {
    await this.#calls.idle();
    await this.#database.close();
  }

  async #create(): Promise<void> {
    await mkdir(this.path, { recursive: true }).catch((error) => {
      throw fileError(error, 'create', this.path);
    });
    await this.#database.create((db) => db.putSync(VERSION_KEY, Buffer.of(VERSION)));
  }

  #put(key: string, type: Type, content: Uint8Array): Promise<void> {
    this.require('write');
    const stored = keyOf(key);
    const record = Buffer.concat([Buffer.alloc(HEADER_BYTES, TYPES.indexOf(type)), content]);
    record.writeInt32LE(checksumOf(stored, record), 1);
    return this.#calls.run(
      (db) => {
        db.putSync(stored, record);
      },
      2 * stored.length + record.length,
    );
  }

  async #get(key: string, type: Type): Promise<Buffer> {
    this.require('read');
    const stored = keyOf(key);
    const record = await this.#calls.run((db) => db.getBinary(stored));
    const subject = `key ${quote(key)} of ${quote(this.path)}`;
    if (!record) throw new GroovelogError('not_found', `there is no ${subject}`);
    if (record.length < HEADER_BYTES || record.readInt32LE(1) !== checksumOf(stored, record)) {
      throw new GroovelogError('io_error', `the value of ${subject} is damaged`);
    }
    const actual = TYPES[record[0]!];
    if (actual !== type)
      throw new GroovelogError('type_mismatch', `${subject} holds ${actual}, not ${type}`);
    return record.subarray(HEADER_BYTES);
  }
}
