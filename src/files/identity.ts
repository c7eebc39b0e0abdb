import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { GroovelogError, quote } from '../errors.js';
import { errnoOf, fileError } from './file-error.js';

/**
 * Text that changes whenever a regular file does, or another takes its place, without reading it. It
 * is the same on every machine that mounts the file at that path. `name` is what messages call it.
 */
export async function identify(path: string, name: string): Promise<string> {
  try {
    const [stats, real] = await Promise.all([stat(path, { bigint: true }), realpath(path)]);
    if (!stats.isFile())
      throw new GroovelogError('invalid_argument', `${quote(name)} is not a regular file`);
    return `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs} ${real}`;
  } catch (error) {
    // Node puts this character in place of the bytes of a name that it cannot decode.
    if (errnoOf(error) === 'ENOENT' && path.includes('\ufffd')) {
      throw new GroovelogError(
        'not_found',
        `cannot read ${quote(name)}: its name is not UTF-8; rename it`,
      );
    }
    throw fileError(error, 'read', name);
  }
}

/** The SHA-256 of a regular file, in hex. */
export async function hashFile(path: string): Promise<string> {
  try {
    // A pipe or a device might never end, and could not be read again.
    if (!(await stat(path)).isFile()) {
      throw new GroovelogError('invalid_argument', `${quote(path)} is not a regular file`);
    }
    const hash = createHash('sha256');
    for await (const bytes of createReadStream(path, { highWaterMark: 2 ** 20 })) {
      hash.update(bytes as Buffer);
    }
    return hash.digest('hex');
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Whether both paths lead to one file, by whatever links. False if either leads nowhere. */
export async function isSameFile(first: string, second: string): Promise<boolean> {
  const find = (path: string) => stat(path, { bigint: true }).catch(() => undefined);
  const [a, b] = await Promise.all([find(first), find(second)]);
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
