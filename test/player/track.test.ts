import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { Engine, mixdown, Player } from 'groovelog';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { until } from '../support/until.ts';
import { BEAT, below, linear, noiseFile, RATE, roughnessOf, side } from '../support/mixing.ts';
import { tonesFile, trackOf } from '../support/mixing.ts';
import { pcmOf, played, Recorder, sameSamples, withPlayer } from '../support/playing.ts';
import { withEditor } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';

const noise = await noiseFile(6);
const tone = await tonesFile(6, [233]);
const ECHO = { type: 'echo', at: 1, until: 7, wet: 0.5, feedback: 0.5 };
const BUSY = trackOf(noise, [
  ECHO,
  { type: 'tempo', at: 3, bpm: 131 },
  { type: 'filter', at: 2, until: 5, mode: 'lowpass', hz: linear(8000, 300) },
  { type: 'spin', at: 5, until: 6, speed: -1.5 },
  { type: 'load', deck: 2, at: 2, title: 'A', keylock: false },
  { type: 'unload', deck: 2, at: 7 },
]);
const whole = async (track) => (await mixdown(track)).samples;

test('both modes give a stream the mixdown, to the bit, at any block size', async () => {
  const expected = await whole(BUSY);
  for (const [mode, bufferFrames] of [
    ['prerender', 480],
    ['hybrid', 61],
    ['hybrid', 5000],
  ]) {
    sameSamples(await played({ track: BUSY, mode, bufferFrames }), expected, mode);
  }
});

test('a pause loses and repeats nothing, and the clock stands at what was written', async () => {
  const output = new Recorder(0);
  await withPlayer({ track: BUSY, output }, async (player) => {
    const states = [];
    player.states$.subscribe((state) => states.push(state));
    await player.play();
    await output.upTo(50_000);
    await player.pause();
    const { frames } = player.clock;
    await output.upTo(frames);
    assert.is(output.frames, frames);
    void output.upTo(Infinity);
    await player.play();
    await player.ended();
    assert.equal(states, ['playing', 'paused', 'playing', 'ended']);
    assert.is(player.clock.frames, player.frames);
  });
  sameSamples(output.samples, await whole(BUSY));
});

test('a seek into an echo finds it ringing, and the last of many seeks holds', async () => {
  const track = trackOf(noise, [ECHO]);
  const expected = (await whole(track)).subarray(2 * 100_001);
  for (const mode of ['prerender', 'hybrid']) {
    const samples = await played({ track, mode }, async (player) => {
      await Promise.all([9, 150_000, 100_001].map((frame) => player.seek(frame)));
      assert.is(player.clock.frames, 100_001);
    });
    sameSamples(samples, expected, mode);
  }
});

test('after the end, play starts again, and a seek waits for it', async () => {
  const track = trackOf(noise, [], { beats: 1 });
  const output = new Recorder();
  await withPlayer({ track, output }, async (player) => {
    for (let round = 0; round < 2; round++) await player.play().then(() => player.ended());
    assert.is(output.frames, 2 * BEAT);
    await player.seek(BEAT - 1000);
    assert.equal([player.state, output.frames], ['paused', 2 * BEAT]);
    await player.play().then(() => player.ended());
    void player.seek(BEAT - 500);
    await player.play().then(() => player.ended());
    assert.is(output.frames, 2 * BEAT + 1500);
  });
});

test('a loop has the exact length and first samples, has no click, and can be left', async () => {
  const track = trackOf(tone, [], { beats: 4 });
  const [start, end] = [10_000, 17_777];
  const output = new Recorder(0);
  await withPlayer({ track, output }, async (player) => {
    await player.setLoop({ start, end });
    await player.play();
    await output.upTo(end + 20 * (end - start));
    assert.ok(player.clock.frames >= start && player.clock.frames <= end);
    await player.setLoop();
    void output.upTo(Infinity);
    await player.ended();
  });
  const [{ samples }, expected] = [output, await whole(track)];
  assert.is((output.frames - 4 * BEAT) % (end - start), 0);
  for (const lap of [0, 1, 19]) {
    const at = end + lap * (end - start);
    const length = end - start - 240;
    const original = expected.subarray(2 * start, 2 * (start + length));
    sameSamples(samples.subarray(2 * at, 2 * (at + length)), original, `lap ${lap}`);
  }
  below(roughnessOf(side(samples, 0)), 0.01, 'the roughness');
});

