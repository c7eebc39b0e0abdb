// Streams the members of a zip or Zip64 file, by its central directory.
import { isUtf8 } from 'node:buffer';
import { createInflateRaw } from 'node:zlib';
import { quote } from '../../../errors.js';
import { crc32 } from '../../../files/crc32.js';
import { iconv } from '../../../files/text.js';
import { type Archive, ByteReader, type Member, type Watcher } from './reader.js';

const [ENTRY, LOCAL, END] = ['PK\x01\x02', 'PK\x03\x04', 'PK\x05\x06'];
const [END_64, LOCATOR] = ['PK\x06\x06', 'PK\x06\x07'];
const [ENTRY_BYTES, LOCAL_BYTES, END_BYTES, END_64_BYTES, LOCATOR_BYTES] = [46, 30, 22, 56, 20];
const MAX_COMMENT = 0xff_ff;
const [STORED, DEFLATED] = [0, 8];
/** In place of a number that is in the entry's Zip64 field. */
const SEE_ZIP64 = 0xff_ff_ff_ff;
/** By the top four bits of a Unix mode. Other systems leave them 0. */
const KINDS: Record<number, string> = { 0: 'file', 4: 'folder', 8: 'file', 10: 'a link' };

interface ZipEntry {
  name: string;
  method: number;
  isEncrypted: boolean;
  checksum: number;
  size: number;
  packedSize: number;
  header: number;
}

const starts = (bytes: Buffer, signature: string) => bytes.toString('latin1', 0, 4) === signature;
const wide = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

export async function* zipMembers(archive: Archive, watcher: Watcher): AsyncGenerator<Member> {
  const { start, length } = await findDirectory(archive);
  const directory = new ByteReader(archive.chunks(start, length), archive);
  let packedTotal = 0;
  // The directory's length is followed, since its count wraps round in some writers' large files.
  for (let at = 0; at < length;) {
    const fixed = await directory.take(ENTRY_BYTES);
    if (!starts(fixed, ENTRY)) throw archive.error('its directory is damaged');
    const nameEnd = fixed.readUInt16LE(28);
    const extraEnd = nameEnd + fixed.readUInt16LE(30);
    const rest = await directory.take(extraEnd + fixed.readUInt16LE(32));
    at += ENTRY_BYTES + rest.length;

    const entry = entryOf(fixed, rest.subarray(0, nameEnd), rest.subarray(nameEnd, extraEnd));
    // Members that share their bytes would make a small file cost without end.
    if ((packedTotal += entry.packedSize) > start)
      throw archive.error('its files overlap, or its directory is damaged');
    const byMode = KINDS[fixed.readUInt32LE(38) >>> 28] ?? 'a device or a pipe';
    const kind = byMode === 'file' && /[/\\]$/.test(entry.name) ? 'folder' : byMode;
    yield { name: entry.name, kind, content: contentOf(archive, entry, watcher) };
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
    starts(tail.subarray(at), END) &&
    at + END_BYTES + tail.readUInt16LE(at + 20) <= tail.length;
  while (at >= 0 && !isEnd()) at--;
  if (at < 0) throw archive.cutShort();

  const locator = tail.subarray(Math.max(at - LOCATOR_BYTES, 0), at);
  if (locator.length === LOCATOR_BYTES && starts(locator, LOCATOR)) {
    const end = await archive.read(wide(locator, 8), END_64_BYTES);
    if (!starts(end, END_64)) throw archive.error('its directory is damaged');
    return { length: wide(end, 40), start: wide(end, 48) };
  }
  if (tail.readUInt16LE(at + 4) !== 0)
    throw archive.error('it is one part of a zip in several', 'unsupported');
  return { length: tail.readUInt32LE(at + 12), start: tail.readUInt32LE(at + 16) };
}

function entryOf(fixed: Buffer, name: Buffer, extra: Buffer): ZipEntry {
  let field = 0;
  while (field + 4 <= extra.length && extra.readUInt16LE(field) !== 1)
    field += 4 + extra.readUInt16LE(field + 2);
  let next = field + 4;
  const numberAt = (place: number) => {
    const value = fixed.readUInt32LE(place);
    return value === SEE_ZIP64 && next + 8 <= extra.length ? wide(extra, (next += 8) - 8) : value;
  };
  return {
    // Many writers use UTF-8 without setting the flag that says so.
    name: isUtf8(name) ? name.toString() : iconv().decode(name, 'cp437'),
    isEncrypted: (fixed.readUInt16LE(8) & 1) === 1,
    method: fixed.readUInt16LE(10),
    checksum: fixed.readInt32LE(16),
    // The Zip64 field has them in this order.
    size: numberAt(24),
    packedSize: numberAt(20),
    header: numberAt(42),
  };
}

async function* contentOf(archive: Archive, entry: ZipEntry, watcher: Watcher) {
  const { method, header, packedSize } = entry;
  const name = quote(entry.name);
  if (entry.isEncrypted) throw archive.error(`${name} is encrypted`, 'unsupported');
  if (method !== STORED && method !== DEFLATED)
    throw archive.error(`${name} is packed by method ${method}, not deflate`, 'unsupported');
  const local = await archive.read(header, LOCAL_BYTES);
  if (!starts(local, LOCAL)) throw archive.error(`${name} is damaged`);
  const start = header + LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28);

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
