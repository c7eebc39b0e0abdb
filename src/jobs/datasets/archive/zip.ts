// Streams the members of a zip or Zip64 file, by its central directory.
import { isUtf8 } from 'node:buffer';
import { createInflateRaw } from 'node:zlib';
import { quote } from '../../../errors.js';
import { crc32 } from '../../../files/crc32.js';
import { iconv } from '../../../files/text.js';
import {
  END,
  END_64,
  ENTRY,
  ENTRY_BYTES,
  hasSignature,
  headerLengthOf,
  LOCAL,
  LOCAL_BYTES,
  obstacleOf,
  parseZipEntry,
  readWide,
  restLengthOf,
  STORED,
  type ZipEntry,
} from '../../../files/zip-entry.js';
import { type Archive, ByteReader, type Member, type Watcher } from './reader.js';

const LOCATOR = 'PK\x06\x07';
const [END_BYTES, END_64_BYTES, LOCATOR_BYTES] = [22, 56, 20];
const MAX_COMMENT = 0xff_ff;
/** By the top four bits of a Unix mode. Other systems leave them 0. */
const KINDS: Record<number, string> = { 0: 'file', 4: 'folder', 8: 'file', 10: 'a link' };

/** Many writers use UTF-8 without setting the flag that says so. */
const nameOf = ({ name }: ZipEntry) =>
  isUtf8(name) ? name.toString() : iconv().decode(name, 'cp437');

export async function* zipMembers(archive: Archive, watcher: Watcher): AsyncGenerator<Member> {
  const { start, length } = await findDirectory(archive);
  const directory = new ByteReader(archive.chunks(start, length), archive);
  let packedTotal = 0;
  // The directory's length is followed, since its count wraps round in some writers' large files.
  for (let at = 0; at < length;) {
    const fixed = await directory.take(ENTRY_BYTES);
    if (!hasSignature(fixed, ENTRY)) throw archive.error('its directory is damaged');
    const rest = await directory.take(restLengthOf(fixed));
    at += ENTRY_BYTES + rest.length;

    const entry = parseZipEntry(fixed, rest);
    const name = nameOf(entry);
    // Members that share their bytes would make a small file cost without end.
    if ((packedTotal += entry.packedSize) > start)
      throw archive.error('its files overlap, or its directory is damaged');
    const byMode = KINDS[fixed.readUInt32LE(38) >>> 28] ?? 'a device or a pipe';
    const kind = byMode === 'file' && /[/\\]$/.test(name) ? 'folder' : byMode;
    yield { name, kind, content: contentOf(archive, entry, watcher) };
    watcher.onRead(packedTotal);
  }
}

async function findDirectory(archive: Archive): Promise<{ start: number; length: number }> {
  const tailLength = Math.min(archive.size, LOCATOR_BYTES + END_BYTES + MAX_COMMENT);
  const tail = await archive.read(archive.size - tailLength, tailLength);
  // A comment may hold the signature too, but then not with a length that fits.
  let at = tail.length - END_BYTES;
  const isEnd = () =>
    tail[at] === 0x50 &&
    hasSignature(tail, END, at) &&
    at + END_BYTES + tail.readUInt16LE(at + 20) <= tail.length;
  while (at >= 0 && !isEnd()) at--;
  if (at < 0) throw archive.cutShort();

  const locator = tail.subarray(Math.max(at - LOCATOR_BYTES, 0), at);
  if (locator.length === LOCATOR_BYTES && hasSignature(locator, LOCATOR)) {
    const end = await archive.read(readWide(locator, 8), END_64_BYTES);
    if (!hasSignature(end, END_64)) throw archive.error('its directory is damaged');
    return { length: readWide(end, 40), start: readWide(end, 48) };
  }
  if (tail.readUInt16LE(at + 4) !== 0)
    throw archive.error('it is one part of a zip in several', 'unsupported');
  return { length: tail.readUInt32LE(at + 12), start: tail.readUInt32LE(at + 16) };
}

async function* contentOf(archive: Archive, entry: ZipEntry, watcher: Watcher) {
  const { method, header, packedSize } = entry;
  const name = quote(nameOf(entry));
  const obstacle = obstacleOf(entry);
  if (obstacle) throw archive.error(`${name} ${obstacle}`, 'unsupported');
  const local = await archive.read(header, LOCAL_BYTES);
  if (!hasSignature(local, LOCAL)) throw archive.error(`${name} is damaged`);
  const start = header + headerLengthOf(local);

  const packed = archive.chunks(start, packedSize);
  const isPlain = method === STORED || packedSize === 0;
  let [size, checksum] = [0, 0];
  for await (const chunk of isPlain ? packed : archive.inflated(packed, createInflateRaw())) {
    if ((size += chunk.length) > entry.size)
      throw archive.error(`${name} is larger than its stated ${entry.size} bytes`);
    watcher.onUnpacked(chunk.length);
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== entry.size || checksum !== entry.checksum)
    throw archive.error(`${name} is damaged: its checksum is wrong`);
}
