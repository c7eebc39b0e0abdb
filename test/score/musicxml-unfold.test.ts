import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { MAX_PLAYED_BARS, unfold } from '#src/score/formats/unfold.js';

const SIGNS = {
  S: { segno: '' },
  O: { coda: '' },
  to: { toCoda: '' },
  fine: { fine: true },
  DC: { daCapo: true },
  DS: { dalSegno: '' },
  again: { repeatsAfterJump: true },
};

/** A bar is a letter, with `:` for repeat signs, then a count, `[1,2` before it, and `/sign` after. */
function play(text) {
  const names = [];
  const bars = text.split(' ').map((word) => {
    const [bar, ...signs] = word.split('/');
    const [, endings, opens, name, closes, times] = /^(?:\[([\d,]+))?(:?)(\w)(:?)(\d*)$/.exec(bar);
    names.push(name);
    return Object.assign(
      { opensRepeat: Boolean(opens), closesRepeat: Boolean(closes) },
      endings && { endings: endings.split(',').map(Number) },
      times && { times: Number(times) },
      ...signs.map((sign) => SIGNS[sign]),
    );
  });
  const warnings = [];
  const played = unfold(bars, { warn: (cause) => warnings.push(cause), tooLong: RangeError });
  return {
    order: played.map(({ index }) => names[index]).join(''),
    passes: played.map(({ pass }) => pass).join(''),
    warnings,
  };
}

for (const [written, order, warning] of [
  ['a :b c: d', 'abcbcd'],
  ['a b:3 c', 'abababc'],
  ['a: b: c', 'aabbc'],
  [':a b', 'ab'],
  [':a :b: c: d', 'abbcabbcd'],
  [':a :b: :c:', 'abbcc'],
  [':a [1b: [2c d', 'abacd'],
  ['a [1b: c', 'abac'],
  ['a [1,2b: [3c', 'ababac'],
  ['a [1,3b: [2c: [4d', 'abacabad'],
  ['a [1b [1c: [2d [2e f:', 'abcadeff'],
  ['a [1b c: [2d', 'abcad'],
  ['a [1b: [2c d [1e: [2f', 'abacdedf'],
  ['a [1b: [2:c d:', 'abacdcd'],
  [':a :b [1c: [2d: e', 'abcbdabcbde'],
  [':a :b: [1c: [2d', 'abbcabbd'],
  ['a [1b: [2:c [2d: e', 'abacdcde'],
  ['a [1:b: [1c: [2:d: [2e', 'abbcadde'],
  ['a [1b [1:c: [1d: [2e', 'abccdae'],
  ['a [1b [2c', 'abc', /no repeat sign/],
  ['a b/fine c/DC', 'abcab'],
  ['a b/DC c', 'ababc'],
  [':a:/fine :b:/DC', 'aabba'],
  [':a:/fine/again :b:/DC', 'aabbaa'],
  [':a [1b: [2c/fine d/DC', 'abacdac'],
  [':a [1b: [2c/DC [3d', 'abacad'],
  ['a [1b/DC [2c', 'abac'],
  ['a b/S c/to d/DS :e:/O', 'abcdbcee'],
  ['a b/S/to c/DS d/O/fine e/DC', 'abcbdeabcd'],
  ['a/to b/DC c', 'abac', /no coda/],
  ['a b/DS c', 'abc', /no segno/],
  ['a/fine b/DC c', 'aba', /never reach/],
]) {
  test(`${written} plays ${order}`, () => {
    const played = play(written);
    assert.is(played.order, order);
    if (warning) assert.match(played.warnings.join(), warning);
    else assert.equal(played.warnings, []);
  });
}

test('an ending has the pass of its repeat, and passes count on after a jump', () => {
  assert.is(play(':a [1b: [2c/fine d/DC').passes, '1122133');
});

test('runaway repeats are refused', () => {
  const limit = new RegExp(`limit of ${MAX_PLAYED_BARS} bars`);
  assert.throws(() => play(':a :b :c:999 d:999 e:999'), limit);
});

test('any signs give an order that ends', () => {
  const bar = fc.record(
    {
      opensRepeat: fc.boolean(),
      closesRepeat: fc.boolean(),
      times: fc.nat(3),
      endings: fc.subarray([1, 2, 3]),
      signs: fc.subarray(Object.values(SIGNS), { maxLength: 2 }),
    },
    { requiredKeys: ['signs'] },
  );
  const ends = (written) => {
    const bars = written.map((each) => Object.assign({}, each, ...each.signs));
    const played = unfold(bars, { warn() {}, tooLong: RangeError });
    return played.every(({ index, pass }) => index in bars && pass >= 1);
  };
  fc.assert(fc.property(fc.array(bar, { maxLength: 8 }), ends), { seed: 1, numRuns: 1000 });
});

test.run();
