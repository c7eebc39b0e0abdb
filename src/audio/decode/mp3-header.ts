import type { Layout } from './decoding.js';

export interface Mp3Header extends Layout {
  layer: 2 | 3;
  isMpeg1: boolean;
  /** Of the whole frame, with its header. */
  byteCount: number;
  /** Samples of each channel. */
  frameCount: number;
}

export const MP3_HEADER_BYTES = 4;
/** Layer II at 160 kbit/s and 8 kHz, padded. */
export const MAX_MP3_FRAME_BYTES = 2881;

const MPEG1_RATES = [44_100, 48_000, 32_000];
/** By the version field: MPEG-2.5, reserved, MPEG-2, MPEG-1. */
const RATE_DIVISORS = [4, undefined, 2, 1];
const KILOBITS = {
  2: [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  3: [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  lowRates: [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const MONO = 3;

/**
 * The frame header at `offset`, if there is one. Layer I is left out, since runs of 0xFF in other
 * data pass for it, and so is the free bit rate, whose headers do not give a frame's size.
 */
export function parseMp3Header(bytes: Buffer, offset = 0): Mp3Header | undefined {
  if (offset + MP3_HEADER_BYTES > bytes.length) return undefined;
  const word = bytes.readUInt32BE(offset);
  const divisor = RATE_DIVISORS[(word >> 19) & 3];
  const layer = 4 - ((word >> 17) & 3);
  if (word >>> 21 !== 0x7ff || !divisor || (layer !== 2 && layer !== 3)) return undefined;

  const isMpeg1 = divisor === 1;
  const kilobits = KILOBITS[isMpeg1 ? layer : 'lowRates'][((word >> 12) & 15) - 1];
  const baseRate = MPEG1_RATES[(word >> 10) & 3];
  if (!kilobits || !baseRate) return undefined;

  const sampleRate = baseRate / divisor;
  const frameCount = layer === 3 && !isMpeg1 ? 576 : 1152;
  const byteCount = Math.floor((frameCount * kilobits * 125) / sampleRate) + ((word >> 9) & 1);
  const channelCount = ((word >> 6) & 3) === MONO ? 1 : 2;
  return { layer, isMpeg1, sampleRate, channelCount, frameCount, byteCount };
}

/** The bit rate and the channel mode may change from frame to frame; these may not. */
export function sameStream(a: Mp3Header, b: Mp3Header): boolean {
  return a.sampleRate === b.sampleRate && a.layer === b.layer;
}
