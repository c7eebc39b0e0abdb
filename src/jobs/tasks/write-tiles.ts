import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { JobContext } from '../../actors/job-protocol.js';
import { readPcm } from '../../audio/read-pcm.js';
import { PeakReducer } from '../../audio/waveform/peak-reducer.js';
import { fileError } from '../../files/file-error.js';
import { MANIFEST, type TileManifest, tileName, type TileShape } from '../tile-folder.js';
import { encodeTiles } from './encode-tiles.js';

export interface WriteTilesInput extends TileShape {
  source: string;
  /** The folder to make and fill. */
  draft: string;
  /** What messages call that folder. */
  path: string;
}

/** Decodes, reduces and encodes in one pass, holding one page of columns at a time. */
export async function writeTiles(
  { source, draft, path, pcmPerPixel, width, height }: WriteTilesInput,
  job: JobContext,
): Promise<{ manifest: TileManifest; warnings: string[] }> {
  const write = (name: string, data: Uint8Array | string) => {
    try {
      mkdirSync(draft, { recursive: true });
      writeFileSync(join(draft, name), data);
    } catch (error) {
      throw fileError(error, 'write', path);
    }
  };
  const warnings: string[] = [];
  const audio = { sampleRate: 0, channelCount: 0, frames: 0 };
  let tileCount = 0;
  const writePages = (pages: Iterable<Float32Array>) => {
    for (const peaks of pages) {
      const [tiles] = encodeTiles({ peaks, channelCount: audio.channelCount, width, height });
      for (const [channel, tile] of tiles!.entries()) write(tileName(channel, tileCount), tile);
      tileCount++;
    }
  };

  let reducer: PeakReducer | undefined;
  const onWarning = (message: string) => void warnings.push(message);
  for await (const { samples, ...format } of readPcm(source, { onWarning }, job.report.bind(job))) {
    Object.assign(audio, format, { frames: audio.frames + samples.length / format.channelCount });
    reducer ??= new PeakReducer(format.channelCount, pcmPerPixel, width);
    writePages(reducer.push(samples));
  }
  writePages(reducer?.end() ?? []);

  const manifest: TileManifest = { version: 1, ...audio, pcmPerPixel, width, height, tileCount };
  write(MANIFEST, `${JSON.stringify(manifest, undefined, 2)}\n`);
  return { manifest, warnings };
}
