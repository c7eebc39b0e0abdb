import { sameLayout } from './decoding.js';
import { decodeFrame, parseFrameHeader, parseStreamInfo } from './flac-headers.js';
import type { OggCodec } from './ogg-codec.js';
import { planesOf } from './planes.js';
import type { Problems } from './problems.js';

/** A signature, a version and a count of headers come before the native stream's start. */
const PREFIX_BYTES = 9;

export function openOggFlac(head: Buffer, problems: Problems): OggCodec {
  const info = parseStreamInfo(head.subarray(PREFIX_BYTES), problems);
  const { sampleRate, channelCount } = info;
  return {
    format: 'flac',
    sampleRate,
    channelCount,
    preSkip: 0,
    decode(packet) {
      // No metadata block starts as a frame's sync code does.
      if (packet[0] !== 0xff) return [];
      const header = parseFrameHeader(packet, 0, info);
      if (!header || !sameLayout(header, info)) return undefined;
      const samples = new Float32Array(header.frameCount * channelCount);
      return decodeFrame(packet, header, samples) ? planesOf(samples, channelCount) : undefined;
    },
  };
}
