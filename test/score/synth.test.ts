import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { decodeAudio } from 'groovelog/audio';
import {
  formatScore,
  GroovelogError,
  listPresets,
  noteTuningMessage,
  octaveTuningMessage,
  Synth,
  synthesize,
  synthesizeToFile,
} from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createEngine } from '#src/score/synth/engine.js';
import { performanceOf } from '#src/score/synth/performance.js';
import { Sequencer } from '#src/score/synth/sequencer.js';
import { settingsOf } from '#src/score/synth/settings.js';
import { fails } from '../support/fails.ts';
import { levelOf, onsetOf, pitchOf } from '../support/listen.ts';
import { needing, SOUND_FONT } from '../support/needs.ts';
import { part, scoreOf } from '../support/scores.ts';
import { scratch } from '../support/scratch.ts';
import { SAMPLE_RATE, sine, soundFont } from '../support/sound-font.ts';

const FONT = soundFont([
  { name: 'Plain', program: 0 },
  { name: 'Octave', program: 1, generators: { 51: 12 } },
  { name: 'Fifth', bank: 8, program: 1, generators: { 51: 7 } },
  { name: 'Kit', bank: 128, program: 0, generators: { 57: 1, 38: 2400 } },
  // Envelopes, an LFO on the volume, and a resonant filter that the wheel closes.
  { name: 'Swell', program: 2, generators: { 33: -4800, 34: -2400, 36: 0, 37: 200, 38: 0 } },
  {
    name: 'Dull',
    program: 3,
    generators: { 8: 6000, 9: 60, 48: 100 },
    modulators: [[0x82, 8, -1200]],
  },
  {
    name: 'Sweep',
    program: 4,
    generators: { 7: 1200, 28: 0, 29: 500, 13: 60, 37: 100, 22: -3600, 17: 250 },
  },
]);
const hertz = (key) => 440 * 2 ** ((key - 69) / 12);
const near = (actual, expected, within) =>
  assert.ok(
    Math.abs(actual - expected) <= within,
    `${actual} is not within ${within} of ${expected}`,
  );
const inTune = (actual, expected, cents = 0.5) =>
  near(1200 * Math.log2(actual / expected), 0, cents);
const control = (time, controller, value) => ({ time, type: 'controller', controller, value });
/** A tick is a millisecond, which is 48 frames. */
const score = (...tracks) => scoreOf(tracks, { resolution: 500 });

/** A quarter of a second from a new synth. */
async function played(play, options) {
  const synth = await Synth.create({ soundFont: FONT, ...options });
  play(synth);
  return synth.render(12_000).samples;
}
const pitchAfter = async (play, options) => pitchOf(await played(play, options), 0.05, 0.25);

async function sequencerOf(music, font = FONT) {
  const sequencer = new Sequencer(await createEngine(settingsOf({ soundFont: font }), 48_000));
  sequencer.load(performanceOf(music, 48_000));
  return sequencer;
}
function run(sequencer, position, count) {
  const sum = new Float32Array(2 * count);
  sequencer.addTo(sum, 0, count, position);
  return sum;
}
const same = (a, b) =>
  assert.ok(Buffer.from(a.buffer).equals(Buffer.from(b.buffer)), 'the samples differ');

test('a note starts on its frame, at its pitch, and the sound ends in silence', async () => {
  const music = scoreOf([part([[1001, 600, 57]])], {
    resolution: 1000,
    tempos: [{ time: 0, qpm: 90 }],
  });
  for (const soundFont of [FONT, 'builtin']) {
    const { samples, ...format } = await synthesize(music, { soundFont });
    assert.equal(format, { sampleRate: 48_000, channelCount: 2 });
    assert.is(samples.length / 2, 32 * 1601 + 96_000);
    // The first point of each wave is 0.
    assert.is(onsetOf(samples), 32 * 1001 + 1);
    inTune(pitchOf(samples, 0.7, 1), 220);
    assert.is(levelOf(samples, 1.5, 3), -Infinity);
  }
  const { samples } = await synthesize(music, { soundFont: FONT, sampleRate: 24_000 });
  assert.is(onsetOf(samples), 16 * 1001 + 1);
  inTune(pitchOf(samples, 0.35, 0.5), 440);
});

