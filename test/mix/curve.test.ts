import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { curveFunction } from '#src/mix/curve.js';

test('each shape passes through its points, and never leaves the range of two neighbours', () => {
  const points = [0, 0, 1, 1, 0.1, 0.2, 9, 0, 0];
  for (const shape of ['linear', 'cosine', 'cubic']) {
    const curve = curveFunction({ shape, points });
    assert.equal(
      points.map((_, i) => curve(i / 8)),
      points,
    );
    for (let step = 0; step < 800; step++) {
      const pair = points.slice(Math.floor(step / 100), Math.floor(step / 100) + 2);
      const value = curve(step / 800);
      assert.ok(value >= Math.min(...pair) - 1e-12 && value <= Math.max(...pair) + 1e-12);
    }
  }
});

test('the shapes differ between the points', () => {
  const at = (shape, points, share) => +curveFunction({ shape, points })(share).toFixed(5);
  assert.is(at('linear', [0, 1], 0.25), 0.25);
  assert.is(at('cosine', [0, 1], 0.25), 0.14645);
  assert.is(at('cubic', [0, 0, 1, 1], 1.25 / 3), 0.15625);
  assert.is(at('cubic', [0.5], 0.3), 0.5);
});

test.run();
