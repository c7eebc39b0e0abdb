import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseJsonValues } from '#src/files/json-values.js';
import { decodeText } from '#src/files/text.js';
import { fails } from '../support/fails.ts';

const TEXT = '{"title": "Café"}';

test('Unicode reads the same in every form, with or without its mark', () => {
  for (const text of [TEXT, `\ufeff${TEXT}`]) {
    const wide = Buffer.from(text, 'utf16le');
    for (const bytes of [Buffer.from(text), wide, Buffer.from(wide).swap16()]) {
      assert.is(decodeText(bytes, 'f', { onWarning: assert.unreachable }), TEXT);
    }
  }
});

test('a legacy code page is guessed aloud, or can be named', async () => {
  const warnings = [];
  assert.is(
    decodeText(Buffer.from(TEXT, 'latin1'), 'f', { onWarning: (w) => warnings.push(w) }),
    TEXT,
  );
  assert.match(warnings[0], /Windows-1252/);
  assert.is(decodeText(Buffer.from('228bc822', 'hex'), 'f', { encoding: 'shift_jis' }), '"曲"');
  await fails(
    () => decodeText(Buffer.from('x'), 'f', { encoding: 'x' }),
    'invalid_argument',
    /encoding/,
  );
});

test('a value, a list and lines all give values, and an error names its line', async () => {
  for (const text of [
    '{"a":1}\r\n\r\n{"a":2}\r\n',
    '[{"a":1},{"a":2}]',
    '[\n{"a":1},\n{"a":2}\n]',
  ]) {
    assert.equal(parseJsonValues(text, 'f'), [{ a: 1 }, { a: 2 }]);
  }
  await fails(() => parseJsonValues('{}\n{}\n{a}', 'f'), 'invalid_argument', /line 3 of f/);
  await fails(() => parseJsonValues(' \n', 'f'), 'invalid_argument', /f is empty/);
});

test.run();
