import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { planSet, withTempos } from '#src/demo/set.js';
import { TempoMap } from '#src/time/tempo-map.js';
import { seeded } from '../support/random.ts';

/** Songs from pairs of a tempo, which is 0 for none, and a length in seconds. */
function songsOf(...pairs) {
  const grids = pairs.map(([bpm, seconds]) => {
    const length = Math.ceil((seconds * bpm) / 60);
    const beats = Array.from({ length }, (_, i) => Math.round((i * 2_880_000) / bpm));
    return { bpm, firstBeat: 0, beats, confidence: +(bpm > 0) };
  });
  return withTempos(grids).map((grid, i) => ({
    title: `${i}`,
    frames: pairs[i][1] * 48_000,
    grid,
  }));
}

const ofType = ({ rows }, type) => rows.filter((row) => row.type === type);

test('long songs overlap for a phrase of 32 beats, and swap the bass halfway', () => {
  const plan = planSet(songsOf([120, 150], [128, 150]), 1);
  const spans = (type) => ofType(plan, type).map(({ deck, at, until }) => [deck, at, until]);
  assert.equal(spans('eq'), [
    [2, 256, 272],
    [1, 272, 288],
  ]);
  assert.equal(spans('filter'), [[1, 272, 288]]);
  const tempos = ofType(plan, 'tempo');
  assert.equal([tempos[1].at, tempos.at(-1)], [256, { type: 'tempo', at: 288, bpm: 128 }]);
  assert.ok(
    tempos.slice(1).every(({ bpm }, i) => bpm > tempos[i].bpm && bpm < 1.01 * tempos[i].bpm),
  );
  assert.equal(plan.tempoMaps, [[], []]);
});

test('a tempo far from the next is counted in half or double time as it leaves', () => {
  assert.equal(planSet(songsOf([85, 100], [174, 100]), 1).tempoMaps[0], [{ at: 96, bpm: 170 }]);
  assert.equal(planSet(songsOf([174, 100], [85, 100]), 1).tempoMaps[0], [{ at: 224, bpm: 87 }]);
});

test('in any set, a song alone has its own tempo, none runs out, and no deck is loaded twice', () => {
  const random = seeded(1);
  for (let trial = 0; trial < 300; trial++) {
    const pairs = Array.from({ length: 1 + random.below(5) }, () => [
      random.pick([0, 120, 60 + 140 * random(), 60 + 140 * random()]),
      random.pick([4, 12, 40, 300]) * (0.5 + random()),
    ]);
    const songs = songsOf(...pairs);
    const plan = planSet(songs, 1);
    const tempo = new TempoMap(ofType(plan, 'tempo'));
    const [loads, unloads] = [ofType(plan, 'load'), ofType(plan, 'unload')];
    for (const [i, { grid, frames }] of songs.entries()) {
      const label = `song ${i} of ${JSON.stringify(pairs)}`;
      const [from, to] = plan.solos[i];
      assert.ok(from < to, label);
      assert.is(tempo.bpmAt(tempo.frameAt((from + to) / 2)), grid.bpm, label);
      const own = new TempoMap([{ at: 0, bpm: grid.bpm }, ...plan.tempoMaps[i]]);
      const played = own.frameAt(unloads[i].at - loads[i].at);
      assert.ok(played <= frames + 2_880_000 / grid.bpm && played > frames / 2, label);
      if (i > 0) assert.ok(loads[i].at <= unloads[i - 1].at, label);
      if (i > 1) assert.ok(loads[i].at >= unloads[i - 2].at, label);
    }
  }
});

test.run();
