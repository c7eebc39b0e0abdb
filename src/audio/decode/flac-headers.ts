import { backend } from '../kernels.js';
import { spells } from './byte-reader.js';
import { crcOf } from './crc.js';
import type { Layout } from './decoding.js';
import { channelCountOf } from './flac-frame.js';
import type { Problems } from './problems.js';

export interface StreamInfo extends Layout {
  bitDepth: number;
  /** Samples of each channel; 0 if unknown. */
  total: number;
}

export interface FlacFrameHeader extends Layout {
  /** Samples of each channel. */
  frameCount: number;
  /** The index of this frame or, where block sizes vary, of its first sample. */
  number: number;
  nextNumber: number;
  bitDepth: number;
  channelCode: number;
  /** Of the header alone. */
  byteCount: number;
}

/** The signature, a block header and the STREAMINFO block, which always comes first. */
export const STREAM_INFO_BYTES = 42;
export const MAX_FRAME_HEADER_BYTES = 16;

const RATES = [
  88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000,
];
const DEPTHS = [undefined, 8, 12, 0, 16, 20, 24, 32];
const crc8 = crcOf(8, 0x07);

export function parseStreamInfo(head: Buffer, problems: Problems): StreamInfo {
  if (head.length < STREAM_INFO_BYTES) throw problems.brokenHeader('FLAC', 'is cut short');
  if (!spells(head, 'fLaC') || (head.readUInt32BE(4) & 0x7fffffff) !== 34) {
    throw problems.brokenHeader('FLAC', 'does not start with stream information');
  }
  const fields = head.readUInt32BE(18);
  const info = {
    sampleRate: fields >>> 12,
    channelCount: ((fields >> 9) & 7) + 1,
    bitDepth: ((fields >> 4) & 31) + 1,
    total: (fields & 15) * 2 ** 32 + head.readUInt32BE(22),
  };
  problems.checkLayout('FLAC', info);
  return info;
}

/** The frame header at `start`, if one is there whose checksum holds (RFC 9639, section 9.1). */
export function parseFrameHeader(
  bytes: Buffer,
  start: number,
  info: StreamInfo,
): FlacFrameHeader | undefined {
  if (start + 6 > bytes.length || bytes.readUInt16BE(start) >> 1 !== 0x7ffc) return undefined;
  const word = bytes.readUInt32BE(start);
  const sizeCode = (word >> 12) & 15;
  const rateCode = (word >> 8) & 15;
  const channelCode = (word >> 4) & 15;
  const bitDepth = DEPTHS[(word >> 1) & 7] ?? info.bitDepth;
  if (sizeCode === 0 || rateCode === 15 || channelCode > 10 || word & 1) return undefined;
  if (bitDepth !== info.bitDepth) return undefined;

  let at = start + 4;
  const byte = () => bytes[at++] ?? 0;
  const pair = () => byte() * 256 + byte();

  // The number is coded like UTF-8: the leading 1 bits count the bytes.
  const lead = byte();
  const length = Math.clz32(~(lead << 24));
  if (length === 1 || length === 8) return undefined;
  let number = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) number = number * 64 + (byte() & 63);

  let frameCount = sizeCode === 1 ? 192 : (sizeCode < 8 ? 144 : 1) << sizeCode;
  if (sizeCode === 6) frameCount = byte() + 1;
  if (sizeCode === 7) frameCount = pair() + 1;

  let sampleRate = RATES[rateCode - 1] ?? info.sampleRate;
  if (rateCode === 12) sampleRate = byte() * 1000;
  if (rateCode === 13) sampleRate = pair();
  if (rateCode === 14) sampleRate = pair() * 10;

  if (at >= bytes.length || crc8(bytes, start, at) !== bytes[at]) return undefined;
  const channelCount = channelCountOf(channelCode);
  const nextNumber = number + (word & 0x10000 ? frameCount : 1);
  const byteCount = at + 1 - start;
  return {
    sampleRate,
    channelCount,
    frameCount,
    number,
    nextNumber,
    bitDepth,
    channelCode,
    byteCount,
  };
}

/** Fills `samples` from the frame that `header` starts. Gives its size, or 0 if it is damaged. */
export function decodeFrame(
  bytes: Uint8Array,
  header: FlacFrameHeader,
  samples: Float32Array,
): number {
  const { byteCount, channelCode, bitDepth } = header;
  return backend().kernels.decodeFlacFrame(bytes, byteCount, channelCode, bitDepth, samples);
}
