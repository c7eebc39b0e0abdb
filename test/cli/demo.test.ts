import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeAudio } from 'groovelog/audio';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ffmpeg } from '../support/ffmpeg.ts';
import { needing, SONGS } from '../support/needs.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

test('the demo says what it made, and makes the same again', async () => {
  const output = scratch('demo');
  const { status, stdout } = groovelog('demo', '-o', output);
  assert.is(status, 0);
  for (const name of ['project', 'mix.wav', 'mix.wav.tiles', 'mix.png'])
    assert.match(stdout, join(output, name));
  const first = readFileSync(join(output, 'mix.wav'));

  const { mix, tiles, picture, project } = groovelogJson('demo', '-o', output);
  assert.ok(readFileSync(mix.path).equals(first));
  assert.ok(mix.peak > 0.3 && mix.peak < 1);
  assert.is(readdirSync(tiles.path).length, tiles.count + 1);
  assert.ok((await sharp(picture).stats()).channels.every(({ stdev }) => stdev > 20));
  const { head, commits } = groovelogJson('log', project);
  assert.equal([commits[0].message, commits[0].parents], ['Mute deck 1 by mistake', [head]]);
});

needing(
  test,
  'ffmpeg',
  'songs',
)('two songs are heard in turn, with no gap between', async () => {
  const songs = [
    ['Feelings', 'a.mp3'],
    ['Metal madness', 'b.ogg'],
  ].map(([title, name]) => {
    const path = scratch(name);
    ffmpeg('-ss', 60, '-t', 12.2, '-i', `${SONGS}/${title}/song.ogg`, path);
    return path;
  });
  const { mix } = groovelogJson('demo', ...songs, '-o', scratch());
  const [a, b, { samples }] = await Promise.all(
    [...songs, mix.path].map((path) => decodeAudio(path, { sampleRate: 48_000 })),
  );
  const second = 96_000;
  assert.is(samples.length, 20 * second);
  for (const [i, sample] of samples.entries()) {
    const turn = (Math.PI / 2) * Math.max(0, Math.min(1, (i / second - 8) / 4));
    const expected =
      Math.cos(turn) * (a.samples[i] ?? 0) + Math.sin(turn) * (b.samples[i - 8 * second] ?? 0);
    if (Math.abs(sample - 0.7 * expected) > 0.005) assert.unreachable(`sample ${i}`);
  }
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
