import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { TempoMap } from '#src/time/tempo-map.js';
import { seeded } from '../support/random.ts';

test('a frame is the exact time rounded once, after a thousand tempo changes', () => {
  const random = seeded(1);
  const changes = Array.from({ length: 1000 }, (_, at) => ({ at, bpm: 60 + random.below(140) }));
  const map = new TempoMap(changes);
  let [top, bottom] = [0n, 1n];
  for (const { at, bpm } of changes) {
    assert.is(map.frameAt(at), Number((2n * top + bottom) / (2n * bottom)));
    assert.ok(Math.abs(map.beatAt(map.exactFrameAt(at + 0.5)) - (at + 0.5)) < 1e-9);
    [top, bottom] = [top * BigInt(bpm) + 2_880_000n * bottom, bottom * BigInt(bpm)];
  }
});

test('of two tempos on one beat the last holds', () => {
  const map = new TempoMap([
    { at: 0, bpm: 60 },
    { at: 0, bpm: 120 },
  ]);
  assert.is(map.frameAt(1), 24_000);
});

test.run();
