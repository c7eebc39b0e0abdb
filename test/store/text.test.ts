import { clamp, slugify } from 'groovelog/store';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';

test('clamp', async () => {
  assert.equal(
    [clamp(1.4, 0, 1), clamp(-3, 0, 1), clamp(0.5, 0, 1), clamp(Infinity, 2, 2)],
    [1, 0, 0.5, 2],
  );
  await fails(() => clamp(0, 1, -1), 'invalid_argument', /min \(1\) is above max/);
  await fails(() => clamp(NaN, 0, 1), 'invalid_argument', /value must be/);
});

test('slugify keeps the letters of any script, and nothing that a path would mind', async () => {
  for (const [text, slug] of Object.entries({
    '  Project DJ -- Engine! ': 'project-dj-engine',
    'Cafe\u0301 del Mar': 'café-del-mar',
    '夜に駆ける / 사랑 2': '夜に駆ける-사랑-2',
    'हिन्दी गीत': 'हिन्दी-गीत',
    '../..\\🎵\0': '',
  })) {
    assert.is(slugify(text), slug);
  }
  assert.equal([slugify('A b', '_'), slugify('A b', { separator: '$&' })], ['a_b', 'a$&b']);
  for (const separator of ['x', '7', '-é'])
    await fails(() => slugify('a b', separator), 'invalid_argument', /separator/);
});

test.run();
