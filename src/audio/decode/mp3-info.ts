import { spells } from './byte-reader.js';
import { MP3_HEADER_BYTES, type Mp3Header } from './mp3-header.js';

/** Where the music lies in the decoder's output, in frames of samples. */
export interface Mp3Extent {
  start: number;
  /** Infinity if the file does not say. */
  end: number;
  /** Of the whole output, padding and all; 0 if the file does not say. */
  total: number;
}

export const WHOLE_OUTPUT: Mp3Extent = { start: 0, end: Infinity, total: 0 };

/** What the decoder's filter bank adds to the delay that the encoder declares. */
const DECODER_DELAY = 529;
/** The optional Xing fields in flag order: frame count, byte count, seek table, quality. */
const XING_FIELD_BYTES = [4, 4, 100, 4];
/** Those whose delay fields ffmpeg trusts. */
const ENCODERS = ['LAME', 'Lavf', 'Lavc'];
const DELAYS_OFFSET = 21;
const VBRI_OFFSET = 36;

/** Reads a first frame that describes the file (Xing, Info or VBRI); undefined if it holds audio. */
export function parseInfoFrame(frame: Buffer, header: Mp3Header): Mp3Extent | undefined {
  if (header.layer !== 3) return undefined;
  const word = (at: number) => (at + 4 <= frame.length ? frame.readUInt32BE(at) : 0);
  if (spells(frame, 'VBRI\0\x01', VBRI_OFFSET)) return WHOLE_OUTPUT;

  const sideInfoBytes = (header.isMpeg1 ? [17, 32] : [9, 17])[header.channelCount - 1]!;
  const tag = MP3_HEADER_BYTES + sideInfoBytes;
  const flags = word(tag + 4);
  // With neither count, ffmpeg plays the frame, as silence.
  if (!(spells(frame, 'Xing', tag) || spells(frame, 'Info', tag)) || !(flags & 3)) return undefined;

  const total = flags & 1 ? word(tag + 8) * header.frameCount : 0;
  const lame = XING_FIELD_BYTES.reduce(
    (at, size, bit) => at + ((flags >> bit) & 1) * size,
    tag + 8,
  );
  if (!ENCODERS.some((name) => spells(frame, name, lame))) return { ...WHOLE_OUTPUT, total };

  const delays = word(lame + DELAYS_OFFSET) >>> 8;
  const padding = Math.max((delays & 0xfff) - DECODER_DELAY, 0);
  return { start: (delays >> 12) + DECODER_DELAY, end: total ? total - padding : Infinity, total };
}
