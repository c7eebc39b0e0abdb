import { quote } from '../../errors.js';
import { type ByteReader, spells } from './byte-reader.js';
import type { Decoding, Layout } from './decoding.js';
import { iffChunks, isUnknownSize } from './iff-chunks.js';
import { type PcmData, pcmChunks } from './pcm-chunks.js';
import { A_LAW, FLOAT32, FLOAT64, MU_LAW, signedEncoding, UINT8 } from './pcm-encodings.js';
import type { Problems } from './problems.js';

type Common = Layout & Omit<PcmData, 'byteCount'>;

/** AIFC types that fix the sample size, whatever the header says of it. */
const FIXED = new Map([
  ['fl32', FLOAT32],
  ['fl64', FLOAT64],
  ['alaw', A_LAW],
  ['ulaw', MU_LAW],
  ['raw ', UINT8],
]);
const INTEGER = ['none', 'twos', 'sowt', 'in24', 'in32'];

/** The sound chunk starts with an offset to the first sample and a block size. */
const SOUND_HEADER_BYTES = 8;

/** Opens AIFF or AIFC. */
export async function openAiff(reader: ByteReader, problems: Problems): Promise<Decoding> {
  const isAifc = spells(await reader.peek(12), 'AIFC', 8);
  let common: Common | undefined;

  for await (const { id, size, head } of iffChunks(reader, true)) {
    if (id === 'COMM') common = parseCommon(head, isAifc, problems);
    if (id !== 'SSND') continue;
    if (!common) throw problems.unsupported('AIFF with its audio before its format chunk');

    const header = await reader.read(SOUND_HEADER_BYTES);
    if (header.length < SOUND_HEADER_BYTES) break;
    const offset = header.readUInt32BE(0);
    await reader.skip(offset);
    const byteCount = isUnknownSize(size) ? Infinity : size - SOUND_HEADER_BYTES - offset;
    const chunks = pcmChunks(reader, problems, { ...common, byteCount });
    return { format: 'aiff', ...common, ...chunks };
  }
  throw problems.brokenHeader('AIFF', 'ends before any audio');
}

function parseCommon(body: Buffer, isAifc: boolean, problems: Problems): Common {
  if (body.length < 18) throw problems.brokenHeader('AIFF', 'is cut short');
  const layout = { channelCount: body.readUInt16BE(0), sampleRate: Math.round(float80(body, 8)) };
  problems.checkLayout('AIFF', layout);

  const type = isAifc && body.length >= 22 ? body.toString('latin1', 18, 22).toLowerCase() : 'none';
  if (!FIXED.has(type) && !INTEGER.includes(type)) {
    throw problems.unsupported(`${type === 'ima4' ? 'IMA ADPCM' : quote(type)} in an AIFC file`);
  }
  const bits = body.readUInt16BE(6);
  const encoding = FIXED.get(type) ?? signedEncoding(bits);
  if (!encoding) throw problems.brokenHeader('AIFF', `gives a sample size of ${bits} bits`);
  return { ...layout, encoding, bigEndian: type !== 'sowt' };
}

/** An 80-bit float: a sign, a 15-bit exponent, and a 64-bit mantissa with its leading 1 stored. */
function float80(bytes: Buffer, offset: number): number {
  const exponent = bytes.readInt16BE(offset);
  if (exponent < 0) return 0;
  return Number(bytes.readBigUInt64BE(offset + 2)) * 2 ** (exponent - 16_383 - 63);
}
