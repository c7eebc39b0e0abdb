import { dirname } from 'node:path';
import { parseSong } from 'simfile-parser';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertNear, brief, chartOf, sm, songFolder, ssc, timeOf } from '../support/charts.ts';
import { fails } from '../support/fails.ts';
import { seeded } from '../support/random.ts';

const read = (text, options) => chartOf(text, 'a.sm', options);
const BAR = '1000 1000 1000 1000';
const BARS = `${BAR} , ${BAR}`;
/** Each note's time in the audio, in milliseconds, with `!` on a fake. */
const timesOf = (chart) =>
  chart.notes
    .map(({ at, type }) => `${+(timeOf(chart, at) * 1000).toFixed(3)}${type === 'fake' ? '!' : ''}`)
    .join(' ');

test('every kind of note, on exact fractions', () => {
  const chart = read(sm({}, '1[3]200 M04K 03L0 , F030 0000 0001{drunk,50%:2} 0000 0000'));
  assert.equal(brief(chart.notes), [
    'tap 0 0',
    `hold 1 0-${8 / 3}`,
    `mine 0 ${4 / 3}`,
    `roll 2 ${4 / 3}-${8 / 3}`,
    `lift 2 ${8 / 3}`,
    'fake 0 4',
    'tap 3 5.6',
  ]);
  assert.equal(chart.warnings, ['"a.sm": a hold was ended early, at the next note on its rail']);
  const routine = read(sm({}, ['10000000 & 00000000 00000001', 'Hard', 'dance-routine']));
  assert.equal([routine.rails, routine.notes[1]], [8, { type: 'tap', at: 2, rail: 7, detail: 1 }]);
});

test('comments, escapes, lost semicolons, colons and any case', () => {
  const head = '// #TITLE:no;\n#title:Re:Song \\#1 #2\\;\n#ARTIST:B;#MUSIC:a\\b.ogg;#OFFSET:-.5;\n';
  const body = '#BPMS:0=60 // slow; really\n,96r=120,;\n#NOTES:pump-single::Easy:1::\n';
  const chart = read(`${head}${body}10000\n,,  // 2, or: 3\n,\n00001\n;`);
  assert.equal([chart.title, chart.audio, chart.rails], ['Re:Song #1 #2;', 'a\\b.ogg', 5]);
  assert.equal([brief(chart.notes), timesOf(chart)], [['tap 0 0', 'tap 4 8'], '500 5500']);
});

test('stops, delays, warps and negative values give the times of the game', () => {
  const cases = [
    [{ OFFSET: '0.25', BPMS: '4=60,0=120' }, '-250 250 750 1250 1750 2750 3750 4750'],
    [{ STOPS: '0=0.1,2=1' }, '0 600 1100 2600 3100 3600 4100 4600'],
    [{ FREEZES: '-1=0.1' }, '100 600 1100 1600 2100 2600 3100 3600'],
    [{ DELAYS: '0=0.1,2=1', STOPS: '2=0.2' }, '100 600 2100 2800 3300 3800 4300 4800'],
    [{ WARPS: '1=2,2=2' }, '0 500! 500! 500! 500 1000 1500 2000'],
    [{ WARPS: '1=3', STOPS: '2=0.3' }, '0 500! 500 800! 800 1300 1800 2300'],
    [{ BPMS: '0=120,2=-120,3=120' }, '0 500 1000! 1000! 1000 1500 2000 2500'],
    [{ BPMS: '0=120,2=-60,3=240' }, '0 500 1000! 1000! 1000! 1000! 1000! 1000'],
    [{ BPMS: '0=120,2=1e8,4=60' }, '0 500 1000! 1000! 1000 2000 3000 4000'],
    [{ STOPS: '1=-0.75' }, '0 500! 500! 750 1250 1750 2250 2750'],
    [{ STOPS: '1=-1,2=0.7' }, '0 500! 500 1200 1700 2200 2700 3200'],
    [{ BPMS: '0=120,6=-120' }, '0 500 1000 1500 2000 2500 3000! 3000!'],
    [{ FAKES: '1=2' }, '0 500! 1000! 1500 2000 2500 3000 3500'],
  ];
  for (const [tags, times] of cases) {
    assert.is(timesOf(read(ssc(tags, { notes: BARS }))), times, JSON.stringify(tags));
  }
});

