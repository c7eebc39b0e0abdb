import { createOpusDecoder, type OpusOptions } from '@audio/decode-opus/core';
import { spells } from './byte-reader.js';
import type { OggCodec } from './ogg-codec.js';
import { fromVorbisOrder } from './planes.js';
import type { Problems } from './problems.js';

/** Opus always runs at this rate; the one in the header only records the encoder's input. */
const SAMPLE_RATE = 48_000;
const HEAD_BYTES = 19;
const MAPPING_OFFSET = 21;
/** Channel mapping families (RFC 7845, section 5.1.1; RFC 8486). */
const FAMILY = { plain: 0, surround: 1, ambisonic: 2, discrete: 255 };

export async function openOpus(head: Buffer, problems: Problems): Promise<OggCodec> {
  if (head.length < HEAD_BYTES) throw problems.brokenHeader('Opus', 'is cut short');
  const [version, channelCount, family] = [head[8]!, head[9]!, head[18]!];
  // The low four bits are the minor version, which stays compatible.
  if (version > 15) throw problems.unsupported(`Ogg Opus version ${version}`);
  if (!Object.values(FAMILY).includes(family)) {
    throw problems.unsupported(`Opus channel mapping ${family}`);
  }
  const layout = { sampleRate: SAMPLE_RATE, channelCount };
  problems.checkLayout('Opus', layout);

  const options: OpusOptions = { channels: channelCount, outputGain: head.readInt16LE(16) };
  if (family !== FAMILY.plain) {
    options.streamCount = head[HEAD_BYTES];
    options.coupledStreamCount = head[HEAD_BYTES + 1];
    options.channelMappingTable = head.subarray(MAPPING_OFFSET, MAPPING_OFFSET + channelCount);
  }
  const decoder = await createOpusDecoder();
  try {
    decoder.configure(options);
  } catch (error) {
    // All streams of a thread share one heap of 64 MiB, and its running out is no fault of the file.
    if (/alloc/i.test(String(error))) throw error;
    throw problems.brokenHeader('Opus', 'gives an impossible channel mapping');
  }

  return {
    format: 'opus',
    ...layout,
    preSkip: head.readUInt16LE(10),
    decode(packet) {
      if (spells(packet, 'OpusTags')) return [];
      const { errors, channelData } = decoder.decodeFrames([packet]);
      if (errors.length > 0) return undefined;
      return family === FAMILY.surround ? fromVorbisOrder(channelData) : channelData;
    },
    free: () => decoder.free(),
  };
}
