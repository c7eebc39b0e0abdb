import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeWav } from 'groovelog/audio';
import { ffmpeg, ffmpegDecode } from '../test/support/ffmpeg.ts';
import { naivePeaks } from '../test/support/peaks.ts';
import { CLI } from '../test/support/processes.ts';
import { scratch } from '../test/support/scratch.ts';
import { figure, heading, line, median, verdict } from './measure.ts';
import { measureProcess, requireTools } from './process.ts';
import { loadSong } from './song.ts';

const SONGS = 16;
const RUNS = 5;
const FORMATS = {
  wav: { encoding: [], share: 0.15 },
  mp3: { encoding: ['-b:a', '192k'], share: 1.2 },
  flac: { encoding: [], share: 0.7 },
};

heading(`${SONGS} songs to .dat: the whole process, against ffmpeg -f null on each`);
requireTools();
const source = scratch('song.wav');
await writeWav(await loadSong(), source);

for (const [format, { encoding, share }] of Object.entries(FORMATS)) {
  const [folder, output] = [scratch(), scratch()];
  const paths = Array.from({ length: SONGS }, (_, i) => join(folder, `${i}.${format}`));
  ffmpeg('-i', source, ...encoding, paths[0]);
  for (const path of paths.slice(1)) copyFileSync(paths[0], path);

  const options = ['-o', output, '--format', 'dat', '--force', '--workers'];
  const ours = (workers, input = folder) =>
    measureProcess(process.execPath, CLI, 'waveform', input, ...options, workers);
  const theirs = (path) => measureProcess('ffmpeg', '-v', 'error', '-i', path, '-f', 'null', '-');

  ours(2);
  const expected = naivePeaks(ffmpegDecode(paths[0]), 2);
  const values = new Int16Array(
    new Uint8Array(readFileSync(join(output, `7.${format}.dat`))).buffer,
    20,
  );
  assert.equal(values.length, expected.length);
  assert.ok(
    values.every((value, i) => Math.abs(value - expected[i]) <= (format === 'mp3' ? 1 : 0)),
  );

  const [peers, ones, twos, singles] = [[], [], [], []];
  for (let run = 0; run < RUNS; run++) {
    peers.push(...paths.slice(3 * run, 3 * run + 3).map((path) => theirs(path).cpu));
    ones.push(ours(1));
    twos.push(ours(2));
    singles.push(ours(1, paths[0]).cpu);
  }
  const [peer, own] = [median(peers), median(ones.map(({ cpu }) => cpu)) / SONGS];
  const [one, two] = [ones, twos].map((runs) => median(runs.map(({ wall }) => wall)));
  line(`${format}: CPU time for a song`, `${figure(own, ' ms')}; ffmpeg ${figure(peer, ' ms')}`);
  verdict("  as a share of ffmpeg's", own / peer, '', { atMost: share });
  const further = (own * SONGS - median(singles)) / (SONGS - 1);
  line(
    '  for each song after the first',
    `${figure(further, ' ms')}, or ${figure(further / peer)}`,
  );
  line('  wall time with one worker, and two', `${figure(one, ' ms')}, ${figure(two, ' ms')}`);
  verdict('  times faster with two', one / two, '×', { atLeast: 1.7 });
}
