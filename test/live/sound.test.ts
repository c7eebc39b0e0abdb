import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { parseScore, synthesize } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSamples } from '../support/audio.js';
import { fails } from '../support/fails.js';
import { levelOf, onsetOf } from '../support/listen.js';
import { withSession } from '../support/live.js';
import { Recorder } from '../support/playing.js';
import { ROOT } from '../support/processes.js';
import { scratch } from '../support/scratch.js';
import { until } from '../support/until.js';

const midiDriver = `${ROOT}test/support/fake-midi.cjs`;

test('what is typed sounds as the same text does offline, to the frame, while this thread blocks', async () => {
  const lines = [
    '(tempo! 240) piano: r1 c8 d {e f g}4',
    'flute: r1 o5 (pan 0) c4 e',
    'piano: c/e/g',
  ];
  const output = new Recorder();
  await withSession({ output }, async (session) => {
    await session.together(async () => {
      for (const line of lines) await session.evaluate(line);
    });
    await until(() => session.state.isPlaying);
    await new Promise((resolve) => setTimeout(resolve, 50));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    await session.finished();
  });
  const offline = (await synthesize(parseScore(lines.join('\n'), 'alda'), { soundFont: 'builtin' }))
    .samples;
  const from = (samples) => samples.subarray(2 * onsetOf(samples)).subarray(0, 2 * 33_000);
  assert.ok(levelOf(from(offline), 0, 0.6) > -50);
  assertSamples(from(output.samples), from(offline), 1e-6);
});

test('a parameter drives an effect on the session, and the loop that reads it', () => {
  const output = new Recorder();
  return withSession({ output, language: 'bog' }, async (session, { struck, errors }) => {
    const { parameters, player } = session;
    parameters.define('cutoff', { min: 20, max: 20_000, default: 20_000 });
    parameters.define('pitch', { type: 'int', max: 127, default: 84 });
    const filter = player.master.addEffect({ type: 'filter', mode: 'lowpass', hz: 500 });
    parameters.drive('cutoff', filter, 'hz');
    await session.evaluate(':tempo 480\nevent(square, P, 1, T) :- every(T, 0.5), param(pitch, P).');
    const level = () => levelOf(output.samples.slice(-2 * 9600), 0, 0.2);
    await until(() => level() > -50);
    parameters.set('cutoff', -5);
    assert.is(filter.settings.hz, 20);
    await until(() => level() < -90);
    parameters.set('pitch', 90.4);
    await until(() => struck().includes(90));
    await fails(
      () => parameters.drive('pitch', filter, 'hz'),
      'invalid_argument',
      /"pitch" cannot drive hz/,
    );
    filter.remove();
    parameters.set('cutoff', 100);
    assert.equal(errors, []);
  });
});

test('notes go to a MIDI port with the settings so far, and its controllers move parameters', () => {
  const folder = (process.env.FAKE_MIDI = scratch());
  for (const name of ['Knobs', 'Synth']) writeFileSync(`${folder}/${name}`, '');
  const sent = (name) => readFileSync(`${folder}/${name}`, 'latin1').match(/^\w+/gm) ?? [];
  return withSession({ midiDriver, language: 'joy' }, async (session) => {
    const { parameters } = session;
    session.send([0xc0, 40]);
    await session.useMidi('syn');
    assert.is(session.midiPort, 'Synth');
    await session.evaluate('600 tempo [c d] play');
    await until(() => sent('Synth').length === 5);
    assert.equal(sent('Synth'), ['c028', '903c50', '803c00', '903e50', '803e00']);
    await fails(session.useMidi(2), 'not_found', /no MIDI output 2; there is 0 "Knobs", 1 "Synth"/);

    const { warnings } = await session.evaluate(':virtual "Busy" :virtual "Out" 20 tempo e whole');
    assert.match(warnings.join(), /Busy/);
    await until(() => sent('Out').includes('904050'));
    await session.panic();
    await until(() => sent('Out').includes('804000') && sent('Out').includes('bf7800'));

    parameters.define('cutoff', { min: 20, max: 20_000, default: 1000 });
    parameters.bindMidi('cutoff', { channel: 1, controller: 74 });
    await session.listenToMidi('Knobs');
    appendFileSync(`${folder}/Knobs`, 'b04a00\nb14a7f\n');
    await until(() => parameters.get('cutoff') === 20_000);
    assert.is(
      (await session.evaluate('"cutoff" param 4 / "cutoff" param! "cutoff" param .')).output.trim(),
      '[5000.0]',
    );
    assert.is(parameters.get('cutoff'), 5000);
  });
});

test('parameters are checked, and limited in number', () =>
  withSession({}, async ({ parameters }) => {
    await fails(
      () => parameters.define('a', { min: 1, max: 1 }),
      'invalid_argument',
      /min must be below max/,
    );
    await fails(
      () => parameters.define('a', { default: 2 }),
      'invalid_argument',
      /default must be from 0 to 1/,
    );
    await fails(() => parameters.define('a b'), 'invalid_argument', /name/);
    await fails(() => parameters.get('a'), 'not_found', /no parameter "a"/);
    for (let i = 0; i < 1024; i++) parameters.define(`p${i}`, { max: 2000, default: i });
    await fails(() => parameters.define('more'), 'out_of_range', /at most 1024/);
    await fails(() => parameters.set('p1', Number.NaN), 'invalid_argument', /finite/);
    await fails(() => parameters.bindOsc('p1', '/a b'), 'invalid_argument', /OSC address/);
    assert.ok(parameters.remove('p3'));
    parameters.define('more');
    assert.equal(
      ['p2', 'more', 'p4'].map((name) => parameters.get(name)),
      [2, 0, 4],
    );
  }));

test.run();
