import { BeatmapDecoder } from 'osu-parsers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertNear, brief, chartOf, hit, osu, timeOf } from '../support/charts.ts';
import { fails } from '../support/fails.ts';
import { seeded } from '../support/random.ts';

const read = (map) => chartOf(osu(map), 'a.osu');
const red = (time, length, meter = 4) => `${time},${length},${meter},1,0,100,1,0`;
const green = (time, length) => `${time},${length},4,1,0,100,0,0`;

test('columns, holds and metadata', () => {
  const objects = [
    hit(0, 36),
    hit(500, 256, 1250),
    hit(1000, 512),
    hit(1000, -9),
    hit(2000, 99, 2000),
  ];
  const chart = read({ keys: 7, title: 'Re: Song', objects });
  assert.equal(brief(chart.notes), ['tap 0 0', 'hold 3 1-2.5', 'tap 0 2', 'tap 6 2', 'tap 1 4']);
  const { title, artist, difficulty, rails, audio, tempos, warnings } = chart;
  assert.equal(
    [title, artist, difficulty, rails, audio, tempos, warnings],
    ['Re: Song', 'Band', 'Insane', 7, 'song.wav', [{ at: 0, bpm: 120 }], []],
  );
});

test('beat 0 goes back by whole bars, as far as the audio or the first note', () => {
  const start = (point, time, version) => {
    const { offset, notes } = read({ points: [point], objects: [hit(time)], version });
    return [offset, notes[0].at];
  };
  assert.equal(start(red(4300, 500), 4300), [0.3, 8]);
  assert.equal(start(red(4300, 500, 3), 4300), [1.3, 6]);
  assert.equal(start(red(4000, 500), 4000), [0, 8]);
  assert.equal(start(red(4300, 500), 50), [-1.7, 3.5]);
  assert.equal(start(red(-30, 500), 470), [-0.03, 1]);
  assert.equal(start(red(300.6, 500), 300), [0.3006, 0]);
  assert.equal(start('300,500', 800, 4), [0.324, 1]);
});

test('only what rounding explains is snapped', () => {
  const objects = [111, 333, 416, 669].map((time) => hit(time));
  const { notes, bpm } = read({ points: [red(0, '333.333333333333')], objects });
  assert.is(bpm, 180);
  assert.equal(brief(notes.slice(0, 3)), [`tap 0 ${1 / 3}`, 'tap 0 1', 'tap 0 1.25']);
  assertNear(notes[3].at, 2.007, 1e-9);
});

test('inherited points change nothing, and a point off the beat starts a new one', () => {
  const points = [red(0, 500), green(700, -50), green(900, 'NaN'), '950,-25', red(2000, 250)];
  assert.equal(read({ points, objects: [hit(2250)] }).tempos, [
    { at: 0, bpm: 120 },
    { at: 4, bpm: 240 },
  ]);
  const times = [1000, 1125, 1200, 1700, 1950];
  const chart = read({ points: [red(0, 500), red(1200, 500)], objects: times.map((t) => hit(t)) });
  assert.equal(
    chart.notes.map(({ at }) => at),
    [2, 2.25, 3, 4, 4.5],
  );
  chart.notes.forEach(({ at }, i) => assertNear(timeOf(chart, at), times[i] / 1000, 1e-9));
});

test('random maps have the times that osu-parsers reads, and stay on their grid', () => {
  for (let seed = 1; seed <= 60; seed++) {
    const random = seeded(seed);
    const [points, objects, lengths] = [[], [], []];
    let time = random.below(9000) - 500;
    for (let section = 0; section < 8; section++) {
      const length = 60_000 / (60 + random.below(24_000) / 100);
      const divisor = random.pick([1, 2, 3, 4, 6, 8]);
      const count = 2 + 2 * random.below(10);
      const at = (step) => Math.floor(time + (step * length) / divisor);
      points.push(red(time, length, random.pick([3, 4, 7])), green(time + 5, -80));
      lengths.push(length);
      for (let step = 0; step < count; step += 2) {
        objects.push(hit(at(step), random.below(512), random.pick([undefined, at(step + 1)])));
      }
      time = at(count) + random.pick([0, 0, 1, 37, 0.25]);
      // Scroll tricks: a point of absurd tempo for a millisecond.
      if (random() < 0.3) points.push(red(time++, random.pick([0.001, 1e9])));
    }
    const text = osu({ points, objects });
    const chart = chartOf(text, 'a.osu');
    const theirs = new BeatmapDecoder().decodeFromString(text, false).hitObjects;
    assert.is(chart.notes.length, theirs.length);
    chart.notes.forEach(({ at, until = at, rail }, i) => {
      const { startTime, endTime = startTime, startX } = theirs[i];
      assertNear(timeOf(chart, at) * 1000, startTime, 0.99, `seed ${seed}`);
      assertNear(timeOf(chart, until) * 1000, endTime, 0.99, `seed ${seed}`);
      assert.is(rail, startX >> 7);
    });
    const onGrid = chart.notes.filter(({ at }) => Math.round(at * 24) / 24 === at);
    assert.ok(onGrid.length > 0.9 * theirs.length, `seed ${seed}: ${onGrid.length} on the grid`);
    for (const length of lengths) {
      assert.ok(
        chart.tempos.some(({ at, bpm }) => at % 1 === 0 && Math.abs(bpm * length - 6e4) < 1e-5),
      );
    }
  }
});

test('other modes and broken lines are refused by name', async () => {
  const objects = [hit(0)];
  await fails(() => read({ mode: 1, objects }), 'unsupported', /line 4 of "a.osu".*osu!taiko/);
  const modeless = osu({ objects }).replace('Mode: 3', '');
  await fails(() => chartOf(modeless, 'a.osu'), 'unsupported', /osu!standard/);
  const cases = [
    [{ objects: [hit(0), hit('soon')] }, /line 15 .* time must be a number, not "soon"/],
    [{ objects: ['64,192,0,128,0'] }, /line 14 .* hold's end is missing/],
    [{ objects: ['64,192,0,4,0'] }, /line 14 .* unknown type 4/],
    [{ objects, points: [red(0, 'NaN')] }, /line 12 .* beat length/],
    [{ objects, points: [green(0, -100)] }, /no timing point/],
    [{ objects, keys: 19 }, /line 10 .* 1 to 18 keys/],
    [{ objects: [] }, /no notes/],
  ];
  for (const [map, pattern] of cases) await fails(() => read(map), 'invalid_argument', pattern);
  await fails(() => read({ objects: [hit(1e12)] }), 'out_of_range', /line 14 .* 24 hours/);
});

test.run();
