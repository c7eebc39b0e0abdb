import { GroovelogError, toResult } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { quote } from '#src/errors.js';

const missing = () => {
  throw new GroovelogError('not_found', 'no such row');
};
const FAILED = { ok: false, code: 'not_found', message: 'no such row', data: undefined };

test('toResult answers a plain function at once', () => {
  assert.equal(
    toResult(() => 3),
    { ok: true, code: 'ok', message: '', data: 3 },
  );
  assert.equal(toResult(missing), FAILED);
});

test('toResult never rejects', async () => {
  assert.is((await toResult(Promise.resolve(3))).data, 3);
  assert.equal(await toResult(async () => missing()), FAILED);
  assert.is((await toResult(Promise.reject(new TypeError('bug')))).code, 'internal_error');
  assert.is((await toResult(Promise.reject(AbortSignal.abort().reason))).code, 'closed');
});

test('quoted text cannot break a line or drive a terminal, and is short', () => {
  assert.is(quote('a\nb\x1b[2J'), '"a\\nb\\u001b[2J"');
  assert.ok(quote('x'.repeat(1e6)).length < 400);
});

test.run();
