import type { ByteReader } from './byte-reader.js';

export interface IffChunk {
  id: string;
  /** As the file claims it. */
  size: number;
  /** The start of the body: enough for any chunk that describes the audio. */
  head: Buffer;
}

const FILE_HEADER_BYTES = 12;
const HEAD_BYTES = 64;

/**
 * Walks the chunks of a WAV or AIFF file. The reader stands at the start of each chunk's body, and
 * stays there if the caller leaves the loop.
 */
export async function* iffChunks(
  reader: ByteReader,
  bigEndian: boolean,
): AsyncGenerator<IffChunk, void, undefined> {
  await reader.skip(FILE_HEADER_BYTES);
  for (let header; (header = await reader.read(8)).length === 8;) {
    const id = header.toString('latin1', 0, 4);
    const size = bigEndian ? header.readUInt32BE(4) : header.readUInt32LE(4);
    // A file that was only ever zeroed would otherwise be walked eight bytes at a time.
    if (id === '\0\0\0\0' && size === 0 && (await isBlank(reader))) return;
    yield { id, size, head: await reader.peek(Math.min(size, HEAD_BYTES)) };
    await reader.skip(size + (size % 2));
  }
}

async function isBlank(reader: ByteReader): Promise<boolean> {
  return (await reader.peek(4096)).every((byte) => byte === 0);
}

/**
 * A writer that cannot seek back, as to a pipe, leaves one of these in place of a size. SoX, LAME
 * and arecord leave 2 GiB or a little less.
 */
export function isUnknownSize(size: number): boolean {
  return size === 0 || size === 0xffff_ffff || (size >= 0x7fff_e000 && size <= 0x8000_0000);
}