test('the built-in voices are in tune, and every drum and program sounds', async () => {
  const synth = await Synth.create({ soundFont: 'builtin' });
  const sound = (channel, key, frames) => {
    synth.controller(0, 120, 0);
    synth.controller(9, 120, 0);
    synth.render(1000);
    assert.not(synth.isSounding);
    synth.noteOn(channel, key);
    return synth.render(frames).samples;
  };
  for (const [program, wave] of [
    [79, 'sine'],
    [80, 'square'],
    [81, 'sawtooth'],
    [82, 'triangle'],
  ]) {
    assert.match(synth.selectProgram(0, program).name, wave);
    for (const key of [33, 69, 108]) inTune(pitchOf(sound(0, key, 9600), 0.02, 0.2), hertz(key));
  }
  for (let program = 0; program < 128; program++) {
    synth.selectProgram(0, program);
    near(levelOf(sound(0, 60, 960), 0, 0.02), -36, 6);
  }
  for (let key = 35; key <= 81; key++) near(levelOf(sound(9, key, 960), 0, 0.02), -37, 14);
});

test('bends, registered parameters and tunings move the pitch, but not of drums', async () => {
  const rpn = (synth, number, value) => {
    for (const [controller, data] of [
      [101, 0],
      [100, number],
      [6, value],
    ])
      synth.controller(0, controller, data);
  };
  const cases = [
    [(s) => s.pitchBend(0, -8192), 67],
    [(s) => (rpn(s, 0, 12), s.pitchBend(0, 4096)), 75],
    [(s) => (rpn(s, 1, 96), rpn(s, 2, 61)), 66.5],
    [(s) => (s.pitchBend(0, 8191), s.controller(0, 121, 0)), 69],
    [(s) => s.send(noteTuningMessage([{ key: 69, pitch: 70.25 }])), 70.25],
    [(s) => s.send(octaveTuningMessage(Array(12).fill(-30))), 68.7],
  ];
  for (const [change, key] of cases)
    inTune(await pitchAfter((s) => (s.noteOn(0, 69), s.render(100), change(s))), hertz(key));

  const tuning = Array.from({ length: 128 }, (_, key) =>
    key === 1 ? 0 : 300 * 2 ** ((key - 60) / 19),
  );
  for (const soundFont of [FONT, 'builtin'])
    inTune(await pitchAfter((s) => s.noteOn(0, 71), { soundFont, tuning }), tuning[71]);
  inTune(await pitchAfter((s) => s.noteOn(9, 69), { tuning }), 440);
  assert.is(onsetOf(await played((s) => s.noteOn(0, 1), { tuning })), -1);
});

test('presets are listed and selected, from several fonts with their gains', async () => {
  const listed = await listPresets(FONT);
  assert.equal(
    listed.map(({ name }) => name),
    ['Plain', 'Octave', 'Swell', 'Dull', 'Sweep', 'Fifth', 'Kit'],
  );
  assert.equal(listed.at(-1), { name: 'Kit', bank: 0, program: 0, isDrum: true });
  const select =
    (channel, ...choice) =>
    (s) => (s.selectProgram(channel, ...choice), s.noteOn(channel, 69));
  inTune(await pitchAfter(select(0, 1)), 880);
  inTune(await pitchAfter(select(9, 1, { bank: 8, isDrum: false })), hertz(76));
  // The kit's second note chokes its first.
  inTune(await pitchAfter((s) => (select(3, 0, { isDrum: true })(s), s.noteOn(3, 57))), 220);
  await fails(played(select(0, 5)), 'not_found', /no program 5; it has program 4 "Sweep", /);
  await fails(played(select(9, 1)), 'not_found', /no drum kit 1; it has drum kit 0 "Kit"/);

  const other = soundFont([{ name: 'Low', program: 0, generators: { 51: -12 } }]);
  const plain = levelOf(await played(select(0, 0)), 0.05, 0.25);
  const both = { soundFont: [{ source: other, gainDb: -6 }, FONT], gainDb: 2 };
  inTune(await pitchAfter(select(0, 0), both), 220);
  near(levelOf(await played(select(0, 0), both), 0.05, 0.25), plain - 4, 0.01);
  near(levelOf(await played(select(0, 1), both), 0.05, 0.25), plain + 2, 0.01);
  const moved = { soundFont: [FONT, { source: other, bankOffset: 3 }] };
  inTune(await pitchAfter(select(0, 0, { bank: 3 }), moved), 220);
});

