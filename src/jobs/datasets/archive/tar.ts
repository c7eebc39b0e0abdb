// Streams the members of a tar file, plain or gzipped: ustar, pax, GNU and the old V7.
import { isUtf8 } from 'node:buffer';
import { createGunzip } from 'node:zlib';
import { type Archive, ByteReader, type Member, type Watcher } from './reader.js';

export const BLOCK = 512;
/** Of a long name or a pax header, which are read whole. */
const MAX_HEADER_BYTES = 2 ** 20;
const SPARSE = 'a sparse file';
const KINDS: Record<string, string> = {
  '\0': 'file',
  0: 'file',
  1: 'a link',
  2: 'a link',
  3: 'a device',
  4: 'a device',
  5: 'folder',
  6: 'a pipe',
  7: 'file',
  S: SPARSE,
};
/** Members that tell of the next one (pax, a long name, a long link) or of the whole (pax, a label). */
const REMARKS = 'xLKgV';

/** What such members have said of the next. */
interface Overrides {
  name?: string;
  size?: number;
  kind?: string;
}

export async function* tarMembers(
  archive: Archive,
  isGzipped: boolean,
  watcher: Watcher,
): AsyncGenerator<Member> {
  const chunks = unpacked(archive, isGzipped, watcher);
  const reader = new ByteReader(chunks, archive);
  try {
    let overrides: Overrides = {};
    for (let block = await reader.take(BLOCK); block.some(Boolean);) {
      if (!isTarHeader(block)) throw archive.error('it is damaged, or holds no tar archive');
      const type = String.fromCharCode(block[156]!);
      const isRemark = REMARKS.includes(type);
      let size = (isRemark ? undefined : overrides.size) ?? numberOf(block.subarray(124, 136));
      if (!Number.isSafeInteger(size) || size < 0 || (isRemark && size > MAX_HEADER_BYTES))
        throw archive.error('a header in it is damaged');
      if (isRemark) {
        const bytes = await reader.take(size);
        if (type === 'L') overrides.name = textOf(bytes);
        if (type === 'x') Object.assign(overrides, paxOf(bytes, archive));
      } else {
        const name = overrides.name ?? nameOf(block);
        let kind = overrides.kind ?? KINDS[type] ?? 'of an unknown kind';
        if (kind === 'file' && name.endsWith('/')) kind = 'folder';
        if (kind === 'folder') size = 0;
        yield { name, kind, content: reader.stream(size) };
        overrides = {};
      }
      await reader.take((BLOCK - (size % BLOCK)) % BLOCK);
      block = await reader.take(BLOCK);
    }
    // gzip's checksum comes last.
    for await (const _ of chunks);
  } finally {
    await chunks.return();
  }
}

async function* unpacked(archive: Archive, isGzipped: boolean, watcher: Watcher) {
  let position = 0;
  async function* packed() {
    for await (const chunk of archive.chunks(0, archive.size)) {
      position += chunk.length;
      yield chunk;
    }
  }
  const chunks = isGzipped
    ? archive.inflated(packed(), createGunzip({ chunkSize: 2 ** 17 }))
    : packed();
  for await (const chunk of chunks) {
    watcher.onUnpacked(chunk.length);
    watcher.onRead(position);
    yield chunk;
  }
}

/** Its checksum is the sum of its bytes, with spaces in place of itself. */
export function isTarHeader(block: Buffer): boolean {
  if (block.length < BLOCK) return false;
  let sum = 0;
  for (let i = 0; i < BLOCK; i++) sum += i >= 148 && i < 156 ? 32 : block[i]!;
  return sum === numberOf(block.subarray(148, 156));
}

/** Octal, or base 256 after a first byte of 128. */
function numberOf(field: Buffer): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((sum, byte) => sum * 256 + byte, 0);
  return Number(`0o0${textOf(field).trim()}`);
}

function textOf(field: Buffer): string {
  const bytes = field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function nameOf(block: Buffer): string {
  // GNU's own headers, whose mark ends in a space, keep times where ustar has the prefix.
  const isUstar = block.toString('latin1', 257, 263) === 'ustar\0';
  const prefix = isUstar ? textOf(block.subarray(345, 500)) : '';
  return (prefix && `${prefix}/`) + textOf(block.subarray(0, 100));
}

/** Each record is `<its length> <key>=<value>\n`. */
function paxOf(bytes: Buffer, archive: Archive): Overrides {
  const overrides: Overrides = {};
  for (let at = 0; at < bytes.length;) {
    const [digits = ''] = /^\d+ /.exec(bytes.toString('latin1', at, at + 10)) ?? [];
    const end = at + Number(digits);
    const record = bytes.subarray(at + digits.length, end);
    const equals = record.indexOf('=');
    if (equals < 0 || bytes[end - 1] !== 10) throw archive.error('a header in it is damaged');
    const [key, value] = [record.toString('latin1', 0, equals), record.subarray(equals + 1, -1)];
    if (key === 'path') overrides.name = textOf(value);
    if (key === 'size') overrides.size = Number(textOf(value));
    if (key.startsWith('GNU.sparse.')) overrides.kind = SPARSE;
    at = end;
  }
  return overrides;
}
