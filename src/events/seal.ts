// A writer that closes a sound log leaves the checksum of the whole file. While that still holds, the
// file is as it was, and opening need not inspect it record by record, which takes ten times as long.
import { crc32 } from '../files/crc32.js';
import type { DataFile } from './lmdb/data-file.js';
import { packBlock, type SnapshotFolder } from './snapshot-folder.js';

const NAME = 'seal.snapshot';
/** A smaller log is inspected in a few milliseconds. */
const MIN_BYTES = 2 ** 19;

const outlineOf = (file: DataFile) => `${file.readMeta()?.transaction} ${file.stat().size}`;

function checksumOf(file: DataFile): number {
  const chunk = Buffer.allocUnsafe(2 ** 18);
  let crc = 0;
  for (let at = 0, count; (count = file.read(chunk, at)) > 0; at += count)
    crc = crc32(chunk, crc, 0, count);
  return crc;
}

export function isSealed(file: DataFile, folder: SnapshotFolder): boolean {
  const [outline, checksum] = folder.read(NAME) ?? [];
  return outline === outlineOf(file) && checksum === checksumOf(file);
}

export async function seal(file: DataFile, folder: SnapshotFolder): Promise<void> {
  const outline = outlineOf(file);
  if (file.stat().size < MIN_BYTES || folder.read(NAME)?.[0] === outline) return;
  await folder.write(NAME, [outline, checksumOf(file)].map(packBlock));
}
