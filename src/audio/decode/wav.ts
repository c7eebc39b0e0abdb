import { type ByteReader, spells } from './byte-reader.js';
import type { Decoding, Layout } from './decoding.js';
import { iffChunks, isUnknownSize } from './iff-chunks.js';
import { pcmChunks } from './pcm-chunks.js';
import {
  A_LAW,
  FLOAT32,
  FLOAT64,
  MU_LAW,
  type PcmEncoding,
  signedEncoding,
  UINT8,
} from './pcm-encodings.js';
import type { Problems } from './problems.js';

const TAG = { integer: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe };

const COMPRESSED: Record<number, string> = {
  0x02: 'Microsoft ADPCM',
  0x11: 'IMA ADPCM',
  0x31: 'GSM',
  0x50: 'MP2',
  0x55: 'MP3',
  0xff: 'AAC',
  0x160: 'WMA',
  0x161: 'WMA',
  0x2000: 'AC-3',
};

/** Opens RIFF, RF64 or BW64. */
export async function openWav(reader: ByteReader, problems: Problems): Promise<Decoding> {
  let format: (Layout & { encoding: PcmEncoding }) | undefined;
  let longSize = 0;

  for await (const { id, size, head } of iffChunks(reader, false)) {
    if (id === 'fmt ') format ??= parseFormat(head, problems);
    if (id === 'ds64' && head.length >= 16) longSize = Number(head.readBigUInt64LE(8));
    if (id !== 'data') continue;
    if (!format) throw problems.brokenHeader('WAV', 'has no format chunk before the audio');

    let byteCount = longSize || (isUnknownSize(size) ? Infinity : size);
    // A size of 0 is meant when tags follow at once.
    if (size === 0 && spells(await reader.peek(4), 'LIST')) byteCount = 0;
    const chunks = pcmChunks(reader, problems, { ...format, bigEndian: false, byteCount });
    return { format: 'wav', ...format, ...chunks };
  }
  throw problems.brokenHeader('WAV', 'ends before any audio');
}

function parseFormat(body: Buffer, problems: Problems): Layout & { encoding: PcmEncoding } {
  const extensible = body.length >= 2 && body.readUInt16LE(0) === TAG.extensible;
  if (body.length < (extensible ? 40 : 16)) throw problems.brokenHeader('WAV', 'is cut short');
  // An extensible format's GUID starts with the plain tag.
  const tag = body.readUInt16LE(extensible ? 24 : 0);
  const layout = { channelCount: body.readUInt16LE(2), sampleRate: body.readUInt32LE(4) };
  const bits = body.readUInt16LE(14);
  problems.checkLayout('WAV', layout);

  // Writers disagree on where the spare byte goes, and a wrong guess is full-scale noise.
  if (bits === 24 && body.readUInt16LE(12) === 4 * layout.channelCount) {
    throw problems.unsupported('24-bit WAV padded to 32 bits');
  }
  return { ...layout, encoding: encodingOf(tag, bits, problems) };
}

function encodingOf(tag: number, bits: number, problems: Problems): PcmEncoding {
  if (tag === TAG.aLaw) return A_LAW;
  if (tag === TAG.muLaw) return MU_LAW;
  if (tag !== TAG.integer && tag !== TAG.float) {
    const codec = COMPRESSED[tag] ?? `compression 0x${tag.toString(16)}`;
    throw problems.unsupported(`${codec} in a WAV file`);
  }
  if (bits === 0) throw problems.brokenHeader('WAV', 'gives no sample size');
  const float = [FLOAT32, FLOAT64].find(({ width }) => width * 8 === bits);
  const encoding = tag === TAG.float ? float : bits <= 8 ? UINT8 : signedEncoding(bits);
  if (encoding) return encoding;
  throw problems.unsupported(`${bits}-bit ${tag === TAG.float ? 'float' : 'integer'} WAV`);
}
