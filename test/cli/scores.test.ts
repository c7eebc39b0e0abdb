import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { decodeAudio } from 'groovelog/audio';
import { readNpy } from 'groovelog/score';
import sharp from 'sharp';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cents, near, pitchOf, side } from '../support/mixing.ts';
import { groovelog, groovelogJson } from '../support/processes.ts';
import { scratch } from '../support/scratch.ts';

function saved(name, text) {
  const path = scratch(name);
  writeFileSync(path, text);
  return path;
}

const fifth = saved('g.alda', 'midi-ocarina: g2');
const CADENCE = 'X:1\nT:Cadence\nL:1/1\nK:G\n[G,B,DG]|[C,CEG]|[D,DFA]|[G,B,DG]|]\n';

test('convert makes sound in a tuning, pictures and arrays', async () => {
  const [wav, png, svg, npy] = ['g.WAV', 'g.png', 'g.svg', 'g.npy'].map((name) => scratch(name));
  const scale = saved('wide.scl', `Wide semitones\n1\n110.0\n`);
  groovelogJson('convert', fifth, wav, '--sound-font', 'builtin', '--tuning', scale);
  const left = side((await decodeAudio(wav)).samples, 0);
  near(cents(pitchOf(left, 5000, 40_000), 261.626), 770, 2, 'the pitch');
  groovelogJson('convert', fifth, png);
  assert.is((await sharp(png).metadata()).width, 1600);
  const { files } = groovelogJson('convert', saved('c.abc', CADENCE), svg, '--picture', 'notation');
  assert.is(readFileSync(files[0], 'utf8').match(/class="note"/g).length, 16);
  groovelogJson('convert', fifth, npy, '--representation', 'piano-roll', '--quantize', 4);
  assert.equal((await readNpy(npy)).shape, [8, 128]);
  assert.match(groovelog('convert', fifth, wav, '--sound-font', fifth).stderr, /SoundFont/);
});

test('play takes a score, and presets lists what can play it', () => {
  const { stdout } = groovelog(
    'play',
    fifth,
    '--output',
    'null',
    '--sound-font',
    'builtin',
    '--start',
    '2.5',
    '--json',
  );
  assert.is(JSON.parse(stdout).frames, 24_000);
  assert.match(groovelog('presets', 'builtin').stdout, /^ {2}0 {3}0 {2}\w[^]*\(drums\)\n$/);
});

test('analyze goes through a folder, past a bad file', () => {
  const folder = scratch('scores');
  mkdirSync(folder);
  writeFileSync(`${folder}/a.mid`, 'no MIDI');
  writeFileSync(`${folder}/b.abc`, CADENCE);
  const { status, stdout } = groovelog('analyze', folder, '--json');
  const { scores, failures } = JSON.parse(stdout);
  assert.equal(
    [status, failures.length, scores[0].statistics.notes, scores[0].metrics.polyphony],
    [1, 1, 16, 4],
  );
  assert.equal(
    scores[0].chords.map(({ label }) => label),
    ['G:maj', 'C:maj', 'D:maj', 'G:maj'],
  );
  assert.match(
    groovelog('analyze', `${folder}/b.abc`).stdout,
    /16 notes in 1 track, 0:08, 120 BPM\n {2}key: G[^]*0:02 C:maj/,
  );
});

test.run();
