// A folder of tiles: `manifest.json`, and `ch0-00000.webp` onward for each channel.
import { makeFolder } from '../files/whole.js';

export interface TileShape {
  /** Frames in one column. */
  pcmPerPixel: number;
  width: number;
  height: number;
}

export interface TileManifest extends TileShape {
  version: 1;
  sampleRate: number;
  channelCount: number;
  frames: number;
  /** For each channel. */
  tileCount: number;
}

export const MANIFEST = 'manifest.json';

export function tileName(channel: number, index: number): string {
  return `ch${channel}-${String(index).padStart(5, '0')}.webp`;
}

export function makeTileFolder<T>(path: string, make: (draft: string) => Promise<T>): Promise<T> {
  return makeFolder(path, /^(manifest\.json|ch\d+-\d{5,}\.webp)$/, make);
}
