import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  centsToRatio,
  csoundTable,
  parseScale,
  ratioToCents,
  readScale,
  scaleFrequencies,
  scaleFrequency,
  scaleRatio,
  SourceError,
} from 'groovelog/score';
import { fails } from '../support/fails.ts';
import { scratch } from '../support/scratch.ts';

const JUST = { ratios: [9 / 8, 5 / 4, 4 / 3, 3 / 2, 5 / 3, 15 / 8, 2] };
const near = (actual, expected) =>
  assert.ok(Math.abs(actual / expected - 1) < 1e-12, `${actual} is not ${expected}`);
const pitch = (line, options?) => parseScale(`one pitch\n1\n${line}\n`, options).ratios[0];

test('a pitch is a ratio, an integer or cents, and what follows it is ignored', () => {
  const onWarning = assert.unreachable;
  const cases = {
    '7/4': 1.75,
    '3': 3,
    '6/12': 0.5,
    '\t3 / 2  G': 1.5,
    '5/4 is 386.3 cents': 1.25,
    '2/1! octave': 2,
    '1200.': 2,
    '+600.0 cents': Math.SQRT2,
    '-2400.00': 0.25,
    '.0': 1,
    '007/04': 1.75,
    [`${3n ** 53n}/${2n ** 84n}`]: 1.0020903140410862,
    [`3${'0'.repeat(5000)}/2${'0'.repeat(5000)}`]: 1.5,
  };
  for (const [line, ratio] of Object.entries(cases)) near(pitch(line, { onWarning }), ratio);
});

test('comments go anywhere, and the description and the scale may be empty', () => {
  const scale = parseScale('! a.scl\n!\n\n! count\n 2 notes\n!\n 3/2\n\n  ! last\n 2\nA remark');
  assert.equal(scale, { description: '', ratios: [1.5, 2] });
  assert.equal(parseScale(' 12 tones! \n0'), { description: '12 tones!', ratios: [] });
});

test('a likely slip is read as the format says, with a warning', () => {
  const warnings = [];
  const { ratios } = parseScale('\n1\n701,955\n2/1', { onWarning: (text) => warnings.push(text) });
  assert.equal(ratios, [701]);
  assert.equal(warnings, [
    'line 3 of the scale: text joined to a pitch was ignored',
    'line 4 of the scale: pitches beyond the stated 1 were left out',
  ]);
});

test('a malformed file is refused at its line and column', () => {
  const cases = [
    ['', 1, 1, /ends before its description/],
    ['! only\nname\n', 2, 5, /ends before the number of pitches/],
    ['name\n -1', 2, 2, /must be a whole number\n/],
    ['2\n3/2\n2/1', 2, 1, /a description line comes first/],
    ['name\n3\n3/2\n2/1\n', 4, 4, /ends before pitch 3 of 3/],
    ['name\r\n1\r\n  fifth', 3, 3, /expected a ratio/],
    ['name\n1\n-3/2', 3, 1, /negative/],
    ['name\n1\n3/-2', 3, 3, /negative/],
    ['name\n1\n 3/00', 3, 4, /can be 0/],
    ['name\n1\n0', 3, 1, /can be 0/],
    ['name\n1\n3//2', 3, 3, /after the slash/],
    ['name\n1\n3/2/1', 3, 4, /one slash/],
    ['name\n1\n1.5/2', 3, 4, /one slash/],
    ['name\n1\n3/2.5', 3, 4, /one slash/],
    ['name\n1\n9999999.0', 3, 1, /too far/, 'out_of_range'],
    ['name\n1000001', 2, 1, /limit of 1000000/, 'out_of_range'],
  ];
  for (const [text, line, column, cause, code = 'invalid_argument'] of cases) {
    assert.throws(
      () => parseScale(text),
      (error) => {
        assert.instance(error, SourceError);
        assert.match(error.message, cause);
        assert.equal([error.line, error.column, error.code], [line, column, code], text);
        return true;
      },
    );
  }
});