test('pedals hold notes, and a note of no length is heard', async () => {
  const lasts = async (play) => levelOf(await played(play), 0.1, 0.25) > -60;
  const tap = (s) => (s.noteOn(0, 69), s.noteOff(0, 69));
  near(onsetOf(await played(tap)), 0, 1);
  assert.not(await lasts(tap));
  assert.ok(await lasts((s) => (s.controller(0, 64, 127), tap(s))));
  assert.not(await lasts((s) => (s.controller(0, 64, 127), tap(s), s.controller(0, 64, 0))));
  assert.ok(await lasts((s) => (s.noteOn(0, 69), s.controller(0, 66, 127), s.noteOff(0, 69))));
  assert.not(await lasts((s) => (s.controller(0, 66, 127), tap(s))));
  const nested = await sequencerOf(
    score(
      part([
        [0, 400, 69],
        [100, 50, 69],
      ]),
    ),
  );
  inTune(pitchOf(run(nested, 0, 19_200), 0.2, 0.4), 440);
});

test('past 256 voices, the faintest make way', async () => {
  const pitch = await pitchAfter((s) => {
    s.noteOn(0, 69, 127);
    for (let i = 0; i < 300; i++) s.noteOn(1 + (i % 3), Math.floor(i / 3), 1);
  });
  inTune(pitch, 440);
});

test('the samples do not depend on how calls are cut', async () => {
  const notes = Array.from({ length: 12 }, (_, i) => [23 * i, 11 * i, 50 + 3 * i]);
  const controllers = notes.flatMap(([time], i) => [
    control(time + 5, [1, 2, 7, 10, 64][i % 5], 10 * i),
    { time: time + 7, type: 'pitchBend', value: 500 * i },
  ]);
  const music = score(
    ...[2, 3, 4].map((program) => part(notes, { program, controllers })),
    part(notes, { isDrum: true }),
  );
  for (const font of [FONT, 'builtin']) {
    const whole = run(await sequencerOf(music, font), -100, 24_000);
    const property = fc.asyncProperty(
      fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 2 }),
      async (sizes) => {
        const [sequencer, sum] = [await sequencerOf(music, font), new Float32Array(48_000)];
        for (let at = 0, i = 0, count; at < 24_000; at += count) {
          count = Math.min(24_000 - at, sizes[i++ % sizes.length]);
          sequencer.addTo(sum, at, count, at - 100);
        }
        same(sum, whole);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 4 });
  }
});

test('a seek chases settings and restarts held notes, but not drums', async () => {
  const controllers = [
    { time: 500, type: 'program', program: 1 },
    { time: 600, type: 'pitchBend', value: -8192 },
  ];
  const sequencer = await sequencerOf(
    score(
      part(
        [
          [0, 400, 60],
          [1000, 900, 69],
        ],
        { controllers },
      ),
      part([[1000, 900, 40]], { isDrum: true }),
    ),
  );
  run(sequencer, 0, 4800);
  inTune(pitchOf(run(sequencer, 60_000, 9600), 0.02, 0.2), hertz(79));
  inTune(pitchOf(run(sequencer, 4800, 9600), 0.02, 0.2), hertz(60));
  assert.is(levelOf(run(sequencer, 1e9, 4800), 0.02, 0.1), -Infinity);
});

test('loading during play leaves shared notes untouched, and starts and ends the others', async () => {
  const left = part([[0, 900, 60]], { controllers: [control(0, 10, 0)] });
  const right = (...notes) => part(notes, { controllers: [control(0, 10, 0)] });
  const [kept, edited] = [await sequencerOf(score(left)), await sequencerOf(score(left))];
  for (const each of [kept, edited]) run(each, 0, 5000);
  edited.load(performanceOf(score(left, right([800, 100, 72])), 48_000));
  same(run(edited, 5000, 5000), run(kept, 5000, 5000));
  edited.load(performanceOf(score(right([0, 900, 72])), 48_000));
  inTune(pitchOf(run(edited, 10_000, 9600), 0.03, 0.2), hertz(72));
});

