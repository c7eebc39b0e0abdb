import fc from 'fast-check';
import { beat } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { snapBeat } from '#src/time/beat.js';
import { fails } from '../support/fails.ts';

test('equal fractions are equal however they were computed', () => {
  assert.is(beat(16, 1, 3), 49 / 3);
  assert.is(snapBeat(0.1 + 0.2), 0.3);
  const grid = fc.constantFrom(3, 5, 7, 12, 48, 96, 192, 480, 960);
  const property = fc.property(
    fc.nat(100_000),
    fc.nat(2000),
    grid,
    fc.integer({ min: 1, max: 9 }),
    (whole, steps, parts, scale) => {
      const exact = (whole * parts + steps) / parts;
      assert.is(beat(whole, steps * scale, parts * scale), exact);
      assert.is(snapBeat(whole + steps * (1 / parts)), exact);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a sum of many triplets lands on the beat', () => {
  let position = 0;
  for (let i = 0; i < 3000; i++) position += 1 / 3;
  assert.is.not(position, 1000);
  assert.is(snapBeat(position), 1000);
});

test('snapping moves a position by no audible amount, and only once', () => {
  const property = fc.property(fc.double({ min: 0, max: 1e7, noNaN: true }), (position) => {
    const snapped = snapBeat(position);
    assert.ok(Math.abs(snapped - position) <= 1e-7);
    assert.is(snapBeat(snapped), snapped);
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});

test('beat names the argument at fault', async () => {
  await fails(() => beat(1, 1, 0), 'invalid_argument', /denominator/);
  await fails(() => beat(NaN), 'invalid_argument', /whole/);
});

test.run();
