import { deepStrictEqual } from 'node:assert';
import { deserialize } from 'node:v8';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fromColumns, toColumns } from '#src/events/row-columns.js';
import { packBlock } from '#src/events/snapshot-folder.js';

test('any rows come back from their columns equal, frozen and with their fields in order', () => {
  const value = fc.oneof(
    fc.nat(3),
    fc.maxSafeInteger(),
    fc.double({ noNaN: true }),
    fc.constantFrom('0', '', 'tap', '曲', true, null),
    fc.array(fc.nat(), { maxLength: 2 }).map((points) => ({ points })),
  );
  const row = fc
    .array(fc.tuple(fc.constantFrom('id', 'at', 'gain'), value), { maxLength: 4 })
    .map(Object.fromEntries);
  const check = (rows) => {
    const back = [];
    fromColumns(deserialize(packBlock(toColumns(rows))), back);
    deepStrictEqual(back, rows);
    deepStrictEqual(back.map(Object.keys), rows.map(Object.keys));
    for (const each of back) assert.ok([each, each.gain, each.gain?.points].every(Object.isFrozen));
  };
  fc.assert(fc.property(fc.array(row, { maxLength: 12 }), check), { seed: 1, numRuns: 2000 });
});

test.run();
