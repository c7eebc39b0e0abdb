import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PeakReducer } from '../../../audio/waveform/peak-reducer.js';
import { Spool } from '../../../files/spool.js';
import type { TilesOutput } from '../../waveforms/outputs.js';
import { MANIFEST, type TileManifest, tileName } from '../../waveforms/tile-folder.js';
import { encodeTiles, type Shading } from '../encode-tiles.js';
import type { Sink, SinkAudio } from './sink.js';
import { SpooledTones } from './spooled-tones.js';

/** Writes a folder of tiles. Plain ones are written as they fill, and colour ones at the end. */
export function openSink(
  output: TilesOutput,
  path: string,
  audio: SinkAudio,
  throwIfCancelled: () => void,
): Sink {
  const { pcmPerPixel, width, height, color } = output;
  const { sampleRate, channelCount, startFrame } = audio;
  mkdirSync(path, { recursive: true });
  const reducer = new PeakReducer(channelCount, pcmPerPixel, width);
  const tones = Array.from(
    { length: color ? channelCount : 0 },
    () => new SpooledTones(sampleRate, pcmPerPixel),
  );
  const waiting = color ? new Spool() : undefined;
  let tileCount = 0;

  function write(index: number, peaks: Float32Array, shading?: Shading[]): void {
    const [tiles] = encodeTiles({ peaks, channelCount, width, height, shading });
    for (const [channel, tile] of tiles!.entries())
      writeFileSync(join(path, tileName(channel, index)), tile);
    throwIfCancelled();
  }

  function take(pages: Iterable<Float32Array>): void {
    for (const peaks of pages) {
      if (waiting) waiting.append(peaks);
      else write(tileCount, peaks);
      tileCount++;
    }
  }

  function writeInColor(spool: Spool): void {
    for (const each of tones) each.end(audio.frames());
    const contrasts = tones.map((each) => each.contrast());
    const peaks = new Float32Array(2 * channelCount * width);
    for (let index = 0; index < tileCount; index++) {
      spool.read(peaks, index * peaks.length);
      write(
        index,
        peaks,
        tones.map((each, i) => ({
          tones: each.read(index * width, width),
          contrast: contrasts[i]!,
        })),
      );
    }
  }

  return {
    push(samples) {
      take(reducer.push(samples));
      for (const [channel, each] of tones.entries()) each.push(samples, channel, channelCount);
    },
    end() {
      take(reducer.end());
      if (waiting) writeInColor(waiting);
      const frames = audio.frames();
      const manifest: TileManifest = {
        version: 1,
        sampleRate,
        channelCount,
        startFrame,
        frames,
        pcmPerPixel,
        width,
        height,
        color,
        tileCount,
      };
      writeFileSync(join(path, MANIFEST), `${JSON.stringify(manifest, undefined, 2)}\n`);
    },
    close() {
      for (const each of [waiting, ...tones]) each?.close();
    },
  };
}
