import { mixdown, Player } from 'groovelog';
import { now } from 'groovelog/input';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { until } from '../support/until.ts';
import { attacksIn, below, cents, near, noiseFile, peakOf, pitchOf } from '../support/mixing.ts';
import { RATE, side, tonesFile, trackOf } from '../support/mixing.ts';
import { helpersOf, isAlive, startHost } from '../support/input.ts';
import { needing } from '../support/needs.ts';
import { floatsOf, sameSamples, withPlayer } from '../support/playing.ts';
import { wavFile } from '../support/project.ts';
import { alsaFile, alsaWith, startPulse } from '../support/sound-systems.ts';

const withAlsa = needing(test, 'naudiodon');
const withPulse = needing(test, 'naudiodon', 'pulseaudio');
const noise = await noiseFile(2);
const playThrough = (player) => player.play().then(() => player.ended());

const fromFirstSound = (samples, level = 0) =>
  samples.subarray(samples.findIndex((sample) => Math.abs(sample) > level));

const driversOf = (pid) => helpersOf(pid, 'device.js');

withAlsa("through naudiodon, ALSA's file gets the mixdown to the bit, with its tail", async () => {
  const track = trackOf(noise, [{ type: 'echo', at: 1, wet: 1, feedback: 0.5 }], {
    beats: 5,
    bpm: 133,
  });
  const expected = (await mixdown(track)).samples;
  for (const [mode, bufferFrames] of [
    ['prerender', 480],
    ['hybrid', 256],
  ]) {
    const { env, read } = alsaFile();
    Object.assign(process.env, env);
    await withPlayer({ track, mode, bufferFrames }, playThrough);
    // PortAudio primes a device with silence.
    const written = fromFirstSound(read());
    sameSamples(written.subarray(0, expected.length), expected, mode);
    assert.is(peakOf(written, expected.length), 0);
    assert.equal(driversOf(process.pid), []);
  }
});

withAlsa('a device is listed and chosen, and another rate keeps pitch and length', async () => {
  const { env, read } = alsaFile();
  Object.assign(process.env, env);
  const [listed] = await Player.devices();
  assert.equal([listed.name, listed.hostApi, listed.isDefault], ['default', 'ALSA', true]);
  const track = trackOf(await tonesFile(1, [1000]), [], { beats: 2 });
  await withPlayer({ track, device: 'FAULT', deviceSampleRate: 44_100 }, playThrough);
  const left = side(fromFirstSound(read(), 0.01), 0);
  near(cents((pitchOf(left, 500, 43_000) * 44_100) / RATE, 1000), 0, 0.01, 'the pitch');
  near(
    left.findLastIndex((sample) => Math.abs(sample) > 0.05),
    44_100,
    3,
    'the end',
  );
  await fails(() => Player.create({ device: 'hdmi' }), 'not_found', /"hdmi".*0 "default"/);
});

withAlsa('with no device, the error says how to do without', async () => {
  Object.assign(process.env, alsaWith('pcm.!default { type hw card 99 }'));
  await fails(() => Player.create(), 'not_found', /no sound device.*output: 'null'/);
  // This makes PortAudio abort.
  Object.assign(process.env, alsaWith(''));
  await fails(() => Player.create(), 'backend_error', /could not be started.*output: 'null'/);
  assert.equal(driversOf(process.pid), []);
});

/** For each reading of the clock, how much later PulseAudio recorded that place, in µs and in order. */
async function delaysThrough(pulse) {
  const recorder = pulse.record();
  const [arrivals, readings] = [[], []];
  recorder.stdout.on('data', (bytes) => arrivals.push({ bytes, time: now() }));
  const clicks = await wavFile(4 * RATE, (frame) => (frame % 12_000 === 0 ? 0.9 : 0));
  const options = { track: trackOf(clicks, []), bufferFrames: 1024, bufferCount: 16 };
  const { underruns } = await withPlayer(options, async (player) => {
    await until(() => arrivals.length > 20);
    const timer = setInterval(() => {
      const [before, time, after] = [now(), player.clock.time, now()];
      if (after - before < 1000) readings.push({ instant: before, time });
    }, 20);
    await playThrough(player).finally(() => clearInterval(timer));
    return player.stats();
  }).finally(() => recorder.kill());

  // Recorded frames come late by varying times. Of those near a click, the promptest gives their clock.
  let frames = 0;
  const origins = arrivals.map(({ bytes, time }) => ({
    frames: (frames += bytes.length / 8),
    origin: time - (frames / RATE) * 1e6,
  }));
  const recorded = side(floatsOf(Buffer.concat(arrivals.map(({ bytes }) => bytes))), 0);
  const heard = attacksIn(recorded, 0.5).map((frame) => {
    const nearby = origins.filter((each) => Math.abs(each.frames - frame) < RATE / 2);
    return Math.min(...nearby.map(({ origin }) => origin)) + (frame / RATE) * 1e6;
  });
  const delays = readings
    .filter(({ time }) => time > 250_000 && time < 4e6)
    .map(({ instant, time }) => heard[Math.floor(time / 250_000)] + (time % 250_000) - instant);
  return { underruns, clicks: heard.length, delays: delays.sort((a, b) => a - b) };
}

