import * as assert from 'uvu/assert';
import { GroovelogError } from '#src/errors.js';

/** Asserts that a promise or function fails with a one-line GroovelogError, and returns it. */
export async function fails(work, code, pattern) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (!(error instanceof GroovelogError)) throw error;
    assert.is(error.code, code, `expected ${code}, got ${error.code}: ${error.message}`);
    assert.match(error.message, pattern, `expected ${pattern}, got: ${error.message}`);
    assert.not.match(error.message, /\n/);
    return error;
  }
  assert.unreachable(`expected ${code} matching ${pattern}, but it succeeded`);
}
