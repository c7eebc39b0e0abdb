// A folder of tiles: `manifest.json`, and `ch0-00000.webp` onward for each channel.

/** What a set of tiles shows. */
export interface TileManifest {
  version: 1;
  sampleRate: number;
  channelCount: number;
  /** The frame of the audio at which the first tile starts. */
  startFrame: number;
  /** Of audio in the tiles; silence fills the rest of the last. */
  frames: number;
  /** Frames in one column. */
  pcmPerPixel: number;
  width: number;
  height: number;
  color: boolean;
  /** For each channel. */
  tileCount: number;
}

export const MANIFEST = 'manifest.json';

/** The names that such a folder may hold. */
export const TILE_FILES = /^(manifest\.json|ch\d+-\d{5,}\.webp)$/;

export function tileName(channel: number, index: number): string {
  return `ch${channel}-${String(index).padStart(5, '0')}.webp`;
}
