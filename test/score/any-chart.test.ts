import fc from 'fast-check';
import iconv from 'iconv-lite';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { contentOf } from '#src/editor/chart/content.js';
import { GroovelogError } from '#src/errors.js';
import { mixRows, noteRows } from '#src/events/row-schemas.js';
import { lint } from '#src/mix/lint.js';
import { chartOf, hit, midi, named, osu, played, sm, ssc, tempo } from '../support/charts.ts';
import { fails } from '../support/fails.ts';

const TIMING = { OFFSET: -0.5, BPMS: '0=120,1=-240,2=90', STOPS: '1=0.5,3=-0.1', DELAYS: '2=1' };
const NOTES = '1200 M040 0300 0L30 , F001';
const SAMPLES = {
  'a.osu': osu({
    points: ['10,500,4,1,0,9,1,0', '700,300'],
    objects: [hit(9), hit(600, 300, 900)],
  }),
  'a.sm': sm(TIMING, NOTES),
  'a.ssc': ssc({}, { ...TIMING, WARPS: '0.5=1', FAKES: '3=1', notes: NOTES }),
  'a.mid': midi([
    [tempo(0, 100), tempo(9, 200)],
    [named('PART GUITAR'), played(5, 96, 300)],
  ]),
  'b.mid': midi([[named('Tune'), played(5, 50, 300), played(9, 50), tempo(7, 60)]]),
};

test('content decides the format, in any encoding and with any line ends', () => {
  for (const [name, sample] of Object.entries(SAMPLES)) {
    const expected = chartOf(sample, name);
    const misnamed = name.endsWith('.osu') ? 'a.mid' : 'a.osu';
    assert.equal(chartOf(sample, misnamed), expected);
    if (typeof sample !== 'string') continue;
    for (const encoding of ['utf8', 'utf16le', 'utf16be', 'utf32le']) {
      for (const end of ['\r\n', '\r']) {
        const bytes = iconv.encode(sample.replaceAll('\n', end), encoding, { addBOM: true });
        assert.equal(chartOf(bytes, 'chart.txt'), expected, `${name} in ${encoding}`);
      }
    }
  }
  assert.is(chartOf(SAMPLES['a.osu'].replace(/.*/, ''), 'A.OSU').format, 'osu');
});

test('code pages', () => {
  // The second byte of ソ is a backslash.
  const japanese = iconv.encode(sm({ TITLE: '曲ソ' }, NOTES), 'shift_jis');
  assert.is(chartOf(japanese, 'a.sm', { encoding: 'shift_jis' }).title, '曲ソ');
  const western = chartOf(iconv.encode(sm({ TITLE: 'Café’s' }, NOTES), 'cp1252'), 'a.sm');
  assert.is(western.title, 'Café’s');
  assert.match(western.warnings[0], /Windows-1252/);
});

test('what is no chart, or past a limit, is refused', async () => {
  await fails(() => chartOf('hello', 'a.txt'), 'unsupported', /"a.txt" is not an osu!mania/);
  const wide = `${'1'.repeat(100)} `.repeat(10_001);
  await fails(() => chartOf(sm({}, wide), 'a.sm'), 'out_of_range', /1000000 notes/);
  await fails(() => chartOf('#;'.repeat(250_001), 'a.sm'), 'out_of_range', /500000 separators/);
  await fails(() => chartOf('\n'.repeat(3_000_001), 'a.osu'), 'out_of_range', /3000000 lines/);
});

test('any bytes give a GroovelogError, or rows that are valid and lint clean', () => {
  const words = ['-', '0', '1e308', '1e-320', '99999999', '.0001', ',', ';', ':', '\n', '=', '&'];
  const insert = fc.oneof(
    fc.constantFrom(...words).map((word) => Buffer.from(word)),
    fc.uint8Array({ maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), insert), { minLength: 1, maxLength: 4 });
  const names = fc.constantFrom(...Object.keys(SAMPLES));
  const damaged = fc.tuple(names, edits).map(([name, changes]) => {
    const edit = (bytes, [place, cut, added]) => {
      const at = place % bytes.length;
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]);
    };
    return [name, changes.reduce(edit, Buffer.from(SAMPLES[name]))];
  });
  const noise = fc.tuple(names, fc.uint8Array());
  let accepted = 0;
  const property = fc.property(
    fc.oneof(noise, { arbitrary: damaged, weight: 9 }),
    ([name, bytes]) => {
      let chart;
      try {
        chart = chartOf(bytes, name);
      } catch (error) {
        if (!(error instanceof GroovelogError)) throw error;
        return assert.match(error.message, /^.*"[ab]\.\w+".*$/);
      }
      accepted++;
      const file = { path: 'a.wav', audio: { sha256: '', frames: 9 } };
      const content = contentOf({ ...chart, title: 'Song' }, [file]);
      const mix = content.mix.map((row) => mixRows.parse(row));
      const notes = content.notes.map((row) => noteRows.parse(row));
      assert.equal(lint({ mix, notes, music: content.music, files: new Map() }), []);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
  assert.ok(accepted > 500, `only ${accepted} were charts`);
});

test.run();