test('more than 16 channels each keep their own settings', async () => {
  const tracks = Array.from({ length: 20 }, (_, i) =>
    part([[100 * i, 100, 69]], { controllers: [{ time: 0, type: 'pitchBend', value: 256 * i }] }),
  );
  const samples = run(await sequencerOf(score(...tracks)), 0, 96_000);
  for (let i = 0; i < 20; i++)
    inTune(pitchOf(samples, i / 10 + 0.03, i / 10 + 0.1), hertz(69 + i / 16));
});

test('a filter drops, changes and moves events; a missing preset falls back with a warning', async () => {
  const music = score(part([[0, 300, 60]], { program: 40 }), part([[0, 300, 50]]));
  const warnings = [];
  const { samples } = await synthesize(music, {
    soundFont: FONT,
    onWarning: (message) => warnings.push(message),
    filter: (event) =>
      event.track === 0 && (!('pitch' in event) || { ...event, pitch: 81, time: event.time + 0.1 }),
  });
  assert.is(onsetOf(samples), 4801);
  inTune(pitchOf(samples, 0.15, 0.4), 880);
  assert.equal(warnings, ['the synth has no program 40, so "Plain" plays instead']);
  const filter = (event) => void (event.pitch &&= 128);
  await fails(synthesize(music, { filter }), 'invalid_argument', /filter's event: pitch must be/);
});

test('a file holds the same samples, and a failure leaves none', async () => {
  const [music, path] = [score(part([[0, 300, 60]])), scratch('a.wav')];
  const { samples } = await synthesize(music, { soundFont: FONT });
  const report = await synthesizeToFile(music, path, { soundFont: FONT, bits: 32 });
  assert.is(report.frames, samples.length / 2);
  same(
    new Float32Array(new Uint8Array(readFileSync(path).subarray(-samples.byteLength)).buffer),
    samples,
  );
  const other = scratch('b.wav');
  await fails(
    synthesizeToFile(music, other, { soundFont: path }),
    'invalid_argument',
    /a.wav" is not a SoundFont/,
  );
  assert.not(existsSync(other));
  await fails(
    synthesizeToFile(music, path, { soundFont: path }),
    'invalid_argument',
    /is the SoundFont/,
  );
});

test('the environment names the default font', async () => {
  const [path, before] = [scratch('a.sf2'), process.env.GROOVELOG_SOUNDFONT];
  writeFileSync(path, FONT);
  for (const [font, count] of [
    [path, 7],
    ['builtin', 129],
  ]) {
    process.env.GROOVELOG_SOUNDFONT = font;
    assert.is((await listPresets()).length, count);
  }
  process.env.GROOVELOG_SOUNDFONT = before ?? '';
});

test('bad input is refused by name', async () => {
  const music = score(part([[0, 300, 60]]));
  await fails(synthesize(score(part([]))), 'invalid_argument', /no notes/);
  await fails(synthesize(score(part([[1e8, 1, 60]]))), 'out_of_range', /24 hours/);
  await fails(synthesize(score(part([[2e7, 1, 60]]))), 'out_of_range', /synthesizeToFile/);
  await fails(synthesize(music, { tuning: [440] }), 'invalid_argument', /tuning must be/);
  await fails(
    listPresets([{ source: FONT, gainDb: 'x' }]),
    'invalid_argument',
    /\[0\].gainDb must be/,
  );
  await fails(listPresets(scratch('none.sf2')), 'not_found', /none.sf2/);
  await fails(listPresets(FONT.subarray(0, -60)), 'invalid_argument', /damaged.*cut short/);
  await fails(
    played((s) => s.noteOn(16, 60)),
    'invalid_argument',
    /the channel/,
  );
  await fails(
    played((s) => s.send([0x90, 60])),
    'invalid_argument',
    /whole MIDI message/,
  );
});

test('a font with damaged tables is refused or plays finite samples', async () => {
  const place = fc.integer({ min: FONT.indexOf('pdta'), max: FONT.length - 1 });
  const property = fc.asyncProperty(
    fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1 }),
    async (changes) => {
      const bytes = Buffer.from(FONT);
      for (const [at, value] of changes) bytes[at] = value;
      const synth = await Synth.create({ soundFont: bytes }).catch((error) => {
        assert.instance(error, GroovelogError);
      });
      for (let program = 0; synth && program < 5; program++) {
        synth.send([0xc0, program]);
        synth.noteOn(0, 60 + program);
        assert.ok(synth.render(200).samples.every(Number.isFinite));
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

needing(test, 'ffmpeg')('an sf3 plays as its sf2 does, and a damaged one is refused', async () => {
  const args = `-v error -f s16le -ar ${SAMPLE_RATE} -i - -c:a libvorbis -q:a 8 -f ogg -`.split(
    ' ',
  );
  const ogg = execFileSync('ffmpeg', args, { input: Buffer.from(sine().buffer) });
  const presets = [{ name: 'Plain', program: 0 }];
  const note = (s) => s.noteOn(0, 64);
  const samples = await played(note, { soundFont: soundFont(presets, ogg) });
  inTune(pitchOf(samples, 0.05, 0.25), hertz(64));
  near(levelOf(samples, 0, 0.25), levelOf(await played(note), 0, 0.25), 0.2);
  const damaged = { soundFont: soundFont(presets, ogg.fill(7, 30, 2000)) };
  await fails(played(note, damaged), 'invalid_argument', /sample "Sine" cannot be decoded/);
  await fails(
    synthesize(score(part([[0, 1, 60]])), damaged),
    'invalid_argument',
    /cannot be decoded/,
  );
});

async function fluidsynth(music, font) {
  const [midi, wav] = [scratch('a.mid'), scratch('a.wav')];
  writeFileSync(midi, formatScore(music, 'midi'));
  execFileSync('fluidsynth', [...'-niq -R0 -C0 -r48000 -Ofloat -F'.split(' '), wav, font, midi]);
  return (await decodeAudio(wav)).samples;
}

/** Each second has a note of the next program. Levels are compared after the two synths' own gains. */
async function matchesFluidsynth(font, programs, within) {
  const controllers = [control(0, 7, 90), control(0, 10, 40), control(0, 2, 64)];
  const music = score(
    ...programs.map((program, i) =>
      part([[1000 * i, 600, 62, 50 + 15 * i]], { program, controllers }),
    ),
  );
  const [ours, theirs] = [
    (await synthesize(music, { soundFont: font })).samples,
    await fluidsynth(music, font),
  ];
  const gap = (from, channel) =>
    levelOf(ours, from, from + 0.1, channel) - levelOf(theirs, from, from + 0.1, channel);
  for (const i of programs.keys()) {
    for (const from of [0.1, 0.3, 0.48])
      for (const channel of [0, 1]) near(gap(i + from, channel), gap(0.3, 0), within);
  }
  return [ours, theirs];
}

needing(test, 'fluidsynth')(
  'envelopes, filters, LFOs and modulators agree with FluidSynth',
  async () => {
    const path = scratch('a.sf2');
    writeFileSync(path, FONT);
    const [ours, theirs] = await matchesFluidsynth(path, [0, 2, 3, 4], 0.5);
    for (const from of [3.1, 3.3, 3.5])
      inTune(pitchOf(ours, from, from + 0.1), pitchOf(theirs, from, from + 0.1), 8);
    const fall = (samples) => levelOf(samples, 1.65, 1.7) - levelOf(samples, 1.85, 1.9);
    near(fall(ours), fall(theirs), 0.5);
  },
);

needing(
  test,
  'fluidsynth',
  'soundFont',
)("a real font's instruments are as loud as in FluidSynth", async () => {
  // No ensemble: the level of its layers in unison depends on their phases.
  await matchesFluidsynth(SOUND_FONT, [19, 0, 33, 73, 56], 1);
});

test.run();
