// What is known of a dataset, and the note of it that a download leaves in its folder.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { GroovelogError, quote } from '../../errors.js';
import { errnoOf, fileError } from '../../files/file-error.js';
import { MAX_RESOLUTION } from '../../score/limits.js';
import {
  fields,
  integer,
  list,
  matching,
  parse,
  satisfying,
  type Schema,
  text,
} from '../../validate.js';

/** A zip, tar or tar.gz file on a server. Each of the size and the checksums that is given must match. */
export interface DatasetArchive {
  /** An `http:` or `https:` address. */
  url: string;
  /** In bytes. */
  size?: number;
  /** In hex. */
  md5?: string;
  /** In hex. */
  sha256?: string;
}

/** A named dataset. What its source does not state is left out. */
export interface DatasetInfo {
  /** Its key, and the name of its folder. */
  name: string;
  /** Its name in full. */
  title?: string;
  /** Where its makers describe it. */
  homepage?: string;
  /** With none, no licence is stated, which does not mean that it is free to use. */
  license?: string;
  /** With none, it cannot be downloaded. */
  archive?: DatasetArchive;
  /** Of the files that count, such as `.mid`. The default is every score. */
  extensions?: string[];
  /** The true resolution, where its files state a wrong one. */
  resolution?: number;
  /** What a user should know first. */
  note?: string;
}

const NOTE_FILE = '.groovelog-dataset.json';

const lower = (schema: Schema<string>) => v.pipe(schema, v.toLowerCase());
const hex = (digits: number) =>
  v.optional(lower(matching(`${digits} hex digits`, new RegExp(`^[\\da-f]{${digits}}$`, 'i'))));
const words = v.optional(text(1, 10_000));

export const EXTENSIONS = list(lower(matching('an extension such as ".mid"', /^\.\w+$/)), 1, 100);
export const ADDRESS = satisfying<string>(
  'an http or https address',
  (value) => typeof value === 'string' && /^https?:\/\//i.test(value) && URL.canParse(value),
);
export const INFO: Schema<DatasetInfo> = fields({
  name: matching('up to 100 letters, digits, dots and dashes', /^\w[\w.-]{0,99}$/),
  title: words,
  homepage: words,
  license: words,
  archive: v.optional(
    fields({ url: ADDRESS, size: v.optional(integer(1)), md5: hex(32), sha256: hex(64) }),
  ),
  extensions: v.optional(EXTENSIONS),
  resolution: v.optional(integer(1, MAX_RESOLUTION)),
  note: words,
});

/** An address without its password and query, which may be secret. */
export function publicAddress(address: string | URL): string {
  const { origin, pathname } = new URL(address);
  return origin + pathname;
}

export function writeInfo(folder: string, info: DatasetInfo): Promise<void> {
  const archive = info.archive && { ...info.archive, url: publicAddress(info.archive.url) };
  return writeFile(join(folder, NOTE_FILE), `${JSON.stringify({ ...info, archive }, null, 2)}\n`);
}

export async function readInfo(folder: string): Promise<DatasetInfo | undefined> {
  const path = join(folder, NOTE_FILE);
  try {
    return parse(INFO, JSON.parse(await readFile(path, 'utf8')), quote(path));
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') return undefined;
    if (!(error instanceof SyntaxError)) throw fileError(error, 'read', path);
    throw new GroovelogError('invalid_argument', `${quote(path)} is not valid JSON`);
  }
}
