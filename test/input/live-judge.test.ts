import { setTimeout as sleep } from 'node:timers/promises';
import { Input, judgePlay, LiveJudge, now, replayPlay, timeNotes } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Judge } from '#src/input/judge.js';
import { fails } from '../support/fails.ts';
import { until } from '../support/until.ts';
import { near, tonesFile, trackOf } from '../support/mixing.ts';
import { withPlayer } from '../support/playing.ts';
import { reopen, withEditor } from '../support/project.ts';
import { seeded } from '../support/random.ts';

const tone = await tonesFile(1, [440]);
const rule = { hitWindow: 30_000, missWindow: 50_000 };
/** Long enough that a slow machine misses nothing before a test has pushed its input. */
const PATIENT = { hitWindow: 30_000, missWindow: 1_500_000 };

function withGame(notes, beats, options, work) {
  const track = { ...trackOf(tone, [], { beats }), notes };
  return withPlayer({ track, output: 'null', bufferCount: 30 }, async (player) => {
    const input = await Input.open({ backend: 'pushed' });
    await input.run();
    const judge = new LiveJudge({ player, input, ...options });
    /** Pushes an event that was made when the track, which has played on since, was at `time`. */
    const pushAt = async (time, event) => {
      await until(() => player.clock.time > time);
      const instant = now();
      input.push({ ...event, time: instant - (player.clock.timeAt(instant) - time) });
    };
    return work({ player, input, judge, pushAt }).finally(() => input.close());
  });
}

const key = (code, pressed = true) => ({ type: 'key', code, pressed });
const tap = (at, rail = 0) => ({ type: 'tap', at, rail });
const named = (list) => list.map(({ note, pressed }) => `${note}${pressed ? '' : ' end'}`);

test('notes are timed by the mix and by their own BPM rows', () => {
  const mix = [0, 8].map((at) => ({ type: 'tempo', at, bpm: 120 + at * 15 }));
  const notes = [
    { type: 'BPM', at: 2, rail: 0, args: ['60'] },
    { type: 'hold', at: 1 / 3, until: 4, rail: 2 },
    tap(9),
  ];
  assert.equal(
    timeNotes({ mix, notes }).map(({ rail, time, endTime }) => [rail, time, endTime]),
    [
      [2, 166_667, 3_000_000],
      [0, 7_250_000, undefined],
    ],
  );
});

test('keys, buttons and MIDI notes hit their rails by their own times, less their offsets', async () => {
  const notes = [
    { type: 'hold', at: 0.2, until: 0.6, rail: 0 },
    tap(0.3, 1),
    tap(0.4, 2),
    tap(0.5, 2),
    { type: 'mine', at: 0.5, rail: 0 },
    { type: 'AXIS', at: 0.2, until: 0.8, rail: 3 },
  ];
  const rails = [
    { rail: 0, key: 'KeyD' },
    { rail: 1, button: 'left', offset: 100_000 },
    { rail: 2, pitch: 60, channel: 9, device: 'pads' },
    { rail: 3, axis: 'wheel' },
  ];
  const moves = [];
  const options = { rails, rule: PATIENT, onAxis: (move) => moves.push(move) };
  await withGame(notes, 8, options, async ({ player, judge, pushAt }) => {
    const verdicts = [];
    judge.verdicts$.subscribe(({ type }) => verdicts.push(type));
    await player.play();
    const pad = { type: 'note', pitch: 60, channel: 9, device: 'pads', pressed: true };
    await pushAt(110_000, key('KeyD'));
    await pushAt(195_000, pad);
    await pushAt(250_000, { ...pad, channel: 0 });
    await pushAt(250_000, { ...pad, device: 'keys' });
    await pushAt(270_000, { type: 'button', button: 'left', pressed: true });
    await pushAt(275_000, key('KeyD', false));
    for (const time of [420_000, 440_000]) await pushAt(time, { type: 'wheel', dx: 0, dy: 1 });
    await judge.finished();
    const { hits, misses } = judge.result();
    assert.equal([named(hits), named(misses)], [['0', '2', '1', '0 end'], ['3']]);
    [10_000, -5000, 20_000, -25_000].forEach((offset, i) => near(hits[i].offset, offset, 2));
    assert.equal(verdicts, ['hit', 'hit', 'hit', 'hit', 'miss']);
    assert.equal(
      moves.map((move) => [move.rail, move.event.dy, move.notes.map(({ type }) => type)]),
      [
        [3, 1, ['AXIS']],
        [3, 1, []],
      ],
    );
  });
});

