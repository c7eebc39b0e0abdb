import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import { until } from '../support/until.ts';
import { cents, near, peakOf, pitchOf, RATE, side, sine, tonesFile } from '../support/mixing.ts';
import { pcmOf, Recorder, withPlayer } from '../support/playing.ts';

const tone = await tonesFile(1, [440]);

test('a manual player loads, cues, changes tempo, filters and unloads', async () => {
  const output = new Recorder();
  await withPlayer({ output }, async (player) => {
    const deck = await player.load({ path: tone, bpm: 100 }, { keylock: false });
    assert.equal([player.mode, deck.frames, deck.state], ['manual', RATE, 'paused']);
    await deck.cue(12_000);
    assert.is(deck.clock.frames, 12_000);
    deck.bpm = 150;
    deck.gain = 0.5;
    const filter = player.master.addEffect({ type: 'filter', mode: 'lowpass', hz: 100 });
    filter.set({ hz: 5000 });
    assert.equal(filter.settings, { type: 'filter', mode: 'lowpass', hz: 5000 });
    await Promise.all([deck.play(), player.play(), deck.ended()]);
    assert.equal([deck.state, deck.speed, deck.clock.frames], ['ended', 1.5, RATE]);
    await deck.unload();
    await fails(() => deck.play(), 'closed', /unloaded/);
  });
  const left = side(output.samples, 0);
  near(cents(pitchOf(left, 2000, 22_000), 660), 0, 0.1, 'the pitch');
  near(peakOf(left, 2000, 22_000), 0.25, 0.002, 'the level');
  near(
    left.findLastIndex((sample) => Math.abs(sample) > 0.1),
    36_000 / 1.5,
    30,
    'the end',
  );
});

test('decks that are started in one turn are sample for sample together', async () => {
  const output = new Recorder();
  await withPlayer({ output }, async (player) => {
    const pcms = [1, -1].map((sign) => pcmOf(9600, (frame) => sign * sine(300, frame)));
    const decks = await Promise.all(pcms.map((pcm) => player.load(pcm)));
    decks[1].gain = 0.75;
    await player.play();
    await Promise.all(decks.flatMap((deck) => [deck.play(), deck.ended()]));
  });
  near(peakOf(output.samples), 0.25, 1e-6, 'what is left of the two');
});

test('samples at another rate are converted, and sound though the player is paused', async () => {
  const output = new Recorder();
  await withPlayer({ output }, async (player) => {
    const sample = await player.loadSample({
      ...pcmOf(2400, (i) => sine(2000, i)),
      sampleRate: 24_000,
    });
    assert.is(sample.frames, 4800);
    sample.play();
    await until(() => output.frames > 9600);
    await sample.unload();
    await fails(() => sample.play(), 'closed', /unloaded/);
    assert.is(player.clock.frames, 0);
  });
  near(cents(pitchOf(side(output.samples, 1), 500, 4300), 1000), 0, 0.1, 'the pitch');
});

test('a bad control is refused by name, and changes nothing', async () => {
  await withPlayer({ output: 'null' }, async (player) => {
    const deck = await player.load(tone);
    const echo = deck.addEffect({ type: 'echo', wet: 0.5, feedback: 0.5 });
    const eq = deck.addEffect({ type: 'eq', band: 'low', db: 0 });
    const refused = (work, pattern) => fails(work, 'invalid_argument', pattern);
    await refused(() => (deck.bpm = 120), /own tempo is not known/);
    await refused(() => (deck.speed = 17), /speed must be/);
    await refused(() => (deck.gain = NaN), /gain must be/);
    await refused(() => deck.cue(RATE + 1), /cue must be/);
    await refused(() => echo.set({ wet: 2 }), /wet must be/);
    await refused(() => echo.set({ bpm: 1 }), /bpm must be/);
    await refused(() => eq.set({ band: 'mid' }), /band cannot change/);
    await refused(() => deck.addEffect({ type: 'spin', speed: 1 }), /type must be/);
    await refused(() => deck.addEffect({ type: 'flanger', wet: 1, at: 4 }), /at must be left out/);
    await refused(() => deck.addEffect({ type: 'flanger', wet: { points: [1] } }), /a number/);
    await refused(() => player.load(42), /must be a path/);
    await fails(() => player.load('/no/such.wav'), 'not_found', /such\.wav/);
    assert.equal([deck.speed, deck.gain, echo.settings.wet], [1, 1, 0.5]);
    const add = () => deck.addEffect({ type: 'robot', wet: 0, hz: 1 });
    Array.from({ length: 62 }, add);
    await fails(add, 'out_of_range', /at most 64 effects/);
    echo.remove();
    add();
    await fails(() => echo.set({ wet: 1 }), 'closed', /removed/);
    const blip = pcmOf(1, () => 0);
    await Promise.all(Array.from({ length: 63 }, () => player.load(blip)));
    await fails(() => player.load(blip), 'out_of_range', /at most 64 live decks/);
  });
});

test.run();
