import { type ByteReader, spells } from './byte-reader.js';
import { skipId3 } from './id3.js';
import {
  MAX_MP3_FRAME_BYTES,
  MP3_HEADER_BYTES,
  type Mp3Header,
  parseMp3Header,
  sameStream,
} from './mp3-header.js';

/** One random position in about 10,000 looks like a header; one in 10^19 like four in a row. */
const CONVINCING_RUN = 4;
const LOOKAHEAD_BYTES = CONVINCING_RUN * MAX_MP3_FRAME_BYTES + 16;
const SCAN_BYTES = 16 * 1024;

const ID3V1_BYTES = 128;
const APE_HEADER_BYTES = 32;
const APE_IS_HEADER = 1 << 29;

/** Moves to the next believable frame and gives its header, unless about `limit` bytes pass first. */
export async function findMp3Frame(
  reader: ByteReader,
  limit = Infinity,
): Promise<Mp3Header | undefined> {
  for (let passed = 0; passed < limit; passed += SCAN_BYTES) {
    const bytes = await reader.peek(SCAN_BYTES + LOOKAHEAD_BYTES);
    if (bytes.length === 0) break;
    const span = Math.min(bytes.length, SCAN_BYTES);
    for (let at = 0; at < span; at++) {
      const header = bytes[at] === 0xff && parseMp3Header(bytes, at);
      if (header && startsRun(bytes, at, header, passed + at === 0)) {
        reader.consume(at);
        return header;
      }
    }
    reader.consume(span);
  }
  return undefined;
}

/** Less proof is needed where a frame is expected, and where the run ends just as the audio does. */
function startsRun(bytes: Buffer, start: number, first: Mp3Header, isExpected: boolean): boolean {
  let count = 0;
  let at = start;
  for (; count < CONVINCING_RUN; count++) {
    const header = parseMp3Header(bytes, at);
    if (!header || !sameStream(header, first)) break;
    at += header.byteCount;
  }
  const endsCleanly = at === bytes.length || ['TAG', 'APET'].some((tag) => spells(bytes, tag, at));
  return count >= (isExpected ? 2 : CONVINCING_RUN) / (endsCleanly ? 2 : 1);
}

/** Passes ID3 and APE tags, whose pictures could hold anything; false if the file ends in one. */
export async function skipMp3Tags(reader: ByteReader): Promise<boolean> {
  while (await skipId3(reader)) {
    const head = await reader.peek(APE_HEADER_BYTES);
    let size = spells(head, 'TAG') ? ID3V1_BYTES : 0;
    if (head.length === APE_HEADER_BYTES && spells(head, 'APETAGEX')) {
      const isHeader = head.readUInt32LE(20) & APE_IS_HEADER;
      size = APE_HEADER_BYTES + (isHeader ? head.readUInt32LE(12) : 0);
    }
    if (size === 0) return true;
    if (!(await reader.skip(size))) break;
  }
  return false;
}

export async function peekMp3Header(reader: ByteReader): Promise<Mp3Header | undefined> {
  return parseMp3Header(await reader.peek(MP3_HEADER_BYTES));
}
