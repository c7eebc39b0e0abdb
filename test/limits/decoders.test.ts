import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ByteReader, memorySource } from '#src/audio/decode/byte-reader.js';
import { crcOf } from '#src/audio/decode/crc.js';
import { openMp3 } from '#src/audio/decode/mp3.js';
import { PacketJoiner } from '#src/audio/decode/ogg-packets.js';
import { decoded } from '../support/audio.ts';
import { craftedMp3 } from '../support/mp3-frames.ts';
import { times } from './support.ts';

test("an MP3's first frame is looked for in the first MiB", async () => {
  const opens = async (padding) => {
    const reader = new ByteReader(
      memorySource(Buffer.concat([Buffer.alloc(padding), craftedMp3({})])),
    );
    return (await openMp3(reader, {}))?.format;
  };
  assert.equal([await opens(2 ** 20 - 1), await opens(2 ** 20)], ['mp3', undefined]);
});

test('a FLAC file ends at 256 false headers in a row', async () => {
  const [crc8, crc16] = [crcOf(8, 0x07), crcOf(16, 0x8005)];
  // Mono, 16 bits, 44.1 kHz, in frames of 192 samples.
  const info = Buffer.from(
    `664c61438000002200c000c0${'00'.repeat(6)}0ac440f0${'00'.repeat(20)}`,
    'hex',
  );
  const header = Buffer.of(0xff, 0xf8, 0x19, 0x08, 0, 0);
  header[5] = crc8(header, 0, 5);
  const frame = Buffer.of(...header, 0, 0x12, 0x34, 0, 0);
  frame.writeUInt16BE(crc16(frame, 0, 9), 9);
  const framesAround = async (count) => {
    const file = Buffer.concat([info, frame, ...times(count, () => header), frame]);
    return (await decoded(file)).samples.length / 192;
  };
  assert.equal([await framesAround(255), await framesAround(256)], [2, 1]);
});

test('an Ogg packet is cut at 4 MiB', () => {
  const joiner = new PacketJoiner();
  const full = { lacing: Buffer.alloc(255, 255), body: Buffer.alloc(255 * 255) };
  times(70, (i) => joiner.packetsOf({ ...full, continues: i > 0 }));
  const [packet] = joiner.packetsOf({ lacing: [0], body: Buffer.alloc(0), continues: true });
  assert.is(packet.length, 2 ** 22);
});

test.run();