test('a note stays before a stop whose beat was rounded', () => {
  assert.is(timesOf(read(sm({ STOPS: '1.333=1' }, '0000 1000 1000'))), '666.667 2333.333');
  const fifths = read(sm({ STOPS: '2.4=1' }, '0000 0000 0000 1000 1000'));
  assert.is(timesOf(fifths), '1197.917 2600');
});

test('random timing agrees with a clock that steps row by row', () => {
  const ROWS = 4 * 192;
  for (let seed = 1; seed <= 80; seed++) {
    const random = seeded(seed);
    const draw = (count, value) =>
      new Map(Array.from({ length: random.below(count) }, () => [random.below(ROWS), value()]));
    const bpms = draw(9, () => (random() < 0.2 ? -4 : 1) * (60 + random.below(2000) / 8));
    const stops = draw(12, () => (random() < 0.25 ? -1 : 1) * (1 + random.below(400)) * 1e-3);
    const delays = draw(6, () => (1 + random.below(400)) * 1e-3);
    const warps = draw(4, () => 1 + random.below(96));
    bpms.set(0, 150);
    const list = (map, scale = 1) =>
      Array.from(map, ([row, value]) => `${(row / 48).toFixed(3)}=${value / scale}`).join(',\n');
    const tags = { BPMS: list(bpms), STOPS: list(stops), DELAYS: list(delays) };
    const notes = Array(4).fill(Array(192).fill('1000').join(' ')).join(' , ');
    const chart = read(ssc({ ...tags, WARPS: list(warps, 48), OFFSET: -1 }, { notes }));

    // The clock may run backwards. The game shows the latest time that it has reached.
    let [clock, latest, waited, bpm, warpEnd] = [1, 1, 0, 0, 0];
    for (let row = 0; row < ROWS; row++) {
      const label = `seed ${seed}, row ${row}`;
      waited += delays.get(row) ?? 0;
      assertNear(timeOf(chart, chart.notes[row].at), latest + waited, 1e-6, label);
      const before = latest;
      bpm = bpms.get(row) ?? bpm;
      warpEnd = Math.max(warpEnd, row + (warps.get(row) ?? 0));
      latest = Math.max(latest, (clock += stops.get(row) ?? 0));
      const isBehind = clock < latest - 1e-9;
      if (row >= warpEnd) latest = Math.max(latest, (clock += 60 / 48 / bpm));
      const isSkipped = latest - before < 1e-9 && !delays.has(row);
      // Where the clock catches up inside a row, rounding decides.
      if (isSkipped || !isBehind) assert.is(chart.notes[row].type === 'fake', isSkipped, label);
    }
  }
});

test('notes and holds equal those of simfile-parser', () => {
  const random = seeded(7);
  const held = [false, false, false, false];
  const cell = (rail) => {
    const drawn = held[rail] ? random.pick('003') : random.pick('000012M');
    if (drawn === '2' || drawn === '3') held[rail] = !held[rail];
    return drawn;
  };
  const measure = () =>
    Array.from({ length: random.pick([4, 8, 12, 16, 24]) }, () => [0, 1, 2, 3].map(cell).join(''));
  const measures = [['1000'], ...Array.from({ length: 30 }, measure)];
  measures.push([held.map((is) => (is ? '3' : '0')).join('')]);
  const text = sm({}, measures.map((rows) => rows.join(' ')).join(' , '));
  const { arrows, freezes } = parseSong(dirname(songFolder({ 'a.sm': text }))).charts[
    'single-expert'
  ];
  const rowOf = (beat) => Math.round(beat * 48);
  const { notes } = read(text);
  const types = { 1: 'tap', 2: 'hold', M: 'mine' };
  assert.equal(
    notes.map(({ type, at, rail }) => [type, rowOf(at), rail]),
    arrows.flatMap(({ direction, offset }) =>
      direction
        .split('')
        .flatMap((c, rail) => (types[c] ? [[types[c], rowOf(offset * 4), rail]] : [])),
    ),
  );
  // It counts in measures, and ends a hold one beat late.
  assert.equal(
    notes.flatMap(({ rail, until }) => (until ? `${rail} ${rowOf(until)}` : [])).sort(),
    freezes.map(({ direction, endOffset }) => `${direction} ${rowOf(endOffset * 4 - 1)}`).sort(),
  );
});

