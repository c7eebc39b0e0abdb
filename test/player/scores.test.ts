import { writeFileSync } from 'node:fs';
import { Engine, mixdown, Player } from 'groovelog';
import { readScore, synthesize, writeScore } from 'groovelog/score';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fails } from '../support/fails.ts';
import {
  BEAT,
  cents,
  near,
  noiseFile,
  peakOf,
  pitchOf,
  RATE,
  side,
  trackOf,
} from '../support/mixing.ts';
import { played, Recorder, sameSamples, withPlayer } from '../support/playing.ts';
import { tap, withEditor } from '../support/project.ts';
import { part, richScore, scoreOf } from '../support/scores.ts';
import { scratch } from '../support/scratch.ts';
import { until } from '../support/until.ts';

const builtin = { soundFont: 'builtin' };
/** An ocarina, which the built-in voices play as a sine. */
const PURE = { program: 79 };
const hertz = (pitch) => 440 * 2 ** ((pitch - 69) / 12);
const firstSound = (mono, from = 0) =>
  mono.findIndex((sample, i) => i >= from && Math.abs(sample) > 1e-5);
const isPitch = (mono, pitch, from, to) =>
  near(cents(pitchOf(mono, from, to), hertz(pitch)), 0, 3, `pitch ${pitch}`);

test("a project's score mixes down and plays as synthesize has it, also from a library", async () => {
  const { samples } = await synthesize(richScore(), builtin);
  const engine = await Engine.open(scratch('library.db'));
  const editor = await engine.openEditor(scratch('project'));
  await editor.importScore(richScore());
  await editor.notes.add({ ...tap(1), pitch: 90 });
  await engine.library.push(await editor.render('Tune'));
  const [track] = await engine.library.searchTracks('Tune');
  await engine.close();
  assert.is(2 * track.frames, samples.length);
  sameSamples((await mixdown(track, builtin)).samples, samples, 'the mixdown');
  sameSamples(
    (await mixdown(track, { ...builtin, from: 1, to: 1.5 })).samples,
    samples.subarray(2 * 28_800, 2 * 43_200),
    'a range',
  );
  sameSamples(await played({ track, ...builtin, bufferFrames: 333 }), samples, 'the track');
  sameSamples(
    await played({ score: richScore(), ...builtin, mode: 'prerender' }),
    samples,
    'the score',
  );
});

test("pitched notes are summed with the decks, on the mix's tempo", async () => {
  const decks = trackOf(await noiseFile(1), [{ type: 'tempo', at: 1, bpm: 60 }], { beats: 1 });
  const notes = [{ type: 'note', at: 2, until: 3, rail: 0, pitch: 57 }];
  const [whole, plain] = await Promise.all([
    mixdown({ ...decks, notes }, { ...builtin, workerThreadCount: 1 }),
    mixdown(decks),
  ]);
  sameSamples(whole.samples.subarray(0, 2 * BEAT), plain.samples);
  const left = side(whole.samples, 0);
  near(firstSound(left, BEAT), 3 * BEAT, 8, 'the onset');
  assert.is(left.length, 5 * BEAT + 2 * RATE);
});

test('a preview hears an edit and a seek while a note is held', () =>
  withEditor(async (editor) => {
    await editor.importScore(
      scoreOf([
        part(
          [
            [0, 16, 69],
            [16, 16, 60],
          ],
          PURE,
        ),
      ]),
    );
    const output = new Recorder(RATE / 2);
    const player = await editor.preview({ ...builtin, output });
    await Promise.all([player.play(), output.upTo(RATE / 2)]);
    await editor.notes.update(editor.notes.rows()[0].id, { pitch: 76 });
    await until(() => player.track.notes[0].pitch === 76);
    await output.upTo(1.75 * RATE);
    await Promise.all([player.seek(3 * RATE), output.upTo(2.6 * RATE)]);
    const left = side(output.samples, 0);
    isPitch(left, 69, 0.1 * RATE, 0.45 * RATE);
    isPitch(left, 76, 1.3 * RATE, 1.7 * RATE);
    isPitch(left, 60, 2.1 * RATE, 2.55 * RATE);
    void output.upTo(Infinity);
  }));

test('a score is music with its own tempo map, so a deck keeps it on the beat', () =>
  withEditor(async (editor) => {
    const path = scratch('loop.mid');
    const tempos = [
      { time: 0, qpm: 100 },
      { time: 8, qpm: 150 },
    ];
    await writeScore(
      scoreOf(
        [
          part(
            [
              [4, 1, 69],
              [12, 1, 69],
            ],
            PURE,
          ),
        ],
        { tempos },
      ),
      path,
    );
    await editor.addMusic({ title: 'A', path });
    const [{ bpm, rows }] = editor.listMusic();
    assert.equal([bpm, rows.map(({ at, bpm }) => [at, bpm])], [100, [[2, 150]]]);
    await editor.mix.addAll(trackOf(path, [], { beats: 4, keylock: false }).mix);
    assert.equal(await editor.lint(), []);
    const track = await editor.render();
    const { samples } = await mixdown(track, builtin);
    const left = side(samples, 0);
    near(firstSound(left), BEAT, 48, 'beat 1');
    near(firstSound(left, 2.8 * BEAT), 3 * BEAT, 48, 'beat 3');
    sameSamples(await played({ track, ...builtin }), samples);
    const { samples: whole } = await synthesize(await readScore(path), builtin);
    const deck = await withPlayer({ ...builtin, output: 'null' }, (player) => player.load(path));
    assert.is(2 * deck.frames, whole.length);
    const empty = scratch('empty.alda');
    writeFileSync(empty, 'piano: r1');
    await fails(editor.addMusic({ title: 'B', path: empty }), 'invalid_argument', /has no notes/);
  }));

test('a live synth sounds while the player is paused, in its tuning, until it is closed', async () => {
  const output = new Recorder();
  await withPlayer({ ...builtin, output }, async (player) => {
    const tuning = Array.from({ length: 128 }, (_, key) => hertz(key + 0.5));
    const synth = await player.createSynth({ tuning });
    synth.selectProgram(0, PURE.program);
    synth.noteOn(0, 69);
    await until(() => output.frames > RATE / 2);
    await synth.close();
    isPitch(side(output.samples, 0), 69.5, 0.1 * RATE, 0.45 * RATE);
    await player.play();
    const frames = output.frames + RATE / 4;
    await until(() => output.frames > frames);
    assert.is(peakOf(output.samples, 2 * frames - 2000), 0);
    await fails(() => synth.noteOn(0, 60), 'closed', /synth is closed/);
    await fails(player.createSynth({ soundFont: 'missing.sf2' }), 'not_found', /missing\.sf2/);
  });
  await fails(
    Player.create({ score: richScore(), soundFont: await noiseFile(1), output: 'null' }),
    'invalid_argument',
    /SoundFont/,
  );
});

test.run();
