import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeAudio } from 'groovelog/audio';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { TempoMap } from '#src/time/tempo-map.js';
import { ffmpeg } from '../support/ffmpeg.ts';
import { groove } from '../support/grooves.ts';
import { needing, SONGS } from '../support/needs.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { wavFile } from '../support/project.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/scratch.ts';

test('the demo says what it made, and makes the same again', async () => {
  const output = scratch('demo');
  const { status, stdout } = groovelog('demo', '-o', output);
  assert.is(status, 0);
  for (const name of ['project', 'mix.wav', 'mix.wav.tiles', 'mix.png'])
    assert.match(stdout, join(output, name));
  const first = readFileSync(join(output, 'mix.wav'));

  const { mix, tempos, tiles, picture, project } = groovelogJson('demo', '-o', output);
  assert.equal(tempos, [120, 132]);
  assert.ok(readFileSync(mix.path).equals(first));
  assert.ok(mix.peak > 0.3 && mix.peak < 1);
  assert.is(readdirSync(tiles.path).length, tiles.count + 1);
  assert.ok((await sharp(picture).stats()).channels.every(({ stdev }) => stdev > 20));
  const { head, commits } = groovelogJson('log', project);
  assert.equal([commits[0].message, commits[0].parents], ['Mute deck 1 by mistake', [head]]);
});

/** A groove in one channel of a stereo file, so that it can be told from another in a mix. */
async function sideFile(channel, name, bpm, options) {
  const { samples } = groove(name, bpm, { ...options, sampleRate: 48_000 });
  return wavFile(samples.length, (frame, side) => (side === channel ? samples[frame] : 0));
}

const rowsOf = (project, type) => groovelogJson('rows', project).filter((row) => row.type === type);

const drift = (beat) => 1 + 0.015 * Math.sin(beat / 8);

for (const { name, first, second, stride, tempoAt } of [
  { name: 'tempos nearly an octave apart', first: 80, second: 150, stride: 2 },
  { name: 'a tempo that drifts', first: 120, second: 128, stride: 1, tempoAt: drift },
]) {
  test(`with ${name}, both songs' clicks fall on the mix's beats`, async () => {
    const songs = [
      await sideFile(0, 'clicks', first, { seconds: 3100 / first, lead: 0.7, tempoAt }),
      await sideFile(1, 'clicks', second, { seconds: 3100 / second, lead: 0.2 }),
    ];
    const { mix, project } = groovelogJson('demo', ...songs, '-o', scratch());
    const { samples } = await decodeAudio(mix.path);
    const tempo = new TempoMap(rowsOf(project, 'tempo'));
    const [{ at, until }] = rowsOf(project, 'volume').filter((row) => row.until);
    assert.equal([at % 16, until - at], [0, 16]);

    const assertClickAt = (beat, side) => {
      const start = tempo.frameAt(beat) - 4800;
      const levels = Array.from({ length: 9600 }, (_, i) =>
        Math.abs(samples[2 * (start + i) + side]),
      );
      const peak = Math.max(...levels);
      const late = (levels.findIndex((level) => level > peak / 2) - 4800) / 48;
      assert.ok(peak > 0.01 && Math.abs(late) < 8, `side ${side}, beat ${beat}: ${late} ms`);
    };
    for (let beat = 1; beat < at + 10; beat += beat < at ? 1 : stride) assertClickAt(beat, 0);
    for (let beat = at + 2; beat < at + 48; beat++) assertClickAt(beat, 1);
  });
}

test('songs with no beat, tiny songs and songs far too loud still make a set', async () => {
  const random = seeded(1);
  const loudNoise = await wavFile(8 * 48_000, () => 6 * (random() - 0.5));
  const [tiny, rock] = [await wavFile(100), await sideFile(0, 'rock', 140, { seconds: 10 })];
  const { mix, tempos, project } = groovelogJson('demo', loudNoise, rock, tiny, '-o', scratch());
  assert.equal(tempos.map(Math.round), [0, 140, 0]);
  assert.ok(mix.clippedSamples === 0 && mix.peak > 0.8);
  assert.is(rowsOf(project, 'load').length, 3);
  assert.is(groovelogJson('demo', tiny, '-o', scratch()).mix.frames, 100);
});

needing(
  test,
  'ffmpeg',
  'songs',
)('real songs make a set that can be edited further', () => {
  const songs = [
    ['Escape from chaosland', 'a.mp3'],
    ['Metal madness', 'b.ogg'],
  ].map(([title, name]) => {
    const path = scratch(name);
    ffmpeg('-t', 30, '-i', `${SONGS}/${title}/song.ogg`, path);
    return path;
  });
  const { mix, tempos, project } = groovelogJson('demo', ...songs, '-o', scratch());
  assert.equal(tempos.map(Math.round), [135, 150]);
  assert.ok(mix.peak > 0.4 && mix.peak < 1);
  assert.equal([rowsOf(project, 'eq').length, rowsOf(project, 'filter').length], [2, 1]);

  groovelogJson('add', project, '{"type":"volume","at":0,"deck":1,"gain":0.5}');
  const output = scratch('edited.wav');
  assert.is(groovelogJson('render', project, '-o', output).frames, mix.frames);
  assert.not.ok(readFileSync(output).equals(readFileSync(mix.path)));
});

test('a bad song, or a project of the user, stops it before anything changes', () => {
  const output = scratch('demo');
  assert.is(groovelog('demo', 'gone.ogg', '-o', output).status, 1);
  assert.not.ok(existsSync(output));
  groovelogJson('init', join(output, 'project'));
  groovelogJson('add', join(output, 'project'), '{"mine": 1}', '-t', 'kv');
  assert.match(groovelog('demo', '-o', output).stderr, /the demo did not make/);
  assert.equal(readdirSync(output), ['project']);
});

test.run();
