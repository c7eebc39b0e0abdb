import { judgePlay, medianOffset } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { seeded } from '../support/random.ts';

/** The rules as the manual gives them, by looking at everything each time. */
function naive({ notes, inputs, rule }) {
  const left = notes.flatMap(({ rail, time, endTime }, note) =>
    [
      { note, rail, time, pressed: true },
      { note, rail, time: endTime, pressed: false },
    ].filter((each) => each.time !== undefined),
  );
  left.sort((a, b) => a.time - b.time);
  const hits = [];
  for (const { rail, time, pressed } of inputs.toSorted((a, b) => a.time - b.time)) {
    const away = (target) => Math.abs(time - target.time);
    const [best] = left
      .filter((each) => each.rail === rail && each.pressed === pressed)
      .filter((each) => away(each) <= rule.hitWindow && time <= each.time + rule.missWindow)
      .sort((a, b) => away(a) - away(b));
    if (!best) continue;
    left.splice(left.indexOf(best), 1);
    hits.push({ note: best.note, pressed, offset: time - best.time });
  }
  return { hits, misses: left.map(({ note, pressed }) => ({ note, pressed })) };
}

const offsetsOf = (notes, presses, hitWindow, missWindow) =>
  judgePlay({
    notes: notes.map((time) => ({ rail: 0, time })),
    inputs: presses.map((time) => ({ rail: 0, time, pressed: true })),
    rule: { hitWindow, missWindow },
  }).hits.map(({ note, offset }) => [note, offset]);

test('edges count, a tie goes to the earlier note, and a missed note cannot be hit', () => {
  assert.equal(offsetsOf([100, 200, 300, 400], [89, 190, 310, 411], 10, 50), [
    [1, -10],
    [2, 10],
  ]);
  assert.equal(offsetsOf([120, 100], [110, 110, 110], 10, 50), [
    [1, 10],
    [0, -10],
  ]);
  assert.equal(offsetsOf([100, 200], [105, 206], 30, 5), [[0, 5]]);
});

test('crowded plays agree with a naive judge', () => {
  const random = seeded(1);
  const at = () => random.below(40) - 10;
  for (let round = 0; round < 500; round++) {
    const play = {
      notes: Array.from({ length: random.below(25) }, () => {
        const time = at();
        return {
          rail: random.below(2),
          time,
          endTime: random.pick([undefined, time + random.below(9)]),
        };
      }),
      inputs: Array.from({ length: random.below(40) }, () => ({
        rail: random.below(3),
        time: at(),
        pressed: random() < 0.6,
      })),
      rule: { hitWindow: random.below(12), missWindow: random.below(12) },
    };
    const given = structuredClone(play);
    assert.equal([judgePlay(play), play], [naive(given), given], `round ${round}`);
  }
});

test('the median offset ignores a wild hit, and bad input is named', async () => {
  const medianOf = (...offsets) => medianOffset(offsets.map((offset) => ({ offset })));
  assert.equal([medianOf(9, 900, 10), medianOf(-4, 100, 2, 6)], [10, 4]);
  await fails(() => medianOf(), 'invalid_argument', /hits must be a list of 1/);
  await fails(
    () => offsetsOf([0.5], [], 1, 1),
    'invalid_argument',
    /notes\[0\]\.time must be a whole/,
  );
  const backwards = {
    notes: [{ rail: 0, time: 5, endTime: 4 }],
    inputs: [],
    rule: { hitWindow: 1, missWindow: 1 },
  };
  await fails(() => judgePlay(backwards), 'invalid_argument', /notes\[0\]: it ends before/);
});

test.run();
