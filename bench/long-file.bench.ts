import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeWav } from 'groovelog/audio';
import { ffmpeg } from '../test/support/ffmpeg.ts';
import { CLI } from '../test/support/processes.ts';
import { scratch } from '../test/support/scratch.ts';
import { figure, heading, line, verdict } from './measure.ts';
import { measureProcess, requireTools } from './process.ts';
import { loadSong } from './song.ts';

const JOBS = [
  ['wav', '--format', 'dat'],
  ['mp3', '--format', 'dat'],
  ['mp3', '--format', 'webp,png,dat,json', '--color'],
];

heading('Waveform of a 2-hour file: peak memory of the whole process');
requireTools();
const songs = { wav: scratch('song.wav'), mp3: scratch('song.mp3') };
await writeWav(await loadSong(), songs.wav);
ffmpeg('-i', songs.wav, songs.mp3);

for (const [format, ...options] of JOBS) {
  const [short, long] = [12, 120].map((minutes) => {
    const [path, output] = [scratch(`long.${format}`), scratch()];
    ffmpeg('-stream_loop', minutes / 4 - 1, '-i', songs[format], '-c', 'copy', path);
    const { megabytes } = measureProcess(
      process.execPath,
      CLI,
      'waveform',
      path,
      '-o',
      output,
      ...options,
    );
    rmSync(path);
    const points = readFileSync(join(output, `long.${format}.dat`)).readUint32LE(16);
    assert.ok(Math.abs((points * 256) / 44_100 / 60 - minutes) < 0.1);
    return megabytes;
  });
  line(`${format} ${options.join(' ')}`, `12 minutes: ${figure(short, ' MB')}`);
  verdict('  2 hours', long, ' MB', { atMost: 250 });
  verdict('  against 12 minutes', long / short, '×', { atMost: 1.3 });
}