test('a loop whose end has passed is entered at the same place in its cycle', async () => {
  await withPlayer({ track: trackOf(tone, []), output: new Recorder() }, async (player) => {
    await player.seek(31_000);
    await player.setLoop({ start: 10_000, end: 20_000 });
    assert.is(player.clock.frames, 11_000);
  });
});

test('a lead-in is silence, and a sample sounds on its very frame', async () => {
  const track = trackOf(noise, [], { beats: 1 });
  const expected = new Float32Array(2 * (1000 + BEAT));
  expected.set(await whole(track), 2000);
  for (const at of [-700, 4321]) for (let i = 0; i < 6; i++) expected[2 * (1000 + at) + i] += 0.125;
  const samples = await played({ track, leadIn: 1000 }, async (player) => {
    assert.is(player.clock.frames, -1000);
    const tick = await player.loadSample(pcmOf(3, () => 0.25));
    for (const at of [4321, -700]) tick.play({ at, gain: 0.5 });
  });
  sameSamples(samples, expected);
});

test('music is decoded as its time comes, and one that has gone fails the player until it is back', async () => {
  const late = scratch('late.wav');
  copyFileSync(tone, late);
  const track = trackOf(noise, [], { beats: 1, bpm: 120 });
  track.music.push({ ...track.music[0], title: 'B', path: late });
  track.mix.push({ type: 'load', deck: 1, at: 140, title: 'B' });
  track.mix.push({ type: 'unload', deck: 1, at: 141 });
  const expected = await whole(track);
  const output = new Recorder();
  await withPlayer({ track, output, bufferFrames: 8192 }, async (player) => {
    const errors = [];
    player.errors$.subscribe((error) => errors.push(error.code));
    rmSync(late);
    await player.play();
    await fails(() => player.ended(), 'not_found', /late\.wav/);
    assert.equal([player.state, errors], ['failed', ['not_found']]);
    copyFileSync(tone, late);
    await player.play().then(() => player.ended());
  });
  sameSamples(output.samples, expected);
});

test('a preview picks up an edit and its undo, rides out a lint error, and closes with the editor', async () => {
  const output = new Recorder(0);
  const warnings = [];
  const marks = [];
  let player;
  const expected = await withEditor(async (editor) => {
    await editor.addMusic({ title: 'A', path: noise, bpm: 120 });
    await editor.mix.addAll(trackOf(noise, [], { beats: 12 }).mix);
    const plain = await whole(await editor.render());
    player = await editor.preview({ output, onWarning: (text) => warnings.push(text) });
    await player.play();
    for (const edit of [
      () => editor.mix.add({ type: 'volume', deck: 1, at: 0, gain: 0.5 }),
      () => editor.undo(),
    ]) {
      await output.upTo(output.frames + RATE);
      await edit();
      await until(() => player.track.commits.mix === editor.mix.head);
      marks.push(player.clock.frames);
    }
    await editor.mix.remove({ type: 'unload' });
    await until(() => warnings.length > 0);
    void output.upTo(Infinity);
    await player.ended();
    return plain;
  });
  assert.match(warnings[0], /plays on as it was.*unload/);
  assert.is(player.state, 'closed');
  const { samples } = output;
  const part = (all, from, to) => all.subarray(2 * from, to && 2 * to);
  sameSamples(part(samples, 0, marks[0]), part(expected, 0, marks[0]));
  const halved = part(expected, marks[0] + 240, marks[1]).map((sample) => sample / 2);
  sameSamples(part(samples, marks[0] + 240, marks[1]), halved);
  sameSamples(part(samples, marks[1] + 240), part(expected, marks[1] + 240));
});

