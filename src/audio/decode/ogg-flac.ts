import { sameLayout } from './decoding.js';
import { parseFrameHeader, parseStreamInfo } from './flac-headers.js';
import { FlacFrameDecoder } from './libflac.js';
import type { OggCodec } from './ogg-codec.js';
import type { Problems } from './problems.js';

/** A signature, a version and a count of headers come before the native stream's start. */
const PREFIX_BYTES = 9;

export function openOggFlac(head: Buffer, problems: Problems): OggCodec {
  const info = parseStreamInfo(head.subarray(PREFIX_BYTES), problems);
  const decoder = new FlacFrameDecoder(info);
  return {
    format: 'flac',
    sampleRate: info.sampleRate,
    channelCount: info.channelCount,
    preSkip: 0,
    decode(packet) {
      // No metadata block starts as a frame's sync code does.
      if (packet[0] !== 0xff) return [];
      const header = parseFrameHeader(packet, 0, info);
      return header && sameLayout(header, info) ? decoder.decode(packet, header) : undefined;
    },
  };
}
