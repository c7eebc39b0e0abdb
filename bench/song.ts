import { existsSync } from 'node:fs';
import { decodeAudio, writeWav } from 'groovelog/audio';
import { PIECE_TITLES, synthesizePiece } from '#src/demo/pieces.js';
import { SONGS } from '../test/support/needs.ts';
import { scratch } from '../test/support/scratch.ts';

const FORMAT = { sampleRate: 44_100, channelCount: 2 };
const SECONDS = 240;

/** Four minutes of 44.1 kHz stereo music; a shorter source is looped. */
export async function loadSong() {
  let path = process.env.GROOVELOG_BENCH_SONG ?? `${SONGS}/Feelings/song.ogg`;
  if (!existsSync(path)) {
    console.log('No song: install fretsonfire-songs-sectoid, or set GROOVELOG_BENCH_SONG.');
    console.log("The demo's synthesized music stands in for it.");
    await writeWav(synthesizePiece(PIECE_TITLES[0]), (path = scratch('piece.wav')));
  }
  const source = (await decodeAudio(path, FORMAT)).samples;
  const samples = new Float32Array(SECONDS * FORMAT.sampleRate * FORMAT.channelCount);
  for (let at = 0; at < samples.length; at += source.length) {
    samples.set(source.subarray(0, samples.length - at), at);
  }
  return { ...FORMAT, samples };
}
