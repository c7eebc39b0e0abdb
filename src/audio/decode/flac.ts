import type { ByteReader } from './byte-reader.js';
import { CHUNK_SAMPLES, type Decoding, sameLayout } from './decoding.js';
import {
  decodeFrame,
  type FlacFrameHeader,
  MAX_FRAME_HEADER_BYTES,
  parseFrameHeader,
  parseStreamInfo,
  STREAM_INFO_BYTES,
  type StreamInfo,
} from './flac-headers.js';
import type { Problems } from './problems.js';

const LAST_BLOCK = 0x80;
const SCAN_BYTES = 16 * 1024;
/** A false header can cost as much as the longest frame, so a file of nothing else is given up. */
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
  return { format: 'flac', sampleRate, channelCount, chunks: decodeFrames(reader, problems, info) };
}

async function* decodeFrames(
  reader: ByteReader,
  problems: Problems,
  info: StreamInfo,
): AsyncGenerator<Float32Array, void, undefined> {
  let chunk = new Float32Array(CHUNK_SAMPLES);
  let [filled, decoded, failures] = [0, 0, 0];
  let expected: number | undefined;
  const start = reader.position;

  for (let header; (header = await findFrame(reader, info));) {
    const length = header.frameCount * header.channelCount;
    if (filled + length > chunk.length) {
      if (filled > 0) yield chunk.subarray(0, filled);
      if (length > chunk.length) chunk = new Float32Array(length);
      filled = 0;
    }
    const isInOrder =
      expected === undefined ? reader.position === start : header.number === expected;
    const bytes = await reader.peek(frameBound(header));
    const byteCount = decodeFrame(bytes, header, chunk.subarray(filled, filled + length));
    reader.consume(byteCount || 1);

    if (byteCount === 0) {
      if (++failures < MAX_FAILURES_IN_A_ROW) continue;
      problems.damaged();
      failures = 0;
      break;
    }
    if (!sameLayout(header, info)) {
      problems.changesFormat();
      break;
    }
    // Numbers start again where files were joined.
    if (!isInOrder && header.number > 0) problems.damaged();
    failures = 0;
    expected = header.nextNumber;
    decoded += header.frameCount;
    filled += length;
  }
  if (filled > 0) yield chunk.subarray(0, filled);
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
    for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      const header = parseFrameHeader(bytes, at, info);
      if (!header) continue;
      reader.consume(at);
      return header;
    }
    reader.consume(Math.min(bytes.length, SCAN_BYTES));
  }
}

/** Twice the plain samples, which is what an encoder stores when it cannot compress them. */
function frameBound({ frameCount, channelCount, bitDepth }: FlacFrameHeader): number {
  return 2 * frameCount * channelCount * Math.ceil(bitDepth / 8) + 1024;
}