test("an .ssc chart's own timing replaces the song's", () => {
  const song = { OFFSET: -1, STOPS: '1=1', MUSIC: 'a.ogg' };
  const own = { notes: BAR, BPMS: '0=60', MUSIC: 'b.ogg' };
  const text = ssc(song, own, { notes: BAR, DIFFICULTY: 'Easy' });
  const [hard, easy] = [read(text), read(text, { difficulty: 'easy' })];
  assert.equal([hard.format, hard.audio, timesOf(hard)], ['ssc', 'b.ogg', '1000 2000 3000 4000']);
  assert.equal([easy.audio, timesOf(easy)], ['a.ogg', '1000 1500 3000 3500']);
  assert.is(timesOf(read(ssc(song, { ...own, OFFSET: 0 }))), '0 1000 2000 3000');
  assert.is(timesOf(read(ssc({ VERSION: 0.58, WARPS: '1=2' }, own))), '0 500! 500 1000');
});

test('the hardest single is the default, and words choose another', async () => {
  const text = sm(
    {},
    ['10000000', 'Challenge', 'dance-double'],
    ['0100', 'Edit', 'dance-single', 'Crossovers'],
    ['0010', 'Basic'],
    ['0001', 'Heavy'],
    ['1001', 'hard'],
    ['0000', 'Challenge'],
  );
  const names = ['Hard', 'Hard (2)', 'Easy', 'Edit Crossovers'].map((n) => `dance-single ${n}`);
  assert.equal(read(text).difficulties, [...names, 'dance-double Challenge']);
  const chosen = (difficulty) => brief(read(text, { difficulty }).notes).join();
  assert.equal([undefined, 'light', 'DOUBLE', 'crossovers', 'hard 2'].map(chosen), [
    'tap 3 0',
    'tap 2 0',
    'tap 0 0',
    'tap 1 0',
    'tap 0 0,tap 3 0',
  ]);
  await fails(
    () => chosen('medium'),
    'not_found',
    /no difficulty "medium", only "dance-single Hard"/,
  );
});

test('what the game reads past is a warning with its line, and the rest an error', async () => {
  const chart = read(sm({}, '0030 00x0 0030 10001 , 0200 0000').slice(0, -2));
  assert.equal(brief(chart.notes), ['tap 0 3', 'tap 1 4']);
  assert.equal(chart.warnings, [
    'line 4 of "a.sm": the last tag has no ";", so the file may be cut short',
    'line 10 of "a.sm": the end of a hold that has no start was left out (2 times)',
    'line 11 of "a.sm": a character that is no kind of note was read as 0',
    'line 15 of "a.sm": a hold that has no end was read as a tap',
    'line 13 of "a.sm": a row of 5 columns was read as one of 4',
  ]);
  const cases = [
    [sm({ BPMS: '0=120,\n4=fast' }, BAR), /line 4 of "a.sm": .*#BPMS must be a number, not "fast"/],
    [sm({ STOPS: '4' }, BAR), /line 4 .* beat=value/],
    [sm({ OFFSET: '0x10' }, BAR), /line 4 .* #OFFSET/],
    [sm({ BPMS: '0=0' }, BAR), /line 3 .* no positive tempo/],
    [sm({}), /no whole #NOTES/],
    [sm({}, '0000'), /no notes/],
  ];
  for (const [text, pattern] of cases) await fails(() => read(text), 'invalid_argument', pattern);
  await fails(() => read(sm({ STOPS: '0=1e6' }, BAR)), 'out_of_range', /24 hours/);
});

test.run();
