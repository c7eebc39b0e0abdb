import type { ByteReader } from './byte-reader.js';
import { crcOf } from './crc.js';

/** Its views last until the next page is asked for. */
export interface OggPage {
  serial: number;
  sequence: number;
  /** The stream's position after the last packet that ends here; negative if none does. */
  granule: number;
  /** Whether the body starts in the middle of a packet. */
  continues: boolean;
  isFirst: boolean;
  isLast: boolean;
  /** The sizes of the body's segments; one under 255 ends a packet. */
  lacing: Uint8Array;
  body: Buffer;
}

const CAPTURE = Buffer.from('OggS\0', 'latin1');
const HEADER_BYTES = 27;
const CRC_OFFSET = 22;
const BLANK_CRC = new Uint8Array(4);
const SCAN_BYTES = 16 * 1024;
const crc32 = crcOf(32, 0x04c11db7);

/** The pages whose checksums hold (RFC 3533). Anything between them is passed over. */
export async function* oggPages(reader: ByteReader): AsyncGenerator<OggPage, void, undefined> {
  for (;;) {
    const ahead = await reader.peek(SCAN_BYTES);
    if (ahead.length < HEADER_BYTES) return;
    const at = ahead.indexOf(CAPTURE);
    if (at !== 0) {
      reader.consume(at > 0 ? at : ahead.length - CAPTURE.length);
      continue;
    }

    const bodyStart = HEADER_BYTES + ahead[HEADER_BYTES - 1]!;
    const size = ahead.subarray(HEADER_BYTES, bodyStart).reduce((sum, n) => sum + n, bodyStart);
    const page = await reader.peek(size);
    if (page.length < size || checksum(page) !== page.readUInt32LE(CRC_OFFSET)) {
      reader.consume(CAPTURE.length);
      continue;
    }
    reader.consume(size);
    const flags = page[5]!;
    yield {
      serial: page.readUInt32LE(14),
      sequence: page.readUInt32LE(18),
      granule: Number(page.readBigInt64LE(6)),
      continues: (flags & 1) !== 0,
      isFirst: (flags & 2) !== 0,
      isLast: (flags & 4) !== 0,
      lacing: page.subarray(HEADER_BYTES, bodyStart),
      body: page.subarray(bodyStart),
    };
  }
}

function checksum(page: Buffer): number {
  const header = crc32(BLANK_CRC, 0, BLANK_CRC.length, crc32(page, 0, CRC_OFFSET));
  return crc32(page, CRC_OFFSET + BLANK_CRC.length, page.length, header);
}
