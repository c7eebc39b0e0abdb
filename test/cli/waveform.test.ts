import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeAudio, encodeWaveformWebps, generateWaveforms } from 'groovelog/audio';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { contentOf, filesIn } from '../support/folders.ts';
import { until } from '../support/until.ts';
import { needing } from '../support/needs.ts';
import { CLI, groovelog, groovelogJson, startGroovelog } from '../support/processes.ts';
import { wavFile } from '../support/project.ts';
import { chunk, fmt, riff } from '../support/riff.ts';
import { scratch } from '../support/scratch.ts';

const song = await wavFile(
  100_001,
  (frame, channel) => Math.sin(frame / (90 + channel)),
  scratch('a.WAV'),
);

test("the files are the library's tiles, and a rerun leaves none of the old ones", async () => {
  const output = scratch('out');
  const folder = join(output, 'a.WAV.tiles');
  groovelogJson('waveform', song, '-o', output, '--pcm-per-pixel', 2);
  groovelogJson(
    'waveform',
    song,
    '-o',
    output,
    '--pcm-per-pixel',
    47,
    '--width',
    999,
    '--height',
    33,
  );
  const { samples: pcm } = await decodeAudio(song);
  const tiles = await encodeWaveformWebps({
    pcm,
    channelCount: 2,
    pcmPerPixel: 47,
    xPixelsPerImage: 999,
    yPixels: 33,
  });
  const names = [0, 1].flatMap((channel) => [0, 1, 2].map((i) => `ch${channel}-0000${i}.webp`));
  assert.equal(readdirSync(folder).sort(), [...names, 'manifest.json']);
  for (const [i, tile] of tiles.flat().entries())
    assert.ok(readFileSync(join(folder, names[i])).equals(tile));
  const { frames, tileCount } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  assert.equal([frames, tileCount], [100_001, 3]);
});

test('a bad file is named, leaves nothing, and does not stop the others', () => {
  const [output, text] = [scratch(), scratch('text.mp3')];
  writeFileSync(text, 'not music');
  const { status, stderr } = groovelog('waveform', text, 'gone.ogg', song, '-o', output);
  assert.is(status, 1);
  assert.is(stderr.match(/^groovelog: .*(text\.mp3|gone\.ogg)/gm).length, 2);
  assert.equal(readdirSync(output).sort(), ['.groovelog', 'a.WAV.tiles']);
});

test('standard input gives what the file does', () => {
  const [piped, direct] = [scratch(), scratch()];
  const options = ['--format', 'dat,JSON', '--format', 'png', '--bits', 8, '--split-channels'];
  const input = readFileSync(song);
  assert.is(
    groovelog('waveform', '-', '--name', 'a.WAV', '-o', piped, ...options, { input }).status,
    0,
  );
  const { results, made } = groovelogJson('waveform', song, '-o', direct, ...options);
  assert.equal(
    [made, results[0].outputs],
    [1, ['dat', 'json', 'png'].map((end) => join(direct, `a.WAV.${end}`))],
  );
  assert.equal(contentOf(piped), contentOf(direct));
  assert.match(
    groovelog('waveform', song, '-o', direct, ...options).stdout,
    '0 made, 1 up to date',
  );
});

test("peak files, which the command's own thread draws too, are the library's on either backend", async () => {
  const [folder, expected] = [scratch(), scratch()];
  for (const name of ['a', 'b', 'c', 'd']) copyFileSync(song, join(folder, `${name}.wav`));
  writeFileSync(join(folder, 'bad.wav'), 'not music');
  await generateWaveforms(folder, expected, { format: ['dat', 'json'] });
  for (const [workers, GROOVELOG_BACKEND] of [
    [1, 'js'],
    [2, ''],
  ]) {
    const output = scratch();
    const options = ['-o', output, '--format', 'dat,json', '--workers', workers];
    const env = { ...process.env, GROOVELOG_BACKEND };
    const { status, stdout, stderr } = groovelog('waveform', folder, ...options, { env });
    assert.equal([status, /bad\.wav/.test(stderr), /4 made/.test(stdout)], [1, true, true]);
    assert.equal(contentOf(output), contentOf(expected));
  }
});

test('Ctrl-C leaves no partial output, while drawing or while reading a pipe', async () => {
  const long = await wavFile(2_000_000, (frame) => Math.sin(frame / 9));
  const silence = scratch('silence.wav');
  writeFileSync(silence, riff(fmt({ channelCount: 1 }), chunk('data', '', 4e9)));
  truncateSync(silence, 4e9);
  const tiles = ['--pcm-per-pixel', 1, '--color'];
  for (const [input, ...options] of [
    [long, ...tiles],
    ['-', ...tiles],
    [silence, '--format', 'json'],
  ]) {
    const output = scratch();
    const run = startGroovelog('waveform', input, '-o', output, ...options);
    run.child.stdin.write(readFileSync(song).subarray(0, 9000));
    await until(() => filesIn(join(output, '.groovelog/drafts')).length > 0, 'a draft');
    run.child.kill('SIGINT');
    assert.equal([await run.ended, run.stderr], [130, 'groovelog: interrupted\n']);
    assert.equal(readdirSync(output), []);
  }
});

needing(test, 'script')('a terminal gets a progress bar', () => {
  const env = { ...process.env, NODE: process.execPath, CLI, SONG: song, OUTPUT: scratch() };
  const command = '"$NODE" "$CLI" waveform "$SONG" -o "$OUTPUT"';
  const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], { env, encoding: 'utf8' });
  assert.match(stdout, /Drawing .*\d+% +\d of 1 files/);
});

test('wrong usage exits with 2, and a folder with no audio with 1', () => {
  for (const wrong of [
    ['--format', 'gif'],
    ['--bits', 12],
    ['--wave-color', 'blurple'],
    ['--start', 'x'],
  ]) {
    assert.is(groovelog('waveform', song, '-o', scratch(), ...wrong).status, 2);
  }
  const { status, stderr } = groovelog('waveform', scratch(), '-o', scratch());
  assert.equal([status, /no audio file/.test(stderr)], [1, true]);
});

test.run();
