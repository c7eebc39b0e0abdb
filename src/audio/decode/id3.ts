import { type ByteReader, spells } from './byte-reader.js';

const HEADER_BYTES = 10;
const HAS_FOOTER = 0x10;

/** Passes any ID3v2 tags at the reader's position; false if the file ends inside one. */
export async function skipId3(reader: ByteReader): Promise<boolean> {
  for (;;) {
    const header = await reader.peek(HEADER_BYTES);
    if (header.length < HEADER_BYTES || !spells(header, 'ID3') || header[3]! > 4) return true;
    // Seven bits to a byte, so that the size cannot look like a frame's sync word.
    if (header.readUInt32BE(6) & 0x80808080) return true;
    const size = header.subarray(6).reduce((sum, byte) => sum * 128 + byte, 0);
    const footer = header[3] === 4 && header[5]! & HAS_FOOTER ? HEADER_BYTES : 0;
    if (!(await reader.skip(HEADER_BYTES + size + footer))) return false;
  }
}
