// Layer III frames that no common encoder writes. Their side information is valid and their data is
// random bits, which every Huffman table can read.
import { crcOf } from '#src/audio/decode/crc.js';
import { seeded } from './random.ts';

const RATES = [44_100, 48_000, 32_000, 22_050, 24_000, 16_000, 11_025, 12_000, 8000];
export const TABLES = Array.from({ length: 32 }, (_, i) => i).filter((i) => i !== 4 && i !== 14);
/** Room for any scale factors, and for any pair of values. */
const [FACTOR_BITS, PAIR_BITS] = [200, 48];
/** Reads as zeros, so that no value is cut by the end of its granule. */
const ENDING = '1'.repeat(24);
const crc16 = crcOf(16, 0x8005);

const bitsOf = (fields) =>
  fields.map(([width, value]) => (value + 2 ** width).toString(2).slice(1)).join('');
const bytesOf = (bits) =>
  Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2)));
const pack = (fields) => bytesOf(bitsOf(fields));

/** `stereo` is the header's mode extension: 1 for intensity, 2 for mid and side, 3 for both. */
export function craftedMp3(options) {
  const { sampleRate = 44_100, blocks = 'long', stereo = 0, tables = [1, 7, 13] } = options;
  const { frames = 24, hasChecksum = false } = options;
  const random = seeded(options.seed ?? 1);
  const rate = RATES.indexOf(sampleRate);
  const isMpeg1 = rate < 3;
  const size = Math.floor(((isMpeg1 ? 144 * 320 : 72 * 64) * 1000) / sampleRate);
  const room = (8 * (size - 38)) / (isMpeg1 ? 4 : 2);
  // Long and short windows take turns through the two that join them.
  const types = blocks === 'long' ? [0] : blocks === 'short' ? [0, 1, 2, 2, 3] : [2];
  let granules = 0;
  let data = '';

  function granule(channel, type) {
    const isPanned = channel === 1 && stereo & 1;
    const pairs = random.below(
      (room - FACTOR_BITS - ENDING.length) / PAIR_BITS / (isPanned ? 3 : 1),
    );
    const length = isPanned ? FACTOR_BITS + pairs * PAIR_BITS + ENDING.length : Math.floor(room);
    // In MPEG-2, decoders differ on which positions mean "not panned": 7, or all ones. Neither is used.
    const isCareful = isPanned && !isMpeg1;
    const twos = Array.from({ length: length / 2 + 1 }, () => [2, random.below(isCareful ? 3 : 4)]);
    data += bitsOf(twos).slice(0, length - ENDING.length) + ENDING;
    const evenWidths = 2 * [36, 6, 1].reduce((sum, unit) => sum + unit * random.pick([2, 4]), 0);
    const table = () => [5, random.pick(tables)];
    const windows = type
      ? [
          [1, 1],
          [2, type],
          [1, Number(blocks === 'mixed')],
          table(),
          table(),
          [9, random.below(512) & 0o333],
        ]
      : [[1, 0], table(), table(), table(), [4, random.below(8)], [3, random.below(8)]];
    const packing = isMpeg1
      ? [4, random.below(16)]
      : [9, isCareful ? evenWidths + random.below(2) : random.below(512)];
    const flags = isMpeg1 ? [3, random.below(8)] : [2, random.below(4)];
    return [[12, length], [9, pairs], [8, 180], packing, ...windows, flags];
  }

  return Buffer.concat(
    Array.from({ length: frames }, () => {
      const header = pack([
        [11, 0x7ff],
        [2, [3, 2, 0][Math.floor(rate / 3)]],
        [2, 1],
        [1, Number(!hasChecksum)],
        [4, isMpeg1 ? 14 : 8],
        [2, rate % 3],
        [2, 0],
        [2, 1],
        [2, stereo],
        [4, 0],
      ]);
      data = '';
      const own = Array.from({ length: isMpeg1 ? 2 : 1 }, () => types[granules++ % types.length]);
      const reused = blocks === 'long' ? random.below(256) : 0;
      const side = pack([
        isMpeg1 ? [20, reused] : [10, 0],
        ...own.flatMap((type) => [...granule(0, type), ...granule(1, type)]),
      ]);
      // The checksum starts from all ones, which is the same as inverting its first 16 bits.
      const covered = Buffer.concat([header.subarray(2).map((byte) => ~byte), side]);
      const checksum = hasChecksum ? [pack([[16, crc16(covered, 0, covered.length)]])] : [];
      return Buffer.concat([header, ...checksum, side, bytesOf(data)], size);
    }),
  );
}
