import { deepStrictEqual } from 'node:assert';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Unpackr } from 'msgpackr';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PackReader } from '#src/events/pack-reader.js';
import { PackWriter } from '#src/events/pack-writer.js';
import { crc32 } from '#src/files/crc32.js';

const [writer, oracle] = [new PackWriter(), new Unpackr({ useRecords: false })];

function roundTrip(value) {
  writer.begin();
  writer.value(value);
  const { bytes, start, end } = writer.finish(0);
  deepStrictEqual(oracle.unpack(bytes.subarray(start, end)), value);
  deepStrictEqual(new PackReader(bytes, start).value(), value);
}

test('msgpackr and the reader both get back what was written', () => {
  const values = fc
    .jsonValue({ stringUnit: 'grapheme' })
    .map((value) => JSON.stringify(value))
    .filter((json) => !json.includes('__proto__'));
  fc.assert(
    fc.property(values, (json) => roundTrip(JSON.parse(json))),
    { seed: 4, numRuns: 3000 },
  );
  for (const size of [0, 15, 16, 31, 32, 127, 128, 255, 256, 65_535, 65_536]) {
    const list = Array.from({ length: size }, (_, i) => i);
    roundTrip([
      size,
      -size - 1,
      size * 65_536,
      'x'.repeat(size),
      'é'.repeat(size),
      list,
      Object.fromEntries(list.entries()),
    ]);
  }
});

test("the checksum is zlib's, over any range and in any two steps", () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 999, size: 'max' }),
    fc.nat(999),
    (bytes, at) => {
      const [zipped, cut] = [gzipSync(bytes), Math.min(at, bytes.length)];
      assert.is(crc32(bytes, crc32(bytes, 0, 0, cut), cut), zipped.readInt32LE(zipped.length - 8));
    },
  );
  fc.assert(property, { seed: 5 });
});

test.run();