test('a pause takes no input and misses nothing; a seek skips notes, or gives them again', async () => {
  const options = {
    rails: [{ rail: 0, key: 'Space' }],
    rule: { ...PATIENT, hitWindow: 1_500_000 },
  };
  await withGame([tap(0.4), tap(20), tap(40)], 60, options, async (game) => {
    const { player, input, judge, pushAt } = game;
    await player.play();
    await player.pause();
    input.push(key('Space'));
    await sleep(30);
    assert.equal(judge.result(), { hits: [], misses: [] });
    for (const from of [0, 19.9 * 48_000, 19.9 * 48_000]) {
      await player.seek(Math.round(from));
      await player.play();
      await pushAt(from === 0 ? 200_000 : 20_000_000, key('Space'));
    }
    const { hits, misses } = judge.result();
    assert.equal([named(hits), misses], [['0', '2', '2'], []]);
    assert.equal(replayPlay(judge.record()), judge.result());
  });
});

test('a wild play through loops and the end is saved in the log, and replays to the same judgements', async () => {
  const random = seeded(7);
  const notes = Array.from({ length: 120 }, (_, i) => {
    const at = Math.round(random() * 300) / 100;
    return { ...tap(at, i % 3), ...(i % 4 === 0 && { until: at + 0.1 }) };
  });
  const rails = ['KeyA', 'KeyB', 'KeyC', 'KeyD'].map((code, i) => {
    return { rail: i % 3, key: code, offset: 15_000 * (i - 1) };
  });
  await withGame(notes, 3, { rails, rule }, async ({ player, input, judge }) => {
    const timer = setInterval(() => {
      const event = key(rails[Math.floor(random() * 4)].key, random() < 0.6);
      input.push({ ...event, time: now() - Math.floor(random() ** 4 * 200_000) });
    }, 8);
    await player.setLoop({ start: 10_000, end: 22_000 });
    await player.play();
    await sleep(700);
    await player.pause();
    await player.setLoop();
    await player.play();
    await judge.finished();
    clearInterval(timer);
    const [result, record] = [judge.result(), judge.record()];
    assert.ok(result.hits.length > 5 && result.misses.length > 5 && record.passes.length > 1);
    await withEditor(async (editor) => {
      await editor.kv.set('play', record);
      const again = await reopen(editor);
      assert.equal(replayPlay(again.kv.get('play')), result);
      await again.close();
    });
    await player.close();
    await until(async () => (await judge.finished(), true));
  });
});

test('when time is told to pass does not change what is judged', () => {
  for (let seed = 1; seed <= 200; seed++) {
    const random = seeded(seed);
    const pick = (count) => Math.floor(random() * count);
    const some = (make) => Array.from({ length: 30 }, make).sort((a, b) => a.time - b.time);
    const notes = some(() => ({ rail: pick(2), time: pick(200) }));
    const inputs = some(() => ({ rail: pick(2), time: pick(200), pressed: true }));
    const rule = { hitWindow: pick(20), missWindow: pick(20) };
    const misses = [];
    const judge = new Judge(notes, rule, (miss) => misses.push(miss));
    const hits = inputs.flatMap((input) => {
      judge.advance(input.time - pick(30));
      assert.not(judge.isOverdue(input));
      return judge.take(input) ?? [];
    });
    judge.advance(Infinity);
    assert.equal({ hits, misses }, judgePlay({ notes, inputs, rule }));
  }
});

test('bad rails and records are refused by name', async () => {
  await withGame([], 1, { rails: [], rule }, async ({ player, input }) => {
    const judging = (rails) => () => new LiveJudge({ player, input, rails, rule });
    await fails(judging([{ rail: 0 }]), 'invalid_argument', /rails\[0\].*just one of key/);
    await fails(judging([{ rail: 0, pitch: 128 }]), 'invalid_argument', /pitch must be/);
    await fails(() => new LiveJudge({ input, rails: [], rule }), 'invalid_argument', /player/);
  });
  await fails(() => replayPlay(undefined), 'invalid_argument', /must be a play/);
  await fails(() => replayPlay({ version: 2 }), 'unsupported', /newer groovelog/);
});

test.run();
