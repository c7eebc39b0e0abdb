import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import { Editor } from 'groovelog';
import { writeWav } from 'groovelog/audio';
import { ffmpeg, ffmpegDecode } from '../test/support/ffmpeg.ts';
import { decibels, linear, rmsOf } from '../test/support/mixing.ts';
import { CLI } from '../test/support/processes.ts';
import { scratch } from '../test/support/scratch.ts';
import { figure, heading, line, median, verdict } from './measure.ts';
import { measureProcess, requireTools } from './process.ts';
import { loadSong } from './song.ts';

const RUNS = 5;
/** The song is taken as 120 BPM, and played at 126. */
const BEATS = 480;
const FADE = 16;
const seconds = (beats) => (beats * 60) / 126;

function rowsOf(title, deck, at) {
  const rows = [
    { type: 'load', title },
    { type: 'filter', mode: 'lowpass', hz: 8000 },
    ...Object.entries({ low: 3, mid: -2, high: 2 }).map(([band, db]) => ({ type: 'eq', band, db })),
    { type: 'echo', wet: 0.3, feedback: 0, bpm: 240 },
    { type: 'volume', gain: 0.4 },
    { type: 'volume', at: at + BEATS - FADE, gain: linear(1, 0) },
    { type: 'unload', at: at + BEATS },
  ];
  return rows.map((row) => ({ deck, at, ...row }));
}

async function projectOf(paths, starts) {
  const editor = await Editor.open(scratch('project'));
  for (const [i, path] of paths.entries()) await editor.addMusic({ title: `${i}`, path, bpm: 120 });
  const rows = starts.flatMap((at, i) => rowsOf(`${i % 2}`, i % 2, at));
  await editor.mix.addAll([{ type: 'tempo', at: 0, bpm: 126 }, ...rows]);
  await editor.close();
  return editor.path;
}

/** The same 12th-order Butterworth filter. The bench also times ffmpeg with its default two poles. */
const STEEP = [1, 3, 5, 7, 9, 11].map(
  (n) => `lowpass=f=8000:t=q:w=${0.5 / Math.cos((n * Math.PI) / 24)}`,
);

function graphOf(lowpass) {
  const chain = [
    `atempo=1.05,${lowpass},bass=g=3:f=250,equalizer=f=2125:t=h:w=1875:g=-2,treble=g=2:f=4000`,
    `aecho=1:1:250:0.3,volume=0.4,afade=t=out:st=${seconds(BEATS - FADE)}:d=${seconds(FADE)},aresample=48000`,
  ].join();
  return `[0]${chain}[a];[1]${chain}[b];[a][b]amix=normalize=0`;
}

heading('Two songs, each with low-pass, three-band EQ, echo, +5% tempo and a fade, to 48 kHz WAV');
requireTools();
const song = await loadSong();
const half = song.samples.length / 2;
const turned = song.samples.map((_, i, samples) => samples[(i + half) % samples.length]);
const wavs = [scratch('a.wav'), scratch('b.wav')];
await writeWav(song, wavs[0]);
await writeWav({ ...song, samples: turned }, wavs[1]);
const mp3s = wavs.map((path) => (ffmpeg('-i', path, '-b:a', '192k', `${path}.mp3`), `${path}.mp3`));
const [ourFile, theirFile] = [scratch('ours.wav'), scratch('theirs.wav')];
function render(project, ...options) {
  // Replacing a file makes some file systems flush it.
  rmSync(ourFile, { force: true });
  return measureProcess(process.execPath, CLI, 'render', project, '-o', ourFile, ...options);
}

for (const [format, paths] of Object.entries({ wav: wavs, mp3: mp3s })) {
  const project = await projectOf(paths, [0, 0]);
  const inputs = paths.flatMap((path) => ['-i', path]);
  /** By default ffmpeg hands each channel of each small frame to a thread, which takes several times as long. */
  const peer = (lowpass, threads = ['-filter_complex_threads', 1]) => {
    rmSync(theirFile, { force: true });
    return measureProcess(
      'ffmpeg',
      '-v',
      'error',
      ...inputs,
      ...threads,
      '-filter_complex',
      graphOf(lowpass),
      theirFile,
    );
  };
  const [ours, theirs, gentles, singles] = [[], [], [], []];
  for (let run = 0; run < RUNS; run++) {
    gentles.push(peer('lowpass=f=8000'));
    singles.push(render(project, '--workers', 1));
    theirs.push(peer(STEEP.join()));
    ours.push(render(project));
  }
  // Two ways of stretching never give the same samples, so it is the loudness of each part that is compared.
  const [a, b] = [ourFile, theirFile].map((path) => ffmpegDecode(path));
  assert.ok(Math.abs(a.length - b.length) < 48_000);
  for (let at = 0; at + 480_000 < a.length; at += 480_000) {
    assert.ok(Math.abs(decibels(rmsOf(a, at, at + 480_000) / rmsOf(b, at, at + 480_000))) < 1.5);
  }
  const of = (runs, key) => median(runs.map((run) => run[key]));
  const times = (runs) =>
    `${figure(of(runs, 'wall'), ' ms')}, of CPU ${figure(of(runs, 'cpu'), ' ms')}`;
  line(`from ${format}: ffmpeg`, times(theirs));
  line('  groovelog', times(ours));
  line('  groovelog, one worker', times(singles));
  verdict('  times faster', of(theirs, 'wall') / of(ours, 'wall'), '×', { atLeast: 2 });
  line(
    '  than ffmpeg with a two-pole low-pass',
    figure(of(gentles, 'wall') / of(ours, 'wall'), '×'),
  );
  line(
    '  than ffmpeg with its default threads',
    figure(peer(STEEP.join(), []).wall / of(ours, 'wall'), '×'),
  );
}

const set = await projectOf(
  mp3s,
  Array.from({ length: 17 }, (_, i) => i * (BEATS - 2 * FADE)),
);
const { wall, megabytes } = render(set);
assert.ok(statSync(ourFile).size > 3600 * 48_000 * 4);
line('an hour of 17 such songs from mp3', figure(wall / 1000, ' s'));
verdict('  peak memory', megabytes, ' MB', { atMost: 400 });
