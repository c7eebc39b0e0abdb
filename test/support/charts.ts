import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeMidi } from 'midi-file';
import * as assert from 'uvu/assert';
import { readChart } from '#src/score/charts/read.js';
import { scratch } from './scratch.ts';

/** Reads a chart from text or bytes, and collects the warnings. */
export function chartOf(content, name, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  return { ...readChart(Buffer.from(content), name, { ...options, onWarning }), warnings };
}

/** The seconds from beat 0 to a beat, summed step by step. */
export function secondsAt(tempos, beat) {
  return tempos.reduce((sum, { at, bpm }, i) => {
    const end = Math.min(beat, tempos[i + 1]?.at ?? Infinity);
    return end > at ? sum + ((end - at) * 60) / bpm : sum;
  }, 0);
}

/** A beat's time in the audio. */
export const timeOf = (chart, beat) => chart.offset + secondsAt(chart.tempos, beat);

export function assertNear(actual, expected, tolerance, label = '') {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${label}: ${actual}, not ${expected}`);
}

/** Notes as short text, such as `hold 1 4-6`. */
export const brief = (notes) =>
  notes.map(({ type, rail, at, until }) => `${type} ${rail} ${at}${until ? `-${until}` : ''}`);

export function osu({ points = ['0,500,4,1,0,100,1,0'], objects, keys = 4, mode = 3, ...rest }) {
  const { version = 14, title = 'Song', audio = 'song.wav' } = rest;
  return [
    `osu file format v${version}`,
    '[General]',
    `AudioFilename: ${audio}`,
    `Mode: ${mode}`,
    '[Metadata]',
    `Title:${title}`,
    'Artist:Band',
    'Version:Insane',
    '[Difficulty]',
    `CircleSize:${keys}`,
    '[TimingPoints]',
    ...points,
    '[HitObjects]',
    ...objects,
  ].join('\n');
}

export const hit = (time, x = 64, end?) =>
  end === undefined ? `${x},192,${time},1,0,0:0:0:0:` : `${x},192,${time},128,0,${end}:0:0:0:0:`;

const tagsOf = (tags) =>
  Object.entries(tags)
    .map(([name, value]) => `#${name}:${String(value)};\n`)
    .join('');
/** Rows are parted by spaces. */
const dataOf = (notes) => `\n${notes.split(' ').join('\n')}\n`;

/** Each chart is its notes, or `[notes, difficulty, style, description]`. */
export function sm(tags, ...charts) {
  const blocks = charts.map((chart) => {
    const [notes, difficulty = 'Hard', style = 'dance-single', description = ''] = [chart].flat();
    return `#NOTES:\n ${style}:\n ${description}:\n ${difficulty}:\n 9:\n 0,0,0,0,0:${dataOf(notes)};\n`;
  });
  return tagsOf({ TITLE: 'Song', ARTIST: 'Band', BPMS: '0=120', ...tags }) + blocks.join('');
}

export function ssc(tags, ...charts) {
  const blocks = charts.map(({ notes, ...own }) => {
    const first = { NOTEDATA: '', STEPSTYPE: 'dance-single', DIFFICULTY: 'Hard' };
    return tagsOf({ ...first, ...own, NOTES: dataOf(notes) });
  });
  return sm({ VERSION: '0.83', ...tags }) + blocks.join('');
}

export const tempo = (tick, bpm) => ({ tick, type: 'setTempo', microsecondsPerBeat: 60e6 / bpm });
export const named = (text) => ({ tick: 0, type: 'trackName', text });
export const noteOn = (tick, noteNumber, velocity = 100, channel = 0) => {
  return { tick, type: 'noteOn', noteNumber, velocity, channel };
};
export const played = (tick, pitch, length = 60, velocity = 100, channel = 0) => [
  noteOn(tick, pitch, velocity, channel),
  noteOn(tick + length, pitch, 0, channel),
];

/** Has midi-file write tracks of events, which give their ticks from the start. */
export function midi(tracks, header = { format: 1, ticksPerBeat: 480 }) {
  const timed = tracks.map((track) => [
    ...track
      .flat()
      .sort((a, b) => a.tick - b.tick)
      .map((event, i, all) => ({ ...event, deltaTime: event.tick - (all[i - 1]?.tick ?? 0) })),
    { deltaTime: 0, type: 'endOfTrack' },
  ]);
  return Buffer.from(writeMidi({ header, tracks: timed }, { running: true }));
}

/** Writes a folder of files, and gives the path of the first. */
export function songFolder(files) {
  const folder = scratch('My song');
  const paths = Object.entries(files).map(([name, content]) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  });
  return paths[0];
}
