import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Engine, mixdownToFile } from 'groovelog';
import { decodeAudio, detectBeats, generateWaveforms, writeSpectrogram } from 'groovelog/audio';
import { writeSong } from './inputs.js';

const onSong = (work) => ({
  size: 180,
  unit: 's',
  prepare: (seconds, folder) => writeSong(join(folder, 'a.wav'), seconds),
  run: (seconds, folder) => work(join(folder, 'a.wav'), folder, seconds),
});

const onFiles = (size, work) => ({
  size,
  unit: 'files',
  async prepare(files, folder) {
    mkdirSync(join(folder, 'music'));
    for (let i = 0; i < files; i++) await writeSong(join(folder, 'music', `${i}.wav`), 4, i);
  },
  run: (files, folder) => work(join(folder, 'music'), folder, files),
});

function trackOf(path, seconds) {
  const mix = [
    { type: 'tempo', at: 0, bpm: 126 },
    { type: 'load', at: 0, deck: 1, title: 'A' },
    { type: 'unload', at: 2 * seconds, deck: 1 },
  ];
  const music = [{ title: 'A', composer: '', path, bpm: 120, firstBeat: 0, rows: [] }];
  return { title: 'Set', mix, music };
}

async function draw(input, folder, files) {
  const { made } = await generateWaveforms([input], join(folder, 'out'));
  assert.equal(made, files);
}

export const jobs = {
  decode: onSong((song) => decodeAudio(song, { sampleRate: 48_000 })),
  beats: onSong((song) => detectBeats(song)),
  waveform: onSong((song, folder) => draw(song, folder, 1)),
  spectrogram: onSong((song, folder) => writeSpectrogram(song, join(folder, 'a.png'))),
  mixdown: onSong((song, folder, seconds) =>
    mixdownToFile(trackOf(song, seconds), join(folder, 'set.wav')),
  ),
  'waveform batch': onFiles(30, draw),
  'library add': onFiles(15, async (music, folder, files) => {
    const engine = await Engine.open(join(folder, 'library.db'));
    await engine.library.add(music);
    assert.equal((await engine.library.searchMusic('')).length, files);
    await engine.close();
  }),
};