test('another track leaves a deck that is the same untouched, stretched as it is', async () => {
  const second = [
    { type: 'load', deck: 2, at: 6, title: 'A' },
    { type: 'unload', deck: 2, at: 7 },
  ];
  const [first, next] = [[ECHO], [ECHO, ...second]].map((rows) => {
    const track = trackOf(noise, rows, { bpm: 127 });
    const idOf = (row) => (second.some(({ at }) => row.deck === 2 && at === row.at) ? 9 : 1);
    return { ...track, mix: track.mix.map((row) => ({ ...row, id: idOf(row) })) };
  });
  const output = new Recorder(0);
  await withPlayer({ track: first, output }, async (player) => {
    await player.play();
    await output.upTo(RATE);
    await player.setTrack(next);
    void output.upTo(Infinity);
    await player.ended();
  });
  sameSamples(output.samples, await whole(next));
});

test("an engine plays a library's track by its title, and closes the player", async () => {
  const engine = await Engine.open(scratch('library.db'));
  const editor = await engine.openEditor(scratch('project'));
  await editor.addMusic({ title: 'A', path: noise, bpm: 120 });
  await editor.mix.addAll(trackOf(noise, [], { beats: 2 }).mix);
  const track = await editor.render('Set');
  await engine.library.push(track);
  const output = new Recorder();
  const player = await engine.createPlayer({ track: 'Set', mode: 'prerender', output });
  await player.play().then(() => player.ended());
  await engine.close();
  sameSamples(output.samples, await whole(track));
  await fails(() => player.play(), 'closed', /player is closed/);
  await fails(() => engine.createPlayer({ output: 'null' }), 'closed', /engine/);
});

test('a stream that fails, throws or is closed fails the player and not the host', async () => {
  const writes = [(_, __, done) => done(new Error('disk full')), () => assert.unreachable('boom')];
  const outputs = [...writes.map((write) => new Writable({ write })), new Recorder().destroy()];
  for (const output of outputs) {
    await withPlayer({ track: BUSY, output }, (player) =>
      fails(() => player.play().then(() => player.ended()), 'io_error', /disk full|boom|destroyed/),
    );
  }
});

test('a stream that never takes anything does not hold up pausing or closing', async () => {
  await withPlayer({ track: BUSY, output: new Writable({ write() {} }) }, async (player) => {
    const ended = player.ended();
    await player.play();
    await player.pause();
    await player.close();
    await ended;
    assert.is(player.clock.frames, 6 * 480);
  });
});

test('what cannot be played is refused by name', async () => {
  const create = (options) => () => Player.create({ output: 'null', ...options });
  const text = scratch('text.wav');
  writeFileSync(text, 'RIFF, but no audio');
  await fails(create({ mode: 'prerender' }), 'invalid_argument', /track is missing/);
  await fails(create({ mode: 'manual', track: BUSY }), 'invalid_argument', /takes no track/);
  await fails(create({ bufferFrames: 0 }), 'invalid_argument', /bufferFrames/);
  await fails(create({ output: 'speaker' }), 'invalid_argument', /output must be/);
  await fails(create({ device: 1 }), 'invalid_argument', /need output: 'device'/);
  await fails(create({ track: {} }), 'invalid_argument', /track/);
  await fails(create({ track: trackOf('/no/such.wav', []) }), 'not_found', /such\.wav/);
  await fails(create({ track: trackOf(text, []) }), 'unsupported', /text\.wav/);
  const controller = new AbortController();
  const creating = create({ track: BUSY, mode: 'prerender', signal: controller.signal })();
  setTimeout(() => controller.abort('stop'), 20);
  assert.is(await creating.catch((reason) => reason), 'stop');
  await withPlayer({ track: BUSY, output: 'null' }, async (player) => {
    await fails(() => player.seek(-1), 'out_of_range', /outside the track/);
    await fails(() => player.seek(player.frames + 1), 'out_of_range', /outside the track/);
    await fails(() => player.seek(NaN), 'invalid_argument', /whole number/);
    await fails(() => player.setLoop({ start: 9, end: 10 }), 'out_of_range', /at least 480/);
  });
});

test.run();
