import type { ByteReader } from './byte-reader.js';
import { type Decoding, sameLayout } from './decoding.js';
import {
  type FlacFrameHeader,
  LAST_BLOCK,
  MAX_FRAME_HEADER_BYTES,
  parseFrameHeader,
  parseStreamInfo,
  STREAM_INFO_BYTES,
  type StreamInfo,
} from './flac-headers.js';
import { FlacFrameDecoder } from './libflac.js';
import { interleave, type Planes } from './planes.js';
import type { Problems } from './problems.js';

const SCAN_BYTES = 16 * 1024;
/** Compressed data passes for a header about once in 10^9 bytes, so this many is not chance. */
const MAX_FALSE_HEADERS = 8;
/** Each failure costs a new decoder, so a file of nothing else is given up. */
const MAX_FAILURES_IN_A_ROW = 256;

export async function openFlac(reader: ByteReader, problems: Problems): Promise<Decoding> {
  const info = parseStreamInfo(await reader.peek(STREAM_INFO_BYTES), problems);
  reader.consume('fLaC'.length);
  for (let isLast = false; !isLast;) {
    const block = await reader.read(4);
    isLast = (block[0]! & LAST_BLOCK) !== 0;
    if (block.length < 4 || !(await reader.skip(block.readUIntBE(1, 3)))) {
      throw problems.brokenHeader('FLAC', 'is cut short');
    }
  }
  const { sampleRate, channelCount } = info;
  const chunks = interleave(decodeFrames(reader, problems, info), channelCount);
  return { format: 'flac', sampleRate, channelCount, chunks };
}

/** A frame does not give its length: it ends where the header with the next number starts. */
async function* decodeFrames(
  reader: ByteReader,
  problems: Problems,
  info: StreamInfo,
): AsyncGenerator<Planes> {
  const decoder = new FlacFrameDecoder(info);
  let expected: number | undefined;
  let decoded = 0;
  let failures = 0;
  const start = reader.position;

  for (let header; (header = await findFrame(reader, info));) {
    const isInOrder =
      expected === undefined ? reader.position === start : header.number === expected;
    const bytes = await reader.peek(frameBound(header, info));
    const length = frameLength(bytes, header, info);
    const planes = await decoder.decode(bytes.subarray(0, length), header);
    if (length === undefined) decoder.reset();
    reader.consume((planes && length) ?? 1);

    if (!planes) {
      if (++failures === MAX_FAILURES_IN_A_ROW) return problems.damaged();
      continue;
    }
    if (!sameLayout(header, info)) return problems.changesFormat();
    // Numbers start again where files were joined.
    if (!isInOrder && header.number > 0) problems.damaged();
    failures = 0;
    expected = header.nextNumber;
    decoded += header.frameCount;
    yield planes;
  }
  const isShort = info.total === 0 ? failures > 0 : decoded < info.total;
  if (isShort && (failures > 0 || problems.warnings.length === 0)) problems.endsEarly();
}

async function findFrame(
  reader: ByteReader,
  info: StreamInfo,
): Promise<FlacFrameHeader | undefined> {
  for (;;) {
    const bytes = await reader.peek(SCAN_BYTES + MAX_FRAME_HEADER_BYTES);
    if (bytes.length === 0) return undefined;
    const found = nextHeader(bytes, 0, info);
    reader.consume(found?.at ?? Math.min(bytes.length, SCAN_BYTES));
    if (found) return found.header;
  }
}

function nextHeader(bytes: Buffer, from: number, info: StreamInfo) {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const header = parseFrameHeader(bytes, at, info);
    if (header) return { at, header };
  }
  return undefined;
}

/** Undefined for the last frame, and for one that damage follows. */
function frameLength(bytes: Buffer, header: FlacFrameHeader, info: StreamInfo): number | undefined {
  for (let tries = 0, at = 0; tries < MAX_FALSE_HEADERS; tries++) {
    const found = nextHeader(bytes, at + 1, info);
    if (!found) break;
    if (found.header.number === header.nextNumber) return found.at;
    at = found.at;
  }
  return undefined;
}

/** Twice the plain samples, which is what an encoder stores when it cannot compress them. */
function frameBound({ frameCount, channelCount }: FlacFrameHeader, info: StreamInfo): number {
  return 2 * frameCount * channelCount * Math.ceil(info.bitDepth / 8) + 1024;
}
