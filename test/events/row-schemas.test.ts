import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EVERY_MIX_ROW } from '../support/every-row.ts';
import { fails } from '../support/fails.ts';
import { reopen, tap, withEditor } from '../support/project.ts';

test('every type of row is stored as given, and is the same after reopening', () =>
  withEditor(async (editor) => {
    const notes = [
      { type: 'hold', at: 1, until: 2.5, rail: -3, detail: 65_535, args: ['a', '', '曲'] },
      { type: 'BPM', at: 2, rail: 0, args: ['140.5'] },
      { type: 'note', at: 3, until: 4, rail: 0, pitch: 60, velocity: 100 },
    ];
    const mix = await editor.mix.addAll(EVERY_MIX_ROW);
    const chart = await editor.notes.addAll(notes);
    const again = await reopen(editor);
    assert.equal(
      again.mix.rows(),
      EVERY_MIX_ROW.map((row, i) => ({ id: mix.ids[i], ...row })),
    );
    assert.equal(
      again.notes.rows(),
      notes.map((row, i) => ({ id: chart.ids[i], ...row })),
    );
    await again.close();
  }));

test('each field of each type refuses NaN by name, and no type takes an unknown field', () =>
  withEditor(async ({ mix }) => {
    for (const row of EVERY_MIX_ROW) {
      for (const field of Object.keys(row)) {
        await fails(mix.add({ ...row, [field]: NaN }), 'invalid_argument', `: ${field} must be`);
      }
      await fails(mix.add({ ...row, gian: 1 }), 'invalid_argument', 'unknown field "gian"');
    }
  }));

test('a malformed row says what is wrong, and changes nothing', () =>
  withEditor(async (editor) => {
    const volume = { type: 'volume', deck: 1, at: 4, gain: 1 };
    for (const [timeline, row, pattern] of [
      ['mix', null, /mix row must be an object, not null/],
      ['mix', { type: 'reverb', at: 0 }, /type must be one of tempo, load.*not "reverb"/],
      ['mix', { type: 'constructor', at: 0 }, /type must be one of/],
      ['mix', { type: 'unload', at: 0 }, /deck is missing/],
      ['mix', { ...volume, until: 3 }, /until \(3\) is before at \(4\)/],
      ['mix', { ...volume, at: -1 }, /at must be a number from 0/],
      ['mix', { ...volume, at: '4' }, /not "4"/],
      ['mix', { ...volume, gain: { shape: 'step', points: [1] } }, /gain.shape/],
      ['mix', { ...volume, gain: { shape: 'linear', points: [] } }, /gain.points/],
      ['mix', { ...volume, gain: { shape: 'linear', points: [0, Infinity] } }, /points\[1\]/],
      ['mix', { type: 'tempo', at: 0, bpm: 0 }, /bpm/],
      ['notes', { ...tap(0), rail: 1.5 }, /rail must be an integer/],
      ['notes', { ...tap(0), detail: 65_536 }, /detail/],
      ['notes', { ...tap(0), args: ['a', 'b', 'c', 'd'] }, /args/],
      ['notes', { ...tap(0), type: '\ud800' }, /whole characters/],
      ['notes', { type: 'BPM', at: 0, args: ['fast'] }, /positive tempo/],
    ]) {
      await fails(editor[timeline].add(row), 'invalid_argument', pattern);
    }
    await fails(editor.notes.addAll([tap(0), tap(NaN)]), 'invalid_argument', /note row 2: at/);
    assert.is(editor.sequence, 0);
  }));

test.run();