withPulse('the clock stays within 20 ms of what PulseAudio records, after its offset', async () => {
  const pulse = await startPulse();
  Object.assign(process.env, pulse.env);
  try {
    // A busy machine can starve the server. The recording then has a gap, and is no measure.
    let run;
    for (let tries = 0; tries < 4 && run?.underruns !== 0; tries++)
      run = await delaysThrough(pulse);
    const { clicks, delays } = run;
    const offset = delays[delays.length >> 1];
    assert.is(clicks, 16);
    assert.ok(delays.length > 50);
    below(Math.max(delays.at(-1) - offset, offset - delays[0]), 20_000, 'the stray in µs');
  } finally {
    await pulse.stop();
  }
});

withPulse('a device that vanishes gives an error event, and play opens it again', async () => {
  const track = trackOf(noise, [], { beats: 120 });
  const pulse = await startPulse();
  Object.assign(process.env, pulse.env);
  await withPlayer({ track }, async (player) => {
    const errors = [];
    player.errors$.subscribe((error) => errors.push(error.code));
    await player.play();
    process.kill(driversOf(process.pid)[0], 'SIGKILL');
    await fails(() => player.ended(), 'backend_error', /device is gone/);
    const { frames } = player.clock;
    await player.play();
    await until(() => player.clock.frames > frames + 0.6 * RATE);
    await pulse.stop();
    await fails(() => player.ended(), 'backend_error', /device is gone/);
    assert.equal([player.state, errors], ['failed', ['backend_error', 'backend_error']]);
    await fails(() => player.play(), 'not_found', /no sound device/);
    assert.equal(driversOf(process.pid), []);
  }).finally(pulse.stop);
});

const HOST = `
  import { Player } from 'groovelog';
  const player = await Player.create({ track: JSON.parse(process.env.TRACK) });
  await player.play();
  console.log('playing');
  process.stdin.once('data', async (line) => {
    process.stdin.destroy();
    if (line == 'exit') process.exit(7);
    if (line == 'throw') setTimeout(() => { throw 'mine'; });
    if (line == 'pause') await player.pause();
  });`;

withPulse(
  'however the host ends, it does so normally, in silence, and leaves no process',
  async () => {
    const pulse = await startPulse();
    const track = JSON.stringify(trackOf(noise, [], { beats: 600 }));
    const endings = {
      exit: [7, null],
      throw: [1, null],
      pause: [0, null],
      SIGINT: [null, 'SIGINT'],
      SIGKILL: [null, 'SIGKILL'],
    };
    try {
      for (const [how, expected] of Object.entries(endings)) {
        const host = startHost(HOST, { ...pulse.env, TRACK: track });
        await until(() => host.stdout);
        const [driver] = driversOf(host.child.pid);
        assert.ok(isAlive(driver));
        // A terminal sends Ctrl-C to the whole group.
        if (how.startsWith('SIG')) process.kill(-Number(host.child.pid), how);
        else host.child.stdin.write(how);
        assert.equal(await host.ended, expected, how);
        assert.is(host.stdout, 'playing\n');
        if (how === 'throw') assert.not.match(host.stderr, /ALSA|PortAudio|SIGSEGV|groovelog/);
        else assert.is(host.stderr, '');
        await until(() => !isAlive(driver));
      }
    } finally {
      await pulse.stop();
    }
  },
);

test.run();