test('a file reads the same in any encoding', async () => {
  const text = '! a.scl\r\nTempérament\r\n2\r\n3/2\r\n2/1\r\n';
  const path = join(scratch(), 'a.scl');
  const marked = `\uFEFF${text}`;
  for (const bytes of [marked, Buffer.from(marked, 'utf16le'), Buffer.from(text, 'latin1')]) {
    writeFileSync(path, bytes);
    assert.equal(await readScale(path), { description: 'Tempérament', ratios: [1.5, 2] });
  }
  await fails(readScale(`${path}.gone`), 'not_found', /a\.scl\.gone/);
  await fails(() => parseScale(Uint8Array.of(1, 2, 0, 0)), 'invalid_argument', /not a text file/);
});

test('degrees repeat at the period, whatever it is', () => {
  const ratios = [-8, -7, -1, 0, 4, 7, 11].map((degree) => scaleRatio(JUST, degree));
  assert.equal(ratios, [15 / 32, 1 / 2, 15 / 16, 1, 3 / 2, 2, 3]);
  near(scaleRatio({ ratios: [7 / 5, 3] }, 5), 63 / 5);
  near(scaleRatio({ ratios: [7 / 5, 3] }, -1), 7 / 15);
  assert.is(scaleFrequency(JUST, 4, { rootFrequency: 200 }), 300);
  near(scaleFrequency(JUST, 0), 261.6255653005986);
  near(ratioToCents(3 / 2), 701.9550008653874);
  near(centsToRatio(-701.9550008653874), 2 / 3);
});

test('twelve equal steps give the usual keyboard from any root key', () => {
  const steps = Array.from({ length: 12 }, (_, step) => `${step + 1}00.0`);
  const scale = parseScale(['equal', 12, ...steps].join('\n'));
  for (const options of [undefined, { rootKey: 0 }, { rootKey: 57, rootFrequency: 220 }]) {
    const frequencies = scaleFrequencies(scale, options);
    assert.is(frequencies.length, 128);
    frequencies.forEach((hertz, key) => near(hertz, 440 * 2 ** ((key - 69) / 12)));
  }
  const just = scaleFrequencies(JUST, { rootKey: 69, rootFrequency: 432 });
  assert.equal([just[62], just[69], just[73]], [216, 432, 648]);
});

test('a Csound table has every degree and the period', () => {
  assert.match(
    csoundTable(JUST, { rootFrequency: 240 }),
    /^f1 0 8 -2 240\.000000 270\.000000 300\.000000 (\S+ ){4}480\.000000$/,
  );
  const table = csoundTable({ ratios: [1 / 3, 3] }, { rootFrequency: 1, table: 9 });
  assert.is(table, 'f9 0 -3 -2 1.000000 0.3333333 3.000000');
});

test('bad arguments are named', async () => {
  const refused = (work, pattern) => fails(work, 'invalid_argument', pattern);
  await refused(() => scaleRatio(JUST, 0.5), /the degree must be an integer/);
  await refused(() => scaleFrequencies({ ratios: [-1, 2] }), /ratios\[0\] must be .* above 0/);
  await refused(() => scaleFrequencies({ ratios: [] }), /no period/);
  await refused(() => scaleFrequencies('just.scl'), /the scale must be an object/);
  await refused(() => scaleFrequencies(JUST, { rootKey: 128 }), /rootKey/);
  await refused(() => csoundTable(JUST, { rootFrequency: 0 }), /rootFrequency/);
  await refused(() => ratioToCents(0), /the ratio/);
  await refused(() => centsToRatio(NaN), /the cents/);
  await fails(() => scaleFrequencies({ ratios: [1e9] }), 'out_of_range', /degree -60 is too small/);
  await fails(() => centsToRatio(1e7), 'out_of_range', /too large/);
});

test.run();
